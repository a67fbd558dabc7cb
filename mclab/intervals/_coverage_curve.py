"""The exact coverage of any interval from a count."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.laws import as_law
from mclab._core.results import Interval
from mclab._core.types import Array

NEGLECTED = 1e-12
MOST_COUNTS = 10**6


def coverage_curve(
    interval: Callable[[int], Interval], law: Callable[[Any], Any], parameters: ArrayLike
) -> Array:
    """The exact coverage at each parameter, by summing over the counts, to within 10⁻¹¹.

    Parameters
    ----------
    interval : callable
        From a count to its interval.
    law : callable
        From an array of parameters to a SciPy distribution of the count.
    parameters : array_like

    Examples
    --------
    >>> from scipy import stats
    >>> from mclab.intervals import proportion
    >>> coverage_curve(lambda k: proportion(k, 10), lambda p: stats.binom(10, p), [0.5]).round(4)
    array([0.9785])
    """
    arguments.function("interval", interval, "count")
    truths = arguments.sample("parameters", parameters, minimum=1)
    laws = as_law(law(truths))
    first, last = np.min(laws.ppf(NEGLECTED)), np.max(laws.isf(NEGLECTED))
    if not last - first < MOST_COUNTS:
        raise ValueError("law must be valid at every parameter, and span under a million counts.")
    counts = range(int(first), int(last) + 1)
    ends = np.array([(found.low, found.high) for found in map(interval, counts)])
    covered, rows = np.zeros(truths.size), max(1, MOST_COUNTS // truths.size)
    for start in range(0, len(counts), rows):
        low, high = ends[start : start + rows].T[..., np.newaxis]
        chances = laws.pmf(np.array(counts[start : start + rows])[:, np.newaxis])
        covered += np.sum(chances * ((low <= truths) & (truths <= high)), axis=0)
    return covered
