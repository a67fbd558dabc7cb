"""A progress bar that appears on long work only, and leaves nothing behind."""

import multiprocessing
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from mclab._core.notebooks import running_shell
from mclab._experiments.forecast import Forecast, one_forecast

DELAY_SECONDS = 2.0
REFRESH_SECONDS = 0.25

_already_counting: ContextVar[bool] = ContextVar("already_counting", default=False)


@contextmanager
def progress(total: int, forecast: Forecast | None = None) -> Iterator[Callable[[int], None]]:
    """Yield a function to call with each amount of work done. Nested work shows no bar."""
    bar = None if _already_counting.get() else _Bar(total)
    if forecast:
        forecast.expect(total)

    def advance(amount: int) -> None:
        if forecast:
            forecast.advance(amount)
        if bar:
            bar.advance(amount)

    token = _already_counting.set(True)
    try:
        with one_forecast():
            yield advance
    finally:
        _already_counting.reset(token)
        if bar and bar.screen is not None:
            bar.screen.show("")


class _Bar:
    """A progress bar, drawn after a delay and only if a person is watching."""

    def __init__(self, total: int) -> None:
        self.total, self.done = total, 0
        self.started = time.monotonic()
        self.next_refresh = self.started + DELAY_SECONDS
        self.screen: _Terminal | _Notebook | None = None

    def advance(self, amount: int) -> None:
        self.done += amount
        if (now := time.monotonic()) < self.next_refresh or self.done >= self.total:
            return
        self.next_refresh = now + REFRESH_SECONDS
        self.screen = self.screen or _watched_screen()
        if self.screen is not None:
            from tqdm import tqdm

            self.screen.show(
                tqdm.format_meter(
                    self.done, self.total, now - self.started, ncols=72, unit="", unit_scale=True
                )
            )


class _Terminal:
    """Shows the bar on one line of standard error."""

    def show(self, line: str) -> None:
        print(f"\r{line:72}\r", end="", file=sys.stderr, flush=True)


class _Notebook:
    """Shows the bar in one output, rewritten in place; a widget would stay in the file."""

    def __init__(self, shell: Any) -> None:
        self.publish = shell.display_pub.publish
        self.address = {"display_id": f"mclab-progress-{time.time_ns()}"}
        self.publish({}, transient=self.address)

    def show(self, line: str) -> None:
        self.publish({"text/plain": line} if line else {}, transient=self.address, update=True)


def _watched_screen() -> _Terminal | _Notebook | None:
    """Return the terminal or notebook that a person is watching, or None."""
    if multiprocessing.parent_process() is not None:
        return None
    shell = running_shell()
    if kernel := getattr(shell, "kernel", None):
        # JupyterLab offers to answer input(); nbval and nbclient, which nobody watches, do not.
        attended = kernel.get_parent().get("content", {}).get("allow_stdin", False)
        return _Notebook(shell) if attended else None
    return _Terminal() if sys.stderr is not None and sys.stderr.isatty() else None
