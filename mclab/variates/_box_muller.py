"""Normal variables from pairs of uniforms."""

from __future__ import annotations

import numpy as np

from mclab._core.types import Array, Seed
from mclab.variates._arguments import checked_size, draw_uniforms


def box_muller(size: int, *, rng: Seed = None) -> Array:
    """Standard normal draws: the two coordinates of a point at radius √(−2 ln U) and angle 2πV.

    Examples
    --------
    >>> round(float(box_muller(100_000, rng=1).std()), 1)
    1.0
    """
    size = checked_size(size)
    u, v = draw_uniforms(rng, (size + 1) // 2 * 2).reshape(-1, 2).T
    radius, angle = np.sqrt(-2 * np.log(u)), 2 * np.pi * v
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle)]).ravel()[:size]
