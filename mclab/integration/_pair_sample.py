"""Drawing antithetic pairs in blocks, and the estimate and notes that they give."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from mclab._core import arguments
from mclab._core.moments import RunningMoments, moments_of
from mclab._core.results import Estimate
from mclab._core.types import Draw, Seed, Uniforms
from mclab._experiments.blocks import checked, summarise
from mclab._experiments.streams import Streams
from mclab._notes.rounding import cancelled_pairs_notes
from mclab.intervals.student import mean_estimate


def mean_of_pairs(pairs: Draw, count: int, level: float, rng: Seed, workers: int) -> Estimate:
    """Estimate a mean from `count` independent pairs, each of which counts as two evaluations."""

    def draw_and_summarise(rng: Uniforms, size: int) -> _PairSummary:
        first, second = np.asarray(pairs(rng, size))
        means = moments_of(checked((first + second) / 2, size))
        return _PairSummary(means, float(np.abs(first - second).max()))

    level, streams = arguments.confidence_level(level), Streams(rng, workers)
    total = summarise(draw_and_summarise, count, streams)
    found = mean_estimate(total.means, level, *streams.notes)
    notes = cancelled_pairs_notes(total.means, total.widest_gap) or found.notes
    interval = replace(found.interval, notes=notes)
    return replace(found, n=2 * count, variance=2 * found.variance, interval=interval)


@dataclass(frozen=True)
class _PairSummary:
    """The moments of the pairs' means, and the largest difference within a pair."""

    means: RunningMoments
    widest_gap: float

    def __add__(self, other: _PairSummary) -> _PairSummary:
        return _PairSummary(self.means + other.means, max(self.widest_gap, other.widest_gap))
