"""Distributions built from others: mixtures, which pick one component, and sums of them all."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mclab._core import arguments, laws
from mclab._core.seeds import as_uniforms
from mclab._core.types import Array, Seed, Uniforms
from mclab.variates._arguments import (
    checked_probabilities,
    checked_result,
    checked_size,
    draw_uniforms,
)
from mclab.variates._discrete import pick_indices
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
    picked = pick_indices(
        checked_probabilities("weights", weights, len(components)), draw_uniforms(source, size)
    )
    x = np.empty(picked.size)
    for k, component in enumerate(components):
        x[picked == k] = _draw_component(component, source, int(np.count_nonzero(picked == k)))
    return x


def hyperexponential(weights: ArrayLike, rates: ArrayLike, size: int, *, rng: Seed = None) -> Array:
    """A mixture of exponential distributions.

    Examples
    --------
    >>> hyperexponential([0.8, 0.2], [4, 0.25], 100_000, rng=1).mean().round(1).item()
    1.0
    """
    checked = [
        arguments.positive("Each rate", r) for r in arguments.sample("rates", rates, minimum=1)
    ]
    return mixture(weights, [_exponential_component(rate) for rate in checked], size, rng=rng)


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
    source, total = as_uniforms(rng), np.zeros(checked_size(size))
    for component in components:
        total += _draw_component(component, source, total.size)
    return total


def triangular(low: float, high: float, size: int, *, rng: Seed = None) -> Array:
    """The symmetric triangular distribution, as low + (high − low)(U₁ + U₂)/2.

    Examples
    --------
    >>> triangular(0, 2, 3, rng=1).round(2)
    array([1.46, 1.09, 0.74])
    """
    low, high = arguments.ordered(low, high)
    pairs = draw_uniforms(rng, 2 * checked_size(size)).reshape(-1, 2)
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
    return convolution([_exponential_component(rate)] * stages, size, rng=rng)


def _exponential_component(rate: float) -> Callable[[Uniforms, int], Array]:
    return lambda rng, size: exponential(rate, size, rng=rng)


def _draw_component(component: Any, rng: Uniforms, size: int) -> Array:
    component = laws.as_law(component)
    if hasattr(component, "ppf"):
        return inversion(component.ppf, size, rng=rng)
    arguments.function("component", component, "rng", "size")
    return checked_result("a component", component(rng, size), size) if size else np.empty(0)
