"""Faster ticks and tick labels. Matplotlib's own would take most of a redraw's time."""

import copy
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib import ticker
from matplotlib.axis import Axis

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
PARTS_OF_A_TICK = ("tick1line", "tick2line", "gridline", "label1", "label2")


@contextmanager
def copied_ticks(axes: Iterable[Axis]) -> Iterator[None]:
    """Within a `with` block, give the axes their missing ticks as shallow copies of the first.

    Matplotlib would build each from nothing, and then give it the first one's style.
    """
    made = [(axis, len(axis.majorTicks)) for axis in axes]
    for axis, count in made:
        missing = len(axis.get_majorticklocs()) - count
        if count:
            axis.majorTicks.extend(_copy_tick(axis.majorTicks[0]) for _ in range(missing))
    try:
        yield
    finally:
        for axis, count in made:
            del axis.majorTicks[max(count, 1) :]  # they share parts, so none must be restyled


def _copy_tick(tick: Any) -> Any:
    copied = copy.copy(tick)
    for name in PARTS_OF_A_TICK:
        setattr(copied, name, copy.copy(getattr(tick, name)))
    return copied


def plain_log_ticks(axis: Axis) -> None:
    """Label a log axis in plain text, which avoids Matplotlib's slow TeX parser."""
    if not isinstance(axis.get_major_formatter(), ticker.LogFormatterSciNotation):
        return
    low, high = sorted(axis.get_view_interval())
    if axis.get_scale() == "log" and high < 30 * low:
        axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
    as_powers = high > 2e5 or 0 < low < 2e-5

    def format_tick(value: float, _: object) -> str:
        if not as_powers or value == 0:
            return f"{value:,g}"
        digit, power = f"{value:.0e}".split("e")
        factor = "" if digit == "1" else f"{digit}·"
        return factor + "10" + str(int(power)).translate(SUPERSCRIPTS)

    axis.set_major_formatter(format_tick)
    axis.set_minor_locator(ticker.NullLocator())
