"""A kernel of its own for one notebook, under limits of time and memory."""

import asyncio
import os
import subprocess
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import nbformat
import psutil
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import DeadKernelError

from mclab._classroom.running.forking import CAN_FORK, ForkingProvisioner
from mclab._core.workers import ONE_THREAD, SAFE_PATH

GRACE_SECONDS = 2  # between the interrupt and the kill
WATCH_SECONDS = 0.05
WORK, PACKAGES = "work", "packages"  # in a notebook's scratch folder
MOST_SHOWN = 5 * 10**6  # characters of one statement's outputs


@dataclass(frozen=True)
class Limits:
    seconds: float = 30
    megabytes: float = 2_000

    @property
    def overrun(self) -> str:
        return f"it ran for more than {self.seconds:g} s"


@dataclass(frozen=True)
class Outcome:
    """How some code ended. It is `cut_short` if it was stopped, or took the kernel with it."""

    problem: str = ""
    cut_short: bool = False
    payload: list[dict[str, Any]] = field(default_factory=list)
    outputs: list[dict[str, Any]] = field(default_factory=list)


class _Client(NotebookClient):
    """Keeps outputs only when asked to, and then only so many. They never count towards a mark."""

    shown: list[dict[str, Any]]
    room = 0

    def output(self, outs: Any, msg: Any, *_: Any, **__: Any) -> None:
        if self.room > 0 and msg["msg_type"] in (
            "stream",
            "display_data",
            "execute_result",
            "error",
        ):
            self.room -= len(str(msg["content"]))
            self.shown.append({"output_type": msg["msg_type"], **msg["content"]})


def _environment(folder: Path) -> dict[str, str]:
    """What a notebook installs with pip is its own, and it can remove nothing of the teacher's."""
    (folder / PACKAGES).mkdir(exist_ok=True)
    nothing, settings = str(folder / "nothing"), folder / "pip.ini"
    settings.write_text(
        "[uninstall]\nrequirement = no-uninstalling-during-grading\n", encoding="utf-8"
    )
    pip = {"PIP_TARGET": str(folder / PACKAGES), "PIP_NO_INDEX": "1", "PIP_NO_DEPS": "1"}
    pip |= {"PIP_CONFIG_FILE": str(settings), "UV_PYTHON": nothing, "UV_OFFLINE": "1"}
    own = {"IPYTHONDIR": str(folder), "MPLBACKEND": "agg", SAFE_PATH: "1"}
    return os.environ | ONE_THREAD | pip | own


class Kernel:
    def __init__(self, folder: Path, limits: Limits) -> None:
        self._limits = limits
        self._reply: dict[str, Any] = {}
        # ZeroMQ cannot use the kind of loop that Windows would give by default.
        self._loop = asyncio.SelectorEventLoop()
        self._wait_for = self._loop.run_until_complete
        formats: Any = nbformat.v4
        (work := folder / WORK).mkdir(exist_ok=True)
        # With no kernel folders, "python3" is this very interpreter.
        self._manager: Any = AsyncKernelManager(
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
            connection_file=str(folder / "connection.json"),
            ip="127.0.0.1",
        )
        if CAN_FORK:
            self._manager.provisioner = ForkingProvisioner(
                kernel_spec=self._manager.kernel_spec, parent=self._manager
            )
        self._client: Any = _Client(
            formats.new_notebook(cells=[formats.new_code_cell()]),
            km=self._manager,
            allow_errors=True,
            timeout=None,
            startup_timeout=120,
            on_cell_executed=lambda execute_reply, **_: self._reply.update(
                execute_reply["content"]
            ),
        )
        starting = self._client.async_start_new_kernel(
            cwd=str(work),
            env=_environment(folder),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        self._wait_for(starting)
        provisioner: Any = self._manager.provisioner
        self._process = psutil.Process(provisioner.pid)
        self._family: set[Any] = {self._process}
        self._channels = self._wait_for(self._client.async_start_new_kernel_client())
        self.alive = True

    def run(self, source: str, seconds: float, *, keep_outputs: bool = False) -> Outcome:
        done, stopped = threading.Event(), list[str]()
        watchdog = threading.Thread(target=self._watch, args=(seconds, done, stopped), daemon=True)
        [cell] = self._client.nb.cells
        cell.source = source
        self._reply.clear()
        self._client.shown, self._client.room = [], MOST_SHOWN * keep_outputs
        watchdog.start()
        try:
            self._wait_for(self._client.async_execute_cell(cell, 0, store_history=False))
        except DeadKernelError:
            self.alive = False
        finally:
            done.set()
            watchdog.join()
        payload = self._reply.get("payload", [])
        if any(each.get("source") == "ask_exit" for each in payload):
            self.alive = False
        if stopped or not self.alive:
            return Outcome(stopped[-1] if stopped else "it ended the kernel", cut_short=True)
        return Outcome(self._problem(), payload=payload, outputs=self._client.shown)

    def _problem(self) -> str:
        if self._reply.get("ename") == "StdinNotImplementedError":
            return "it calls input(), which nobody answers during grading"
        if self._reply.get("status", "ok") == "ok":
            return ""
        # Python 3.13 has a private name for an unclosed bracket.
        name = str(self._reply.get("ename")).replace("_IncompleteInputError", "SyntaxError")
        return f"{name}: {self._reply.get('evalue')}"[:300]

    def _watch(self, seconds: float, done: threading.Event, stopped: list[str]) -> None:
        deadline = time.monotonic() + seconds
        while not done.wait(WATCH_SECONDS):
            if self._megabytes() > self._limits.megabytes:
                stopped.append(f"it used more than {self._limits.megabytes:,.0f} MB of memory")
                return self._kill()
            if time.monotonic() > deadline + GRACE_SECONDS and stopped:
                return self._kill()
            if time.monotonic() > deadline and not stopped:
                stopped.append(self._limits.overrun)
                with suppress(OSError, RuntimeError):  # it has just ended
                    asyncio.run(self._manager.interrupt_kernel())

    def _members(self) -> list[Any]:
        """The kernel and all the processes that it was ever seen to have started."""
        with suppress(psutil.Error):
            self._family.update(self._process.children(recursive=True))
        return list(self._family)

    def _megabytes(self) -> float:
        total = 0
        for process in self._members():
            try:
                total += process.memory_info().rss
            except psutil.Error:
                self._family.discard(process)
        return total / 10**6

    def _kill(self) -> None:
        self.alive = False
        for process in self._members():
            with suppress(psutil.Error):
                process.kill()

    def close(self) -> None:
        self._kill()
        self._channels.stop_channels()
        self._wait_for(self._manager.shutdown_kernel(now=True))
        if pending := asyncio.all_tasks(self._loop):  # as when the kernel died in a cell
            for task in pending:
                task.cancel()
            self._wait_for(asyncio.gather(*pending, return_exceptions=True))
        self._loop.close()
