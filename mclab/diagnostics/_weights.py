"""Checks of the weights of importance sampling."""

import math

import numpy as np
from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.types import Array

LONGEST_TAIL = 2_000
SHORTEST_TAIL = 10


def effective_sample_size(log_weights: ArrayLike) -> float:
    """Kish's (Σw)²/Σw², from the weights' logarithms: how many equal weights they are worth.

    Examples
    --------
    >>> round(effective_sample_size([-1000, -1001, -1002]), 4)
    1.9587
    """
    logs = np.asarray(log_weights)
    if logs.ndim == 1 and logs.dtype.kind == "f":
        logs = logs[logs != -np.inf]  # weights of zero
    logs = arguments.sample("log_weights", logs, minimum=1)
    weights = np.exp(logs - logs.max())
    return float(weights.sum() ** 2 / np.square(weights).sum())


def pareto_shape(values: ArrayLike) -> float | None:
    """The shape k of the tail of |values|, if P(|X| > x) falls like x^(−1/k).

    The variance is infinite from k = ½, and the mean from k = 1. A bounded variable has k < 0.

    This is Hill's estimate from the largest min(n/5, 3√n, 2000) values. Hill's estimate is always
    positive, so where the noisier generalised Pareto fit of Zhang and Stephens (2009) finds a
    bounded tail, its negative shape is returned instead. The result is None with fewer than 50
    values that are not zero, or when the largest are tied.

    Examples
    --------
    >>> round(pareto_shape(np.random.default_rng(1).random(100_000) ** -0.7), 1)
    0.7
    """
    sizes = np.abs(arguments.sample("values", values))
    return shape_of_tail(largest(sizes, tail_length(sizes.size) + 1))


def tail_length(n: int) -> int:
    return min(n // 5, int(3 * math.sqrt(n)), LONGEST_TAIL)


def largest(values: Array, count: int) -> Array:
    return values if values.size <= count else np.partition(values, -count)[-count:].copy()


def shape_of_tail(top: Array) -> float | None:
    """`top` holds the tail and, as its smallest value, the threshold."""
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
    """Average the ratio of shape to scale over a grid, weighted by its profile likelihood."""
    n = excesses.size
    points = 30 + math.isqrt(n)
    spread = np.sqrt(points / (np.arange(points) + 0.5)) - 1
    ratios = spread / (3 * excesses[n // 4]) - 1 / excesses[-1]
    ratios = ratios[ratios != 0]
    shapes = np.log1p(np.outer(ratios, excesses)).mean(axis=1)
    log_likelihood = n * (np.log(ratios / shapes) - shapes - 1)
    ratio = np.average(ratios, weights=np.exp(log_likelihood - log_likelihood.max()))
    return float(np.log1p(ratio * excesses).mean())
