"""Student's interval from running moments, which every estimator of a mean ends with."""

import math

from mclab._core.coded_text import Note
from mclab._core.hall import hall_ends
from mclab._core.moments import RunningMoments
from mclab._core.multipliers import student_multiplier
from mclab._core.results import Estimate, Interval, with_notes
from mclab._notes.shape import hall_shape_notes, shape_notes


def student(
    moments: RunningMoments, level: float, population: float = math.inf, side: str = "two-sided"
) -> Interval:
    """Return Student's two-sided interval for the mean, with its notes on shape.

    The notes advise on the `side` that the caller will keep.
    """
    multiplier = student_multiplier(level, moments.n)
    return interval_around_mean(moments, multiplier, level, "Student t", population, side)


def hall(
    moments: RunningMoments, level: float, population: float = math.inf, side: str = "two-sided"
) -> Interval:
    """Return Student's interval as Hall corrects it for skewness, with its notes on shape."""
    low, high = hall_ends(moments, student_multiplier(level, moments.n), population)
    notes = hall_shape_notes(moments, level, population, side)
    return Interval(moments.mean, low, high, level, "Hall", notes)


def interval_around_mean(
    moments: RunningMoments,
    multiplier: float,
    level: float,
    method: str,
    population: float,
    side: str,
) -> Interval:
    unsampled_share = 1 - moments.n / population
    centre, radius = moments.mean, multiplier * moments.std_error * math.sqrt(unsampled_share)
    notes = shape_notes(moments, level, population, side=side)
    return Interval(centre, centre - radius, centre + radius, level, method, notes)


def mean_estimate(
    moments: RunningMoments, level: float, *notes: Note, method: str = "t"
) -> Estimate:
    """Return the mean as an `Estimate`, with Student's or Hall's interval and further `notes`."""
    interval = hall(moments, level) if method == "hall" else student(moments, level)
    interval = with_notes(interval, *notes)
    return Estimate(moments.mean, moments.std_error, moments.n, moments.variance, interval)
