"""The Pareto shape of a tail, from its largest values alone."""

import math

import numpy as np

from mclab._core.types import Array

LONGEST_TAIL = 2_000
SHORTEST_TAIL = 10


def tail_length(n: int) -> int:
    """Return how many of the largest of `n` values count as the tail."""
    return min(n // 5, int(3 * math.sqrt(n)), LONGEST_TAIL)


def largest(values: Array, count: int) -> Array:
    """Return the `count` largest values, in any order."""
    return values if values.size <= count else np.partition(values, -count)[-count:].copy()


def shape_of_tail(top: Array) -> float | None:
    """Estimate the Pareto shape from a tail and its threshold; None if they are too few or tied."""
    top = np.sort(top)
    if top[0] == 0:  # mostly zeros: the tail is that of the rest
        top = top[top.size - np.count_nonzero(top) // 5 - 1 :]
    if top.size <= SHORTEST_TAIL:
        return None
    logs = np.log(top[1:]) - math.log(top[0])
    if logs[logs.size // 4] < 1e-9:
        return None
    if logs[-1] < 200 and (fitted := _generalised_pareto_shape(np.expm1(logs))) < 0:
        return fitted
    return float(logs.mean())


def _generalised_pareto_shape(excesses: Array) -> float:
    """Fit a generalised Pareto distribution to sorted excesses, and return its shape."""
    # The ratio of shape to scale is averaged over a grid, weighted by its profile likelihood.
    n = excesses.size
    points = 30 + math.isqrt(n)
    spread = np.sqrt(points / (np.arange(points) + 0.5)) - 1
    ratios = spread / (3 * excesses[n // 4]) - 1 / excesses[-1]
    ratios = ratios[ratios != 0]
    shapes = np.log1p(np.outer(ratios, excesses)).mean(axis=1)
    log_likelihood = n * (np.log(ratios / shapes) - shapes - 1)
    ratio = np.average(ratios, weights=np.exp(log_likelihood - log_likelihood.max()))
    return float(np.log1p(ratio * excesses).mean())
