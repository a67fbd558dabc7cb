"""Inversion: X = F⁻¹(U)."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from mclab._core import arguments
from mclab._core.types import Array, Seed
from mclab.variates._arguments import checked_result, draw_uniforms


def inversion(ppf: Callable[[Array], Any], size: int, *, rng: Seed = None) -> Array:
    """Apply a quantile function to uniforms.

    Examples
    --------
    >>> bool(inversion(np.sqrt, 1000, rng=1).max() < 1)
    True
    """
    arguments.function("ppf", ppf, "u")
    u = draw_uniforms(rng, size)
    return checked_result("ppf", ppf(u), u.size)


def uniform(low: float, high: float, size: int, *, rng: Seed = None) -> Array:
    """The uniform distribution, as low + (high − low)·U.

    Examples
    --------
    >>> uniform(10, 20, 3, rng=1).round(2)
    array([15.12, 19.5 , 11.44])
    """
    low, high = arguments.ordered(low, high)
    return inversion(lambda u: low + (high - low) * u, size, rng=rng)


def exponential(rate: float, size: int, *, rng: Seed = None) -> Array:
    """The exponential distribution of mean 1/`rate`, as −ln(1 − U)/rate.

    Examples
    --------
    >>> exponential(2.0, 10_000, rng=1).mean().round(1).item()  # 1/rate
    0.5
    """
    rate = arguments.positive("rate", rate)
    return inversion(lambda u: -np.log1p(-u) / rate, size, rng=rng)


def numerical_inversion(
    cdf: Callable[[Array], Any],
    size: int,
    *,
    bounds: tuple[float, float] = (-math.inf, math.inf),
    rng: Seed = None,
) -> Array:
    """The smallest x with cdf(x) ≥ U, to the last bit, by bisection: about 64 calls of `cdf`.

    `cdf` must take arrays. It may have jumps and flat parts. It is called only within `bounds`,
    which must hold the distribution's support.

    Examples
    --------
    >>> x = numerical_inversion(lambda x: x**2, 5, bounds=(0, 1), rng=1)
    >>> np.allclose(x, inversion(np.sqrt, 5, rng=1))
    True
    """
    arguments.function("cdf", cdf, "x")
    u = draw_uniforms(rng, size)

    def checked_cdf(x: Array) -> Array:
        with np.errstate(all="ignore"):
            return checked_result("cdf", cdf(x), x.size)

    ends = _bracket(checked_cdf, bounds, u.min(initial=0.5), u.max(initial=0.5))
    # Halving the floats' ranks, not their values, is as quick for 1e-300 as for 1.
    low, high = (np.full(u.size, end) for end in _ranks(ends.view(np.int64)) - np.array([1, 0]))
    while (low + 1 < high).any():
        middle = np.maximum((low >> 1) + (high >> 1) + (low & high & 1), low + 1)
        reached = checked_cdf(_ranks(middle).view(float)) >= u
        low = np.where(reached, np.minimum(low, middle - 1), middle)
        high = np.where(reached, middle, high)
    return np.asarray(_ranks(high).view(float))


def _ranks(bits: Any) -> Any:
    """Turn floats' bits into integers that are in the floats' order, or turn those back."""
    return bits ^ (bits >> 63 & 2**63 - 1)


def _bracket(
    cdf: Callable[[Array], Array], bounds: tuple[float, float], least: float, most: float
) -> Array:
    """Finite ends that hold every quantile from `least` to `most`."""
    low, high = arguments.bounds(bounds)
    anchor = min(max(0.0, low), high)
    for power in range(0, 1000, 4):
        ends = np.array([low, high], dtype=float)
        ends = np.where(np.isfinite(ends), ends, [anchor - 2.0**power, anchor + 2.0**power])
        values = cdf(np.linspace(ends[0], ends[1], 65))
        if values.min() < -1e-9 or values.max() > 1 + 1e-9 or np.diff(values).min() < -1e-9:
            raise ValueError(
                f"cdf must rise from 0 to 1, and does not between {ends[0]:g} and {ends[1]:g}. "
                "If its formula holds only on the support, give that as bounds."
            )
        if math.isfinite(high) and values[-1] < 1 - 1e-9:
            raise ValueError(
                f"cdf must reach 1 within bounds, but cdf({high:g}) is {values[-1]:g}."
            )
        is_low_enough = values[0] < least or math.isfinite(low)
        if is_low_enough and (values[-1] >= most or math.isfinite(high)):
            return ends
    raise ValueError(f"cdf must go from 0 to 1, but goes from {values[0]:g} to {values[-1]:g}.")
