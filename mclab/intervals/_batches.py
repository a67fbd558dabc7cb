"""A mean or a quantile from one long, correlated run. A batch is a stretch of successive values."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.hall import lengthened_multipliers
from mclab._core.moments import RunningMoments, moments_of, standardised, varies
from mclab._core.multipliers import student_multiplier
from mclab._core.noted_data import keeps_data_notes
from mclab._core.results import Interval
from mclab._core.types import Array
from mclab._notes.runs import far_quantile_notes, short_run_notes, skewed_run_notes
from mclab._notes.shape import shape_notes
from mclab.diagnostics.correlation import correlation_at
from mclab.intervals._sides import risks

COUNTS = (32, 16, 8, 5)  # of batches, tried in this order
PIECES = 8  # in a batch
WEAK_CORRELATION = 0.2  # pieces correlated by this much leave the batches' variance about 5 % short
SKEWNESS_FACTOR = 2  # a run that has missed a long excursion understates its skewness
SECTIONS = 5  # with more, each is shorter, and its far quantiles are more biased


@keeps_data_notes
def batch_means(
    x: ArrayLike, *, level: float = 0.95, method: str = "t", side: str = "two-sided"
) -> Interval:
    """An interval for the long-run mean of a correlated series, from the means of long batches.

    Batches far longer than the series' memory have nearly independent means. It takes 32 of them,
    or 16, 8 or 5: the most for which even the eighths of a batch are only weakly correlated.

    Parameters
    ----------
    x : array_like
        At least 10 values in the order in which they were produced, with any warm-up dropped.
    method : {"t", "hall"}
        Student's interval for the batches' means; or that interval lengthened on the side of the
        long tail, by Hall's correction for twice the skewness that the run shows.
    level, side
        As for `mean`.

    Examples
    --------
    >>> from mclab.models import Queue
    >>> Queue().mean_wait in batch_means(Queue().waits(100_000, rng=1))
    True
    """
    values, risk = arguments.sample("x", x, minimum=10), risks(level, side)
    method, level = arguments.one_of("method", method, ("t", "hall")), risk.two_sided_level
    count, pieces, correlation = _choose_batches(values)
    moments, batches = RunningMoments.of(values), moments_of(_means_of_batches(values, count))
    below = above = student_multiplier(level, count)
    notes, name = short_run_notes(moments, pieces, correlation), f"{count} batch means"
    if method == "hall":
        below, above = lengthened_multipliers(below, SKEWNESS_FACTOR * pieces.skewness, pieces.n)
        name += ", Hall"
    else:
        notes = notes or skewed_run_notes(moments, pieces, level)
    low, high = moments.mean - below * batches.std_error, moments.mean + above * batches.std_error
    return risk.on_side(Interval(moments.mean, low, high, level, name, notes))


def quantile_by_sectioning(
    values: Array, quantile_of: Callable[[Array], float], level: float
) -> Interval:
    """Return Student's interval from the batches' quantiles, centred on the whole run's.

    A far quantile of a batch is biased. So their mean is not used, and their spread is measured
    about the whole run's quantile, which widens the interval when the bias is large.
    """
    estimate = quantile_of(values)
    parts = [quantile_of(batch) for batch in np.array_split(values, SECTIONS)]
    error = math.hypot(*(part - estimate for part in parts)) / math.sqrt(SECTIONS * (SECTIONS - 1))
    # The quantile errs as the mean of this indicator does, so is as correlated and as skewed.
    is_above = (values > estimate if estimate < values.max() else values == estimate).astype(float)
    _, pieces, correlation = _choose_batches(is_above)
    t = student_multiplier(level, SECTIONS)
    below, above = lengthened_multipliers(t, pieces.skewness, pieces.n)
    low, high = estimate - below * error, estimate + above * error
    if len(set(parts)) < SECTIONS:  # discrete values, whose quantile moves by whole steps
        low, high = min(low, *parts), max(high, *parts)
    if is_above.all():
        notes = shape_notes(moments_of(values), level)
    else:
        notes = short_run_notes(moments_of(is_above), pieces, correlation)
        notes = notes or far_quantile_notes(moments_of(is_above), pieces)
    return Interval(estimate, low, high, level, "sectioning", notes)


def _choose_batches(x: Array) -> tuple[int, RunningMoments, float]:
    """Return the number of batches, their pieces' moments, and the pieces' lag-1 correlation."""
    for count in COUNTS:
        pieces = _means_of_batches(x, min(PIECES * count, x.size))
        correlation = _lag_one_correlation(pieces)
        if correlation < WEAK_CORRELATION and pieces.size == PIECES * count:
            break
    return count, moments_of(pieces), correlation


def _means_of_batches(x: Array, count: int) -> Array:
    """Return the means of `count` successive batches, whose lengths differ by 1 at most."""
    edges = (np.arange(count + 1, dtype=np.int64) * x.size // count).astype(np.intp)
    return np.asarray(np.add.reduceat(x, edges[:-1]) / np.diff(edges))


def _lag_one_correlation(x: Array) -> float:
    moments = moments_of(x)
    return correlation_at(standardised(x, moments), 1) if varies(moments) else 0.0
