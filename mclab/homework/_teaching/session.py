"""Running one student's notebook so that a mishap costs only the answers that it affects."""

import json
import time
from collections.abc import Collection
from pathlib import Path

import cloudpickle

from mclab.homework._probe import Observation, Probe, Request
from mclab.homework._teaching import cells, in_kernel
from mclab.homework._teaching.assigning import SETUP
from mclab.homework._teaching.kernel import Kernel, Limits, Outcome

AGENT = f"__import__('importlib').import_module({in_kernel.__name__!r})"
UNCHECKED = "The answer could not be checked"
START_SECONDS = 120
NOTEBOOK_LIMITS = 10  # all the cells together get this many time limits


class Session:
    """A notebook's state. When its kernel dies, a new one is brought to the same point."""

    def __init__(self, folder: Path, limits: Limits) -> None:
        self._folder, self._limits = folder, limits
        self._kernel: Kernel | None = None
        self._history: list[str] = []
        self.problems: dict[int, str] = {}  # by the cell's place
        self.undefined: set[str] = set()
        self.solutions_opened: set[str] = set()

    def run_notebook(self, code: dict[int, str], answers: Collection[str]) -> None:
        code = cells.worth_running(code, answers)
        self._live()
        deadline = time.monotonic() + NOTEBOOK_LIMITS * self._limits.seconds
        for place, source in code.items():
            if time.monotonic() > deadline:
                self.problems[place] = "it was not run, as the notebook's time was used up"
            elif problem := self._run(source).problem:
                self.problems[place] = problem
            for part in cells.salvage(source, answers) if place in self.problems else []:
                if time.monotonic() < deadline or part.startswith(("def ", "import ", "from ")):
                    self._run(part)
        for place, problem in list(self.problems.items()):
            # Perhaps the cell was moved above one that it needs.
            own = [name for name in answers if cells.binds(code[place], name)]
            replaced = any(cells.binds(code[p], name) for p in code if p > place for name in own)
            retry = problem.startswith("NameError") and time.monotonic() < deadline
            if retry and not replaced and not self._run(code[place]).problem:
                self.problems[place] += " (it ran when tried again after the others)"

    def probe(self, name: str) -> Probe:
        """A probe of one answer, whose calls share one time limit."""
        left = self._limits.seconds

        def ask(request: Request) -> Observation:
            nonlocal left
            kernel, reply_file = self._live(), self._folder / in_kernel.REPLY
            reply_file.unlink(missing_ok=True)
            (self._folder / in_kernel.REQUEST).write_bytes(cloudpickle.dumps((name, request)))
            started = time.monotonic()
            outcome = kernel.run(f"{AGENT}.serve({str(self._folder)!r}, globals())", left)
            left -= time.monotonic() - started
            if outcome.problem:
                return Observation(failure=f"{UNCHECKED}: {outcome.problem}.")
            reply = json.loads(reply_file.read_bytes())
            self.solutions_opened.update(reply["opened"])
            if not reply["defined"]:
                self.undefined.add(name)
            return in_kernel.read_observation(reply["seen"])

        return ask

    def _run(self, source: str) -> Outcome:
        outcome = self._live().run(source, self._limits.seconds)
        if not outcome.cut_short:
            self._history.append(source)
        return outcome

    def _live(self) -> Kernel:
        while self._kernel is None or not self._kernel.alive:
            self.close()
            self._kernel = kernel = self._started()
            for source in list(self._history):
                if kernel.run(source, self._limits.seconds).cut_short:
                    self._history.remove(source)
                if not kernel.alive:
                    break
        return self._kernel

    def _started(self) -> Kernel:
        try:
            kernel = Kernel(self._folder, self._limits)
        except RuntimeError:  # two kernels that start together can pick the same port
            kernel = Kernel(self._folder, self._limits)
        # The imports too, in case the student deleted or moved that cell.
        if problem := kernel.run(f"{AGENT}.prepare()\n{SETUP}", START_SECONDS).problem:
            kernel.close()
            raise ValueError(f"An empty notebook could not start: {problem}.")
        return kernel

    def close(self) -> None:
        if self._kernel is not None:
            self._kernel.close()
            self._kernel = None
