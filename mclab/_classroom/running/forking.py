"""Starting kernels as forks of a template process with SciPy loaded, which halves the time."""

import atexit
import json
import subprocess
import sys
from contextlib import suppress
from typing import Any

import psutil
from jupyter_client.provisioning.local_provisioner import LocalProvisioner

CAN_FORK = sys.platform == "linux"  # macOS's own libraries do not survive it
TEMPLATE = "mclab._classroom.running.template"

_template: subprocess.Popen[str] | None = None


class ForkingProvisioner(LocalProvisioner):
    async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
        try:
            copy: Any = _Forked(_fork(cmd[cmd.index("-f") :], options["cwd"], options["env"]))
        except (OSError, ValueError, psutil.Error):  # the usual way will work, or say why not
            return await super().launch_kernel(cmd, **options)
        self.process, self.pid, self.pgid = copy, copy.pid, copy.pid
        return self.connection_info


def _fork(arguments: list[str], cwd: str, env: dict[str, str]) -> int:
    """Have the template process fork a kernel, and return the kernel's process id."""
    global _template
    if _template is None or _template.poll() is not None:
        _template = subprocess.Popen(
            [sys.executable, "-m", TEMPLATE],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd="/",
            env=env,
            encoding="ascii",
            start_new_session=True,
        )
        atexit.register(_end_template, _template)
    pipes: Any = _template
    order = {"arguments": arguments, "cwd": cwd, "env": env}
    print(json.dumps(order), file=pipes.stdin, flush=True)
    return int(pipes.stdout.readline())


def _end_template(template: Any) -> None:
    with template:  # which closes its pipes, and waits for it
        template.kill()


class _Forked:
    """As much of a Popen as the provisioner uses, for a process that is not this one's child."""

    stdin = stdout = stderr = None

    def __init__(self, pid: int) -> None:
        self.pid, self._process = pid, psutil.Process(pid)

    def poll(self) -> int | None:
        with suppress(psutil.Error):
            if self._process.is_running() and self._process.status() != psutil.STATUS_ZOMBIE:
                return None
        return 0

    def wait(self) -> int | None:
        return self.poll()

    def send_signal(self, number: int) -> None:
        with suppress(psutil.Error):
            self._process.send_signal(number)
