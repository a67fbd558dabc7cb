"""Student's interval from running moments, which every estimator of a mean ends with."""

import math

from mclab._core.coded_text import Note
from mclab._core.moments import RunningMoments
from mclab._core.multipliers import student_multiplier
from mclab._core.results import Estimate, Interval, with_notes
from mclab._notes.shape import shape_notes


def student(moments: RunningMoments, level: float, population: float = math.inf) -> Interval:
    """Return Student's interval for the mean, with its notes on shape."""
    multiplier = student_multiplier(level, moments.n)
    return interval_around_mean(moments, multiplier, level, "Student t", population)


def interval_around_mean(
    moments: RunningMoments, multiplier: float, level: float, method: str, population: float
) -> Interval:
    unsampled_share = 1 - moments.n / population
    centre, radius = moments.mean, multiplier * moments.std_error * math.sqrt(unsampled_share)
    notes = shape_notes(moments, level, population)
    return Interval(centre, centre - radius, centre + radius, level, method, notes)


def mean_estimate(moments: RunningMoments, level: float, *notes: Note) -> Estimate:
    """Return the mean as an `Estimate`, with Student's interval and any further `notes`."""
    interval = with_notes(student(moments, level), *notes)
    return Estimate(moments.mean, moments.std_error, moments.n, moments.variance, interval)
