"""Working out how the draws `x` were made, from the uniform numbers `u` that went into them."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from mclab._core.types import Array

ROUNDING = 1e-5  # wide enough for 32-bit floats


def joined(uniforms: list[Array]) -> Array:
    """Return the uniforms of all the calls to `rng` as one array."""
    return np.concatenate([np.empty(0), *uniforms])


def matching_indices(u: Array, levels: Array) -> Any:
    """Return the index in `u` of each of the `levels`, or None if one is not in `u`."""
    if u.size < 2:
        return None
    order = np.argsort(u)
    above = np.searchsorted(u[order], levels).clip(1, u.size - 1)
    places = order[above - (levels - u[order[above - 1]] < u[order[above]] - levels)]
    return places if np.abs(u[places] - levels).max() <= ROUNDING else None


def is_inverse(u: Array, x: Array, law: Any) -> bool:
    """Whether each draw is the quantile of `law` at one of the uniforms, or at 1 minus it."""
    return matching_indices(np.concatenate([u, 1 - u]), law.cdf(x)) is not None


def is_discrete_inverse(u: Array, x: Array, law: Any) -> bool:
    """Whether each value is about as frequent in `x` as inversion of `u` would make it."""
    values, counts = np.unique(x.round(9), return_counts=True)
    asked = (np.searchsorted(np.sort(v), law.cdf(values)) for v in (u, 1 - u))
    return any(np.abs(each - counts.cumsum()).max() <= abs(u.size - x.size) for each in asked)


def candidate_uniforms(uniforms: list[Array], size: int) -> Iterator[Array]:
    """Yield each array of `size` uniforms that may have made the draws, leaving out a pilot run."""
    u = joined(uniforms)
    if u.size >= size:
        for points in (u[:size], u[-size:], *(each for each in uniforms if each.size == size)):
            yield from (points, 1 - points)


def acceptance_scale(uniforms: list[Array], places: Any, chances: Array) -> float:
    """Return the factor by which a rejection test's chances exceed `chances`; large if unknown.

    `places` are those of the accepted proposals among the uniforms. Each was tested against the
    uniform beside it, or at its place in the next batch or in the other half of its own. Only for
    the true partners is the ratio to the chance bounded, and its bound is the factor.
    """
    u, sizes = joined(uniforms), np.array([batch.size for batch in uniforms])
    size = np.repeat(sizes, sizes)[places]
    partners = (u[(places + way * lag) % u.size] for lag in (1, size, size // 2) for way in (1, -1))
    return min(float(np.max(v / chances)) for each in partners for v in (each, 1 - each))
