"""Stratified sampling."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from mclab._core import arguments
from mclab._core.results import Estimate, Interval
from mclab._core.types import Array, Seed
from mclab.integration._box import Bounds, BoxFunction
from mclab.integration._function import Integrand
from mclab.integration._strata import FEWEST_EACH, Strata, checked_counts, proportional_counts
from mclab.integration._strata_sample import StrataSampler

MOST_POINTS = 10**18  # the counts are 64-bit integers
PILOT_EACH = 50
LEAST_SPREAD = 0.1  # of the average: a pilot can miss all of a stratum's variation


@dataclass(frozen=True, repr=False)
class StratifiedEstimate(Estimate):
    """An `Estimate` with each stratum's number of points, in `allocation`, and the `pilot`'s."""

    allocation: tuple[int, ...]
    pilot: int


def stratified(
    f: Integrand,
    bounds: Bounds,
    n: int,
    *,
    strata: int | Sequence[Any],
    allocation: str | ArrayLike = "proportional",
    level: float = 0.95,
    rng: Seed = None,
    workers: int = 1,
) -> StratifiedEstimate:
    """Integrate `f` over each cell of a grid, and add up. Every cell gets at least two points.

    Parameters
    ----------
    f, bounds, n, level, rng, workers
        As for `crude`.
    strata : int, or list with an entry for each coordinate
        The number of equal slices along every axis; or, for each axis, that number or a list of
        the points at which to cut.
    allocation : "proportional", "neyman" or list of int
        In proportion to the cells' volumes; or to volume times deviation; or as given, summing to
        `n`, with the last axis running fastest. Neyman's deviations come from a pilot of 50 points
        a cell, at most n/4, which counts in `n` but is left out of the estimate.

    Examples
    --------
    >>> stratified(np.exp, [(0, 1)], 1_000, strata=[[0.25]], rng=1).allocation
    (250, 750)
    """
    g = BoxFunction(f, bounds)
    n, level = arguments.whole("n", n, minimum=2), arguments.confidence_level(level)
    if n > MOST_POINTS:
        raise ValueError(
            f"n = {n:,} is too large: at most 10**18 points can be shared among strata. "
            "Make n smaller."
        )
    cells = Strata(strata, g)
    sampler, p = StrataSampler(g, cells, rng, workers), cells.chances
    counts, pilot = _allocate(n, allocation, p, sampler)
    sample = sampler.draw(counts)

    errors = p * sample.standard_deviations / np.sqrt(counts)  # each stratum's standard error
    value, error = float((p * sample.means).sum()), math.hypot(*errors)
    # Welch and Satterthwaite's degrees of freedom, which are few if a few strata hold the variance.
    freedom = 1 / ((errors / error) ** 4 / (counts - 1)).sum() if error else 1.0
    radius = -float(special.stdtrit(freedom, (1 - level) / 2)) * error

    notes = sample.notes(value, error, radius, freedom, level) + sampler.streams.notes
    interval = Interval(value, value - radius, value + radius, level, "stratified", notes)
    return StratifiedEstimate(
        value, error, n, n * error**2, interval, tuple(counts.tolist()), pilot
    )


def _allocate(
    n: int, allocation: str | ArrayLike, p: Array, sampler: StrataSampler
) -> tuple[NDArray[np.int64], int]:
    """Return the number of points for each stratum, and the number that a pilot has used."""
    if not isinstance(allocation, str):
        return checked_counts(allocation, p.size, n), 0
    if arguments.one_of("allocation", allocation, ("proportional", "neyman")) == "proportional":
        return proportional_counts(n, p), 0
    each = min(PILOT_EACH, n // 4 // p.size)
    if each < FEWEST_EACH:
        raise ValueError(f"Neyman's pilot needs n ≥ {8 * p.size:,} for {p.size:,} strata.")
    sigma = sampler.draw(np.full(p.size, each)).standard_deviations
    sigma = np.maximum(sigma, LEAST_SPREAD * (p * sigma).sum() or 1.0)
    pilot = each * p.size
    return proportional_counts(n - pilot, p * sigma), pilot
