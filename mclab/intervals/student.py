"""Student's interval from running moments, which every estimator of a mean ends with."""

import math

from mclab._core.moments import RunningMoments
from mclab._core.multipliers import student_multiplier
from mclab._core.results import Estimate, Interval, with_notes
from mclab._notes.shape import (
    shape_notes,
)


def student(moments: RunningMoments, level: float, population: float = math.inf) -> Interval:
    return centred(moments, student_multiplier(level, moments.n), level, "Student t", population)


def centred(
    moments: RunningMoments, multiplier: float, level: float, method: str, population: float
) -> Interval:
    unseen = 1 - moments.n / population
    centre, radius = moments.mean, multiplier * moments.std_error * math.sqrt(unseen)
    notes = shape_notes(moments, level, population)
    return Interval(centre, centre - radius, centre + radius, level, method, notes)


def mean_estimate(moments: RunningMoments, level: float, *notes: str) -> Estimate:
    interval = with_notes(student(moments, level), *notes)
    return Estimate(moments.mean, moments.std_error, moments.n, moments.variance, interval)
