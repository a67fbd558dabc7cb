"""Laws built from others: mixtures, which pick one component, and sums of them all."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mclab._core import arguments, laws
from mclab._core.seeds import as_uniforms
from mclab._core.types import Array, Seed, Uniforms
from mclab.variates._arguments import chances, count, one_each, uniforms
from mclab.variates._discrete import pick
from mclab.variates._inversion import exponential, inversion

MOST_STAGES = 10_000


def mixture(weights: ArrayLike, components: Sequence[Any], size: int, *, rng: Seed = None) -> Array:
    """Pick component k with probability `weights[k]`, then draw from it.

    Examples
    --------
    >>> from scipy import stats
    >>> x = mixture([0.9, 0.1], [stats.norm(0, 1), stats.norm(100, 1)], 10_000, rng=1)
    >>> round(float(np.mean(x > 50)), 1)
    0.1
    """
    source = as_uniforms(rng)
    picked = pick(chances("weights", weights, len(components)), uniforms(source, size))
    x = np.empty(picked.size)
    for k, component in enumerate(components):
        x[picked == k] = _draw(component, source, int(np.count_nonzero(picked == k)))
    return x


def hyperexponential(weights: ArrayLike, rates: ArrayLike, size: int, *, rng: Seed = None) -> Array:
    """A mixture of exponential laws.

    Examples
    --------
    >>> hyperexponential([0.8, 0.2], [4, 0.25], 100_000, rng=1).mean().round(1).item()
    1.0
    """
    checked = [
        arguments.positive("Each rate", r) for r in arguments.sample("rates", rates, minimum=1)
    ]
    parts = [partial(lambda rate, rng, size: exponential(rate, size, rng=rng), r) for r in checked]
    return mixture(weights, parts, size, rng=rng)


def convolution(components: Sequence[Any], size: int, *, rng: Seed = None) -> Array:
    """The sum of one independent draw from each component.

    Examples
    --------
    >>> twelve = [lambda rng, size: rng.random(size)] * 12
    >>> convolution(twelve, 10_000, rng=1).std().round(1).item()
    1.0
    """
    if not len(components):
        raise ValueError("components must hold at least one law.")
    source, total = as_uniforms(rng), np.zeros(count(size))
    for component in components:
        total += _draw(component, source, total.size)
    return total


def triangular(low: float, high: float, size: int, *, rng: Seed = None) -> Array:
    """The symmetric triangular law, as low + (high − low)(U₁ + U₂)/2.

    Examples
    --------
    >>> triangular(0, 2, 3, rng=1).round(2)
    array([1.46, 1.09, 0.74])
    """
    low, high = arguments.ordered(low, high)
    pairs = uniforms(rng, 2 * count(size)).reshape(-1, 2)
    return np.asarray(low + (high - low) / 2 * pairs.sum(axis=1))


def erlang(k: int, rate: float, size: int, *, rng: Seed = None) -> Array:
    """The sum of `k` exponential variables of this rate.

    Examples
    --------
    >>> erlang(3, 2.0, 10_000, rng=1).mean().round(1).item()  # k/rate
    1.5
    """
    if (stages := arguments.whole("k", k, minimum=1)) > MOST_STAGES:
        raise ValueError(f"k must be at most {MOST_STAGES:,}, not {k}: use rng.gamma for more.")
    return convolution([lambda rng, size: exponential(rate, size, rng=rng)] * stages, size, rng=rng)


def _draw(component: Any, rng: Uniforms, size: int) -> Array:
    if hasattr(component := laws.as_law(component), "ppf"):
        return inversion(component.ppf, size, rng=rng)
    arguments.function("component", component, "rng", "size")
    return one_each("a component", component(rng, size), size) if size else np.empty(0)
