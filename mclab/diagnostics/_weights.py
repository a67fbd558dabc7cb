"""Checks of the weights of importance sampling."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab.diagnostics.tails import largest, shape_of_tail, tail_length


def effective_sample_size(log_weights: ArrayLike) -> float:
    """Kish's (Σw)²/Σw², from the weights' logarithms: how many equal weights they are worth.

    Examples
    --------
    >>> round(effective_sample_size([-1000, -1001, -1002]), 4)
    1.9587
    """
    logs = arguments.flat_if_one_column(np.asanyarray(log_weights))
    if logs.ndim == 1 and logs.dtype.kind == "f":
        if logs.size and (logs == -np.inf).all():
            raise ValueError(
                f"All {logs.size:,} weights are zero (log_weights is -inf throughout), so no draw "
                "counts. Move the proposal to where the target has weight."
            )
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
