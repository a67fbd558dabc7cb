"""Stratified sampling."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from mclab._core import arguments
from mclab._core.moments import RunningMoments
from mclab._core.results import Estimate, Interval
from mclab._core.seeds import open_uniforms
from mclab._core.types import Array, Seed
from mclab._experiments.blocks import BLOCK
from mclab._experiments.progress import progress
from mclab._experiments.streams import Streams
from mclab._notes.designs import strata_notes
from mclab._notes.edges import Peak, growth, peak_of, stratum_edge_notes
from mclab._notes.jumps import FOR_STRATA, jump_notes, largest_jump
from mclab.integration._box import Bounds, BoxFunction
from mclab.integration._function import Integrand
from mclab.integration._strata import FEWEST_EACH, Strata, shared_out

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
    cells, streams, pilot = Strata(strata, g), Streams(rng, workers), 0
    p = cells.chances
    if not isinstance(allocation, str):
        counts = _given(allocation, p.size, n)
    elif arguments.one_of("allocation", allocation, ("proportional", "neyman")) == "proportional":
        counts = shared_out(n, p)
    else:
        if (each := min(PILOT_EACH, n // 4 // p.size)) < FEWEST_EACH:
            raise ValueError(f"Neyman's pilot needs n ≥ {8 * p.size:,} for {p.size:,} strata.")
        spread = _sample(g, cells, np.full(p.size, each), streams)[1]
        spread = np.maximum(spread, LEAST_SPREAD * (p * spread).sum() or 1.0)
        counts = shared_out(n - (pilot := each * p.size), p * spread)

    means, deviations, residuals, shift, peak = _sample(g, cells, counts, streams)
    parts = p * deviations / np.sqrt(counts)  # each stratum's standard error
    value, error = float((p * means).sum()), math.hypot(*parts)
    # Welch and Satterthwaite's degrees of freedom, which are few if a few strata hold the variance.
    freedom = 1 / ((parts / error) ** 4 / (counts - 1)).sum() if error else 1.0
    radius = -float(special.stdtrit(freedom, (1 - level) / 2)) * error
    rise = growth(g.at_unit, peak)
    notes = strata_notes(residuals, value, error, level, rise)
    notes = notes or stratum_edge_notes(rise, freedom)
    notes = notes or jump_notes(shift, radius, FOR_STRATA)
    interval = Interval(value, value - radius, value + radius, level, "stratified", notes)
    return StratifiedEstimate(
        value, error, n, n * error**2, interval, tuple(counts.tolist()), pilot
    )


def _given(allocation: ArrayLike, strata: int, n: int) -> NDArray[np.int64]:
    counts = [
        arguments.whole("Each count of allocation", c, minimum=2) for c in np.ravel(allocation)
    ]
    if len(counts) != strata or sum(counts) != n:
        raise ValueError(
            f"allocation must have {strata} counts that sum to n = {n}, "
            f"not {len(counts)} that sum to {sum(counts)}."
        )
    return np.array(counts, dtype=np.int64)


class _Block(NamedTuple):
    """What one block of points saw of the strata in `part`."""

    part: slice
    sizes: Array
    means: Array
    roots: Array  # of the sums of squared deviations, which themselves could underflow
    residuals: RunningMoments
    shift: float
    peak: Peak  # of the residuals


def _sample(
    g: BoxFunction, cells: Strata, counts: NDArray[np.int64], streams: Streams
) -> tuple[Array, Array, RunningMoments, float, Peak]:
    """Each stratum's mean and deviation, the points' shares of the error, a jump's, and the top."""
    ends, rows = np.cumsum(counts), min(BLOCK, g.rows_at_once)
    total = int(ends[-1])

    def block(rng: Any, index: int) -> _Block:
        places = np.arange(index * rows, min((index + 1) * rows, total))
        cell = np.searchsorted(ends, places, "right")
        values = g.at_unit(u := cells.within(cell, open_uniforms(rng, (cell.size, g.dim))))
        sizes = np.bincount(local := cell - cell[0]).astype(float)
        means = np.bincount(local, values) / sizes
        deviations, weights = values - means[local], cells.chances[cell] / counts[cell]
        unit = np.abs(deviations).max() or 1.0
        return _Block(
            part=slice(cell[0], cell[-1] + 1),
            sizes=sizes,
            means=means,
            roots=unit * np.sqrt(np.bincount(local, (deviations / unit) ** 2)),
            residuals=RunningMoments.of(deviations * weights),
            shift=largest_jump(u, values) * float(weights.max()),
            peak=peak_of(np.abs(deviations) * weights, u),
        )

    (seen, means, roots), residuals, shift = np.zeros((3, counts.size)), RunningMoments(), 0.0
    peak = Peak()
    with progress(total, streams.forecast) as advance:
        for new in streams.map(block, -(-total // rows)):
            part = new.part
            gap, share = new.means - means[part], new.sizes / (seen[part] + new.sizes)
            between = gap * np.sqrt(seen[part] * share)
            roots[part] = np.hypot(np.hypot(roots[part], new.roots), between)
            means[part] += gap * share
            seen[part] += new.sizes
            residuals, shift = residuals + new.residuals, max(shift, new.shift)
            peak = max(peak, new.peak)
            advance(new.residuals.n)
    return means, roots / np.sqrt(counts - 1), residuals, shift, peak
