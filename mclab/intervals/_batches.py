"""The mean of one long run of correlated values. A batch is a stretch of successive values."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.moments import RunningMoments, moments_of, standardised, varies
from mclab._core.multipliers import student_multiplier
from mclab._core.noted_data import keeps_data_notes
from mclab._core.results import Interval
from mclab._core.types import Array
from mclab._notes.runs import short_run_notes
from mclab.diagnostics.correlation import correlation_at
from mclab.intervals._sides import risks

COUNTS = (32, 16, 8, 5)  # of batches, tried in this order
PIECES = 8  # in a batch
WEAK_CORRELATION = 0.2  # pieces correlated by this much leave the batches' variance about 5 % short


@keeps_data_notes
def batch_means(x: ArrayLike, *, level: float = 0.95, side: str = "two-sided") -> Interval:
    """An interval for the long-run mean of a correlated series, from the means of long batches.

    Batches far longer than the series' memory have nearly independent means. It takes 32 of them,
    or 16, 8 or 5: the most for which even the eighths of a batch are only weakly correlated.

    Parameters
    ----------
    x : array_like
        At least 10 values in the order in which they were produced, with any warm-up dropped.
    level, side
        As for `mean`.

    Examples
    --------
    >>> from mclab.models import Queue
    >>> Queue().mean_wait in batch_means(Queue().waits(100_000, rng=1))
    True
    """
    values, risk = arguments.sample("x", x, minimum=10), risks(level, side)
    for count in COUNTS:
        pieces = _means_of_batches(values, min(PIECES * count, values.size))
        correlation = _lag_one_correlation(pieces)
        if correlation < WEAK_CORRELATION and pieces.size == PIECES * count:
            break
    mean, batches = RunningMoments.of(values).mean, moments_of(_means_of_batches(values, count))
    level = risk.two_sided_level
    radius = student_multiplier(level, count) * batches.std_error
    notes = short_run_notes(moments_of(values), moments_of(pieces), correlation, level)
    method = f"{count} batch means"
    return risk.on_side(Interval(mean, mean - radius, mean + radius, level, method, notes))


def _means_of_batches(x: Array, count: int) -> Array:
    """Return the means of `count` successive batches, whose lengths differ by 1 at most."""
    edges = (np.arange(count + 1, dtype=np.int64) * x.size // count).astype(np.intp)
    return np.asarray(np.add.reduceat(x, edges[:-1]) / np.diff(edges))


def _lag_one_correlation(x: Array) -> float:
    moments = moments_of(x)
    return correlation_at(standardised(x, moments), 1) if varies(moments) else 0.0
