"""Student's interval for a mean, and its large-sample form."""

from __future__ import annotations

import math

from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.moments import RunningMoments, moments_of
from mclab._core.multipliers import normal_multiplier
from mclab._core.noted_data import keeps_data_notes
from mclab._core.results import Interval, with_notes
from mclab._notes.order import FOR_A_MEAN, order_notes
from mclab._notes.shape import normal_multiplier_notes, one_sided_notes
from mclab.intervals._sides import risks
from mclab.intervals.student import interval_around_mean, student


@keeps_data_notes
def mean(
    x: ArrayLike,
    *,
    level: float = 0.95,
    method: str = "t",
    side: str = "two-sided",
    population: int | None = None,
) -> Interval:
    """A confidence interval for the mean of independent values with one distribution.

    Parameters
    ----------
    x : array_like
        At least two finite numbers, in the order in which they were produced.
    level : float
        The confidence level.
    method : {"t", "normal"}
        Student's quantile with n − 1 degrees of freedom, or the normal one.
    side : {"two-sided", "lower", "upper"}
        Both ends, or a single bound.
    population : int, optional
        For a sample drawn without replacement, the size N that it was drawn from. The interval
        shrinks by the finite-population correction, √(1 − n/N).

    Examples
    --------
    >>> mean([3.1, 3.3, 3.0, 3.2, 3.1, 3.2, 3.0, 3.3, 3.1, 3.2])
    3.150 ± 0.077 (95 %, Student t)
    """
    values = arguments.sample("x", x)
    risk = risks(level, side)
    method = arguments.one_of("method", method, ("t", "normal"))
    moments = moments_of(values)
    size = math.inf
    if population is not None:
        size = arguments.whole("population", population, minimum=values.size)
    make_interval = student if method == "t" else _normal_interval
    interval = make_interval(moments, risk.two_sided_level, size)
    if size == values.size:  # a census has no sampling error to doubt
        return risk.on_side(Interval(moments.mean, moments.mean, moments.mean, method="census"))
    one_sided = () if interval.notes else one_sided_notes(moments, risk.level, side, size)
    return risk.on_side(with_notes(interval, *one_sided, *order_notes(values, FOR_A_MEAN)))


def _normal_interval(moments: RunningMoments, level: float, population: float) -> Interval:
    interval = interval_around_mean(moments, normal_multiplier(level), level, "normal", population)
    return with_notes(interval, *normal_multiplier_notes(moments.n, level))
