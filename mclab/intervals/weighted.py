"""A quantile from weighted values."""

import math

import numpy as np

from mclab._core.moments import RunningMoments
from mclab._core.multipliers import normal_multiplier
from mclab._core.results import Interval
from mclab._core.types import Array
from mclab._notes.shape import shape_notes


def weighted_upper_quantile(x: Array, weights: Array, p: float, level: float) -> Interval:
    """Return an interval for the x with P(X > x) = p, from importance sampling.

    The interval is the values at which the estimated tail is within z standard errors of p.
    """
    order = np.argsort(-x)
    ordered, beyond = x[order], np.cumsum(weights[order]) / x.size

    def value_exceeded_with(chance: float) -> float:
        if chance <= 0:
            return math.inf
        place = int(np.searchsorted(beyond, chance, side="right"))
        return float(ordered[place]) if place < x.size else -math.inf

    estimate = max(value_exceeded_with(p), float(ordered[-1]))
    terms = RunningMoments.of(weights * (x >= estimate))
    radius = normal_multiplier(level) * terms.std_error
    low, high = value_exceeded_with(p + radius), value_exceeded_with(p - radius)
    return Interval(estimate, low, high, level, "importance sampling", shape_notes(terms, level))
