"""Stopping an answer that takes too long, or too much memory."""

import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from types import FrameType
from typing import Any

from mclab._checks.stopwatch import Stopwatch
from mclab._core.workers import IN_A_BROWSER

SECONDS = 40 if IN_A_BROWSER else 15  # for all the calls of one check
LARGEST_GROWTH = 10**9  # bytes; an endless loop that fills a list gets there in seconds
POLL_SECONDS = 0.05
UNTRACED = {"numpy", "scipy", *sys.stdlib_module_names}  # polled at calls, and not at lines

Poll = Callable[[FrameType | None], None]


class Stopped(BaseException):
    """Raised inside an answer that is over a limit. Its `except Exception` cannot catch this."""

    def __init__(self, *, for_memory: bool) -> None:
        self.for_memory = for_memory


def run_within(seconds: float, work: Callable[[], None]) -> None:
    """Call `work`, and raise `Stopped` inside it if it goes on for too long."""
    memory = _memory_reader()
    watch, most = Stopwatch(), memory() + LARGEST_GROWTH

    def limited_work() -> None:
        """Call `work` in a frame that `poll` can look for on the stack."""
        work()

    def poll(frame: FrameType | None) -> None:
        """Raise `Stopped` if `work` is running and is over its time or memory limit."""
        too_large = memory() > most
        if too_large or watch.seconds() > seconds:
            # Only inside `work`, and never while the polling is being started or stopped.
            callers = traceback.walk_stack(frame) if frame else ()
            if any(caller.f_code is limited_work.__code__ for caller, _ in callers):
                raise Stopped(for_memory=too_large)

    has_alarm = (
        hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    )
    with (_polling_by_alarm if has_alarm else _polling_by_tracing)(poll):
        limited_work()


def _memory_reader() -> Callable[[], int]:
    if IN_A_BROWSER:
        machine = import_module("pyodide_js")._module
        return lambda: machine.HEAP8.length
    process = import_module("psutil").Process()
    return lambda: process.memory_info().rss


@contextmanager
def _polling_by_alarm(poll: Poll) -> Iterator[None]:
    """Call `poll` on a timer signal. That slows nothing, and interrupts even `a ** 10**18`."""
    handler = signal.signal(signal.SIGALRM, lambda _, frame: poll(frame))
    timer = signal.setitimer(signal.ITIMER_REAL, POLL_SECONDS, POLL_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler or signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_REAL, *timer)


@contextmanager
def _polling_by_tracing(poll: Poll) -> Iterator[None]:
    """Call `poll` between lines of Python, where there is no alarm: on Windows, in a browser."""
    next_poll, now = 0.0, time.monotonic

    def on_event(frame: FrameType, event: str, _: object) -> Any:
        nonlocal next_poll
        if now() > next_poll:
            next_poll = now() + POLL_SECONDS
            poll(frame)
        if event == "call" and str(frame.f_globals.get("__name__")).partition(".")[0] in UNTRACED:
            return None
        return on_event

    previous = sys.gettrace()
    sys.settrace(on_event)
    try:
        yield
    finally:
        sys.settrace(previous)
