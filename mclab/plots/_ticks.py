"""An axis's ticks, which would take most of a redraw if they were left to Matplotlib."""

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
    """Meanwhile, ticks that are not made yet are shallow copies of the first.

    Matplotlib would build each from nothing, and then give it the first one's style.
    """
    made = [(axis, len(axis.majorTicks)) for axis in axes]
    for axis, count in made:
        missing = len(axis.get_majorticklocs()) - count
        axis.majorTicks.extend(_copy_of(axis.majorTicks[0]) for _ in range(missing * (count > 0)))
    try:
        yield
    finally:
        for axis, count in made:
            del axis.majorTicks[max(count, 1) :]  # they share parts, so none must be restyled


def _copy_of(tick: Any) -> Any:
    twin = copy.copy(tick)
    for name in PARTS_OF_A_TICK:
        setattr(twin, name, copy.copy(getattr(tick, name)))
    return twin


def plain_log_ticks(axis: Axis) -> None:
    """Matplotlib's own labels go through its TeX parser."""
    if not isinstance(axis.get_major_formatter(), ticker.LogFormatterSciNotation):
        return
    low, high = sorted(axis.get_view_interval())
    if axis.get_scale() == "log" and high < 30 * low:
        axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
    as_powers = high > 2e5 or 0 < low < 2e-5

    def label(value: float, _: object) -> str:
        if not as_powers or value == 0:
            return f"{value:,g}"
        digit, power = f"{value:.0e}".split("e")
        return f"{digit}·" * (digit != "1") + "10" + str(int(power)).translate(SUPERSCRIPTS)

    axis.set_major_formatter(label)
    axis.set_minor_locator(ticker.NullLocator())
