"""Antithetic pairs."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from mclab._core import arguments
from mclab._core.moments import RunningMoments, moments_of
from mclab._core.results import Estimate
from mclab._core.seeds import open_uniforms
from mclab._core.types import Array, Seed, Uniforms
from mclab._experiments.blocks import checked, summarise
from mclab._experiments.streams import Streams
from mclab._notes.rounding import cancelled_pairs_notes
from mclab.integration._box import Bounds, BoxFunction
from mclab.integration._function import Integrand
from mclab.intervals.student import mean_estimate


def antithetic(
    f: Integrand, bounds: Bounds, n: int, *, level: float = 0.95, rng: Seed = None, workers: int = 1
) -> Estimate:
    """Integrate `f` by pairing each point with its mirror image, which pays when `f` is monotone.

    The arguments are those of `crude`. There are n // 2 pairs, and the result's `n` is twice that.

    Examples
    --------
    >>> round(antithetic(np.exp, [(0, 1)], 100_000, rng=1).variance, 4)  # crude: 0.2420
    0.0078
    """
    g = BoxFunction(f, bounds)

    def pairs(rng: Uniforms, size: int) -> Array:
        u = open_uniforms(rng, (size, g.dim))
        return np.array([g.at_unit(u), g.at_unit(1 - u)]).T

    def summary(rng: Uniforms, size: int) -> _Pairs:
        first, second = np.asarray(g.in_pieces(pairs)(rng, size)).T
        means = moments_of(checked((first + second) / 2, size))
        return _Pairs(means, float(np.abs(first - second).max()))

    count, level = arguments.whole("n", n, minimum=4) // 2, arguments.confidence_level(level)
    seen = summarise(summary, count, streams := Streams(rng, workers))
    found = mean_estimate(seen.means, level, *streams.notes)
    notes = cancelled_pairs_notes(seen.means, seen.widest_gap) or found.notes
    interval = replace(found.interval, notes=notes)
    return replace(found, n=2 * count, variance=2 * found.variance, interval=interval)


@dataclass(frozen=True)
class _Pairs:
    means: RunningMoments
    widest_gap: float

    def __add__(self, other: _Pairs) -> _Pairs:
        return _Pairs(self.means + other.means, max(self.widest_gap, other.widest_gap))
