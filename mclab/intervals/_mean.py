"""Student's interval for a mean, and its large-sample form."""

from dataclasses import replace

from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.moments import RunningMoments
from mclab._core.results import Estimate, Interval
from mclab.intervals._notes import order_notes, shape_notes, too_few_for_normal_multiplier
from mclab.intervals._quantiles import normal_multiplier, student_multiplier


def mean(x: ArrayLike, *, level: float = 0.95, method: str = "t") -> Interval:
    """A confidence interval for the mean of independent values with one law.

    Parameters
    ----------
    x : array_like
        At least two finite numbers, in the order in which they were produced.
    level : float
        The confidence level.
    method : {"t", "normal"}
        Student's quantile with n − 1 degrees of freedom, or the normal one.

    Examples
    --------
    >>> mean([3.1, 3.3, 3.0, 3.2, 3.1, 3.2, 3.0, 3.3, 3.1, 3.2])
    3.150 ± 0.077 (95 %, Student t)
    """
    values = arguments.sample("x", x)
    level = arguments.confidence_level(level)
    method = arguments.one_of("method", method, ("t", "normal"))
    moments = RunningMoments.of(values)
    interval = student(moments, level) if method == "t" else _normal(moments, level)
    return with_notes(interval, *order_notes(values, moments))


def student(moments: RunningMoments, level: float) -> Interval:
    return _centred(moments, student_multiplier(level, moments.n), level, "Student t")


def _normal(moments: RunningMoments, level: float) -> Interval:
    interval = _centred(moments, normal_multiplier(level), level, "normal")
    if not too_few_for_normal_multiplier(moments.n, level):
        return interval
    return with_notes(
        interval, f'The normal quantile is too small for n = {moments.n}: use method="t".'
    )


def _centred(moments: RunningMoments, multiplier: float, level: float, method: str) -> Interval:
    centre, radius = moments.mean, multiplier * moments.std_error
    notes = shape_notes(moments, level)
    return Interval(centre, centre - radius, centre + radius, level, method, notes)


def with_notes(interval: Interval, *notes: str) -> Interval:
    return replace(interval, notes=(*interval.notes, *notes))


def mean_estimate(moments: RunningMoments, level: float) -> Estimate:
    interval = student(moments, level)
    return Estimate(moments.mean, moments.std_error, moments.n, moments.variance, interval)
