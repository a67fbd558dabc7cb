"""Intervals about variances."""

import math
from dataclasses import replace

from numpy.typing import ArrayLike
from scipy import special

from mclab._core import arguments
from mclab._core.moments import RunningMoments, varies
from mclab._core.results import Interval
from mclab.intervals._notes import FEWEST_VALUES, order_notes, shape_notes
from mclab.intervals._sides import risks
from mclab.intervals.f_ratio import f_interval

HARMFUL_KURTOSIS = 3.2  # from here on, a 95 % interval misses more than 6 % of the time


def variance(x: ArrayLike, *, level: float = 0.95, side: str = "two-sided") -> Interval:
    """The χ² interval for the variance of independent *normal* values.

    No sample size excuses another law, so a note is given when the tails look heavier.

    Examples
    --------
    >>> variance(range(10))
    9 in [4, 31] (95 %, χ²)
    """
    risk, (moments, notes) = risks(level, side), _summary("x", x)
    half, squares = (moments.n - 1) / 2, moments.variance * (moments.n - 1) / 2
    tail = (1 - risk.two_sided_level) / 2
    low, high = (
        squares / special.gammainccinv(half, tail),
        squares / special.gammaincinv(half, tail),
    )
    return risk.opened(Interval(moments.variance, float(low), float(high), 0.5, "χ²", notes), 0.0)


def variance_ratio(
    x: ArrayLike, y: ArrayLike, *, level: float = 0.95, side: str = "two-sided"
) -> Interval:
    """The F interval for Var x / Var y, from two independent samples of *normal* values.

    Examples
    --------
    >>> import numpy as np
    >>> variance_ratio(*np.random.default_rng(1).normal(size=(2, 200)))
    1.07 in [0.81, 1.41] (95 %, F)
    """
    risk, (top, notes_x), (bottom, notes_y) = risks(level, side), _summary("x", x), _summary("y", y)
    if not varies(bottom):
        raise ValueError("y is constant, so a ratio to its variance is undefined.")
    found = f_interval(top, bottom, top.n - 1, bottom.n - 1, risk.two_sided_level)
    return risk.opened(replace(found, notes=notes_x + notes_y), 0.0)


def _summary(name: str, x: ArrayLike) -> tuple[RunningMoments, tuple[str, ...]]:
    values = arguments.sample(name, x)
    moments = RunningMoments.of(values)
    n, kurtosis = moments.n, moments.kurtosis
    if not varies(moments) or n < FEWEST_VALUES:
        return moments, shape_notes(moments, 0.95)
    # A small sample shows its skewness sooner than its kurtosis, and the two go together.
    shows = kurtosis - 3 > 2.5 * math.sqrt(24 / n) or abs(moments.skewness) > 2.5 * math.sqrt(
        6 / (n + 6)
    )
    note = (
        f"{name} does not look normal (kurtosis {kurtosis:.1f}, where 3 is normal), so the "
        "interval may be too narrow at any n. Use intervals.bootstrap with np.var."
    )
    return moments, (note,) * (shows and kurtosis > HARMFUL_KURTOSIS) + order_notes(values, moments)
