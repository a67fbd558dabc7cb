"""Discrete distributions."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mclab._core import arguments
from mclab._core.seeds import as_uniforms
from mclab._core.types import Array, Seed
from mclab.variates._arguments import checked_probabilities, checked_size, draw_uniforms
from mclab.variates._inversion import exponential

LARGEST_POISSON_MEAN = 10_000


def discrete(
    values: ArrayLike, probabilities: ArrayLike, size: int, *, rng: Seed = None
) -> NDArray[Any]:
    """Draw from `values` by the generalised inverse: the first whose cumulative chance reaches U.

    Examples
    --------
    >>> discrete(["a", "b", "c"], [0.5, 0, 0.5], 6, rng=1).tolist()
    ['c', 'c', 'a', 'c', 'a', 'a']
    """
    outcomes = np.asarray(values)
    if not outcomes.ndim:
        raise TypeError(f"values must be a list, not {arguments.shown(values)}.")
    p = checked_probabilities("probabilities", probabilities, len(outcomes))
    return np.asarray(outcomes[pick_indices(p, draw_uniforms(rng, size))])


def pick_indices(p: Array, u: Array) -> NDArray[np.intp]:
    """Return, for each uniform, the first index at which the cumulative sum of `p` reaches it."""
    cumulative = np.cumsum(p)
    return np.searchsorted(cumulative / cumulative[-1], u)


def bernoulli(p: float, size: int, *, rng: Seed = None) -> NDArray[np.int64]:
    """Draw 1 with probability `p` (when U ≤ `p`), and otherwise 0.

    Examples
    --------
    >>> bernoulli(0.3, 8, rng=1)
    array([0, 0, 1, 0, 0, 0, 0, 0])
    """
    p = arguments.probability("p", p)
    return (draw_uniforms(rng, size) <= p).astype(np.int64)


def poisson(mean: float, size: int, *, rng: Seed = None) -> NDArray[np.int64]:
    """Draw Poisson counts: how many exponential gaps of rate 1 fit into a time `mean`.

    A draw costs `mean` + 1 uniforms on average, so `mean` is limited to 10,000.

    Examples
    --------
    >>> poisson(3, 8, rng=1)
    array([3, 0, 7, 1, 4, 3, 1, 3])
    """
    if not 0 <= (mean := arguments.number("mean", mean)) <= LARGEST_POISSON_MEAN:
        raise ValueError(
            f"mean must be from 0 to {LARGEST_POISSON_MEAN:,}, not {mean:g}. "
            "For a larger one, use NumPy's rng.poisson."
        )
    source, counts = as_uniforms(rng), np.zeros(checked_size(size), dtype=np.int64)
    running, clocks = np.arange(counts.size), np.zeros(counts.size)
    for _ in range(int(2 * mean) + 1000):  # a budget that no sound source comes near
        clocks = clocks + exponential(1, running.size, rng=source)
        running, clocks = running[clocks <= mean], clocks[clocks <= mean]
        counts[running] += 1
        if not running.size:
            return counts
    raise ValueError("rng gives only uniforms near 0, so the gaps never add up to the mean.")
