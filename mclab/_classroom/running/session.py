"""Running one student's notebook so that a mishap costs only the answers that it affects."""

import json
import time
from pathlib import Path

import cloudpickle

from mclab._checks.probe import Observation, Probe, Request
from mclab._classroom.assigning import SETUP
from mclab._classroom.running import cells, in_kernel
from mclab._classroom.running.kernel import Kernel, Limits, Outcome

AGENT = f"__import__('importlib').import_module({in_kernel.__name__!r})"
UNCHECKED = "The answer could not be checked"
RETRIED = " (it ran when tried again after the others)"
START_SECONDS = 120
NOTEBOOK_LIMITS = 10  # all the cells together get this many time limits


class Session:
    """A notebook's state. When its kernel dies, a new one is brought to the same point."""

    def __init__(self, folder: Path, limits: Limits, answers: list[str]) -> None:
        self._folder, self._limits, self._answers = folder, limits, answers
        self._kernel: Kernel | None = None
        self._history: list[str] = []
        self.problems: dict[int, str] = {}  # by the cell's place
        self.undefined: set[str] = set()
        self.solutions_opened: set[str] = set()

    def run_notebook(self, code: dict[int, str]) -> None:
        steps = [(place, part) for place, cell in code.items() for part in cells.statements(cell)]
        self._live()
        deadline = time.monotonic() + NOTEBOOK_LIMITS * self._limits.seconds
        lacked_a_name = []
        for index, (place, source) in enumerate(steps):
            if time.monotonic() > deadline and not source.startswith(("def ", "import ", "from ")):
                self.problems.setdefault(
                    place, "it was not run, as the notebook's time was used up"
                )
            elif problem := self._run(source).problem:
                self.problems.setdefault(place, problem)
                lacked_a_name += [index] * problem.startswith("NameError")
        for index in lacked_a_name:  # perhaps its cell was moved above one that it needs
            place, source = steps[index]
            own = [name for name in self._answers if cells.binds(source, name)]
            later = [text for _, text in steps[index + 1 :] if not text.endswith("...")]
            replaced = any(cells.binds(text, name) for text in later for name in own)
            if time.monotonic() < deadline and not replaced and not self._run(source).problem:
                self.problems[place] = self.problems[place].removesuffix(RETRIED) + RETRIED

    def probe(self, name: str) -> Probe:
        """A probe of one answer, whose calls share one time limit."""
        left = self._limits.seconds

        def ask(request: Request) -> Observation:
            nonlocal left
            kernel, reply_file = self._live(), self._folder / in_kernel.REPLY
            reply_file.unlink(missing_ok=True)
            (self._folder / in_kernel.REQUEST).write_bytes(cloudpickle.dumps((name, request)))
            started = time.monotonic()
            outcome = kernel.run(f"{AGENT}.serve({str(self._folder)!r})", left)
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
        if problem := kernel.run(
            f"{AGENT}.prepare(get_ipython(), {self._answers!r})\n{SETUP}", START_SECONDS
        ).problem:
            kernel.close()
            raise ValueError(f"An empty notebook could not start: {problem}.")
        return kernel

    def close(self) -> None:
        if self._kernel is not None:
            self._kernel.close()
            self._kernel = None
