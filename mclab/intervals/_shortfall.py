"""The mean of the worst outcomes."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.moments import RunningMoments
from mclab._core.results import Interval
from mclab.intervals._notes import order_notes, shape_notes, values_per_squared_skewness
from mclab.intervals._order_statistics import empirical_quantile, inner_probability
from mclab.intervals._sides import risks
from mclab.intervals.student import student

# That of a rare exponential excess, times its chance. Few values understate their own skewness.
TYPICAL_SQUARED_SKEWNESS = 4.5


def expected_shortfall(
    x: ArrayLike, q: float, *, level: float = 0.95, side: str = "two-sided"
) -> Interval:
    """The mean of the losses beyond their `q`-quantile ξ, as ξ + E[max(X − ξ, 0)]/(1 − q).

    The error in ξ cancels to first order, so this has the interval of a mean.

    Examples
    --------
    >>> 2.665 in expected_shortfall(np.random.default_rng(1).normal(size=100_000), 0.99)
    True
    """
    values, q, risk = arguments.sample("x", x), inner_probability(q), risks(level, side)
    threshold, level = empirical_quantile(values, q), risk.two_sided_level
    terms = RunningMoments.of(threshold + np.maximum(values - threshold, 0) / (1 - q))
    tail = RunningMoments.of(values[values > threshold])
    needed = math.ceil(values_per_squared_skewness(level) * TYPICAL_SQUARED_SKEWNESS)
    if tail.n >= needed:
        notes = shape_notes(tail, level)
    elif not tail.n and (tied := np.count_nonzero(values == threshold)) > 1:
        notes = (
            f"The {tied:,} largest values are all {threshold:.6g}. If that is a cap, it is also "
            "the shortfall; if not, nothing here shows what lies beyond it.",
        )
    else:
        share = min(1 - q, tail.n / values.size) if tail.n > 9 else 1 - q  # ties thin the tail
        notes = (
            f"Only {tail.n} values lie beyond the quantile, so the interval may miss more often "
            f"than it says. It needs about {needed} there, which is n ≥ "
            f"{max(math.ceil(needed / share), values.size + 1):,}.",
        )
    notes += order_notes(values, RunningMoments.of(values))
    found = replace(student(terms, level), method="shortfall", notes=notes)
    return risk.opened(found if tail.n else replace(found, low=-math.inf, high=math.inf))
