"""The lifetime of a small system."""

from __future__ import annotations

import numpy as np

from mclab._core import arguments
from mclab._core.seeds import as_uniforms
from mclab._core.types import Array, Seed


def system_lifetime(rng: Seed, size: int) -> Array:
    """`size` values of min(G₁, max(G₂, G₃)): one part, in series with two that back each other up.

    Each part's life is Weibull with shape ½ and scale 1, by inversion. The mean is 7/9, and the
    distribution is very skewed. The arguments are those of a `draw` for `mclab.estimate`.

    Examples
    --------
    >>> import mclab
    >>> 7 / 9 in mclab.estimate(system_lifetime, 100_000, rng=1).interval
    True
    """
    u = as_uniforms(rng).random((arguments.whole("size", size, minimum=0), 3))
    first, second, third = np.log1p(-u.T) ** 2
    return np.asarray(np.minimum(first, np.maximum(second, third)))
