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
TICK = 0.05
UNTRACED = {"numpy", "scipy", *sys.stdlib_module_names}  # a look at each of their calls will do

Look = Callable[[FrameType | None], None]


class Stopped(BaseException):
    """Not an Exception, so that an answer's own `except Exception` lets it through."""

    def __init__(self, *, for_memory: bool) -> None:
        self.for_memory = for_memory


def run_within(seconds: float, work: Callable[[], None]) -> None:
    """Call `work`, and raise `Stopped` inside it if it goes on for too long."""
    memory = _memory_gauge()
    watch, most = Stopwatch(), memory() + LARGEST_GROWTH

    def guarded() -> None:
        work()

    def look(frame: FrameType | None) -> None:
        too_large = memory() > most
        if too_large or watch.seconds() > seconds:
            # Never while the looks themselves are being set up or taken down.
            callers = traceback.walk_stack(frame) if frame else ()
            if any(caller.f_code is guarded.__code__ for caller, _ in callers):
                raise Stopped(for_memory=too_large)

    has_alarm = (
        hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    )
    with (_by_alarm if has_alarm else _by_tracing)(look):
        guarded()


def _memory_gauge() -> Callable[[], int]:
    if IN_A_BROWSER:
        machine = import_module("pyodide_js")._module
        return lambda: machine.HEAP8.length
    process = import_module("psutil").Process()
    return lambda: process.memory_info().rss


@contextmanager
def _by_alarm(look: Look) -> Iterator[None]:
    """This costs nothing, and breaks into one long operation, such as `a ** 10**18`."""
    handler = signal.signal(signal.SIGALRM, lambda _, frame: look(frame))
    timer = signal.setitimer(signal.ITIMER_REAL, TICK, TICK)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler or signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_REAL, *timer)


@contextmanager
def _by_tracing(look: Look) -> Iterator[None]:
    """Where there is no alarm, as on Windows or in a browser: look between two lines of Python."""
    due, now = 0.0, time.monotonic

    def on_event(frame: FrameType, event: str, _: object) -> Any:
        nonlocal due
        if now() > due:
            due = now() + TICK
            look(frame)
        if event == "call" and str(frame.f_globals.get("__name__")).partition(".")[0] in UNTRACED:
            return None
        return on_event

    previous = sys.gettrace()
    sys.settrace(on_event)
    try:
        yield
    finally:
        sys.settrace(previous)
