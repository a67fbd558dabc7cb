"""Random orders, from uniforms alone."""

import numpy as np

from mclab._core import arguments
from mclab._core.types import Array, Uniforms


def shuffled_ranks(n: int, d: int, rng: Uniforms) -> Array:
    """Return `d` columns, each the numbers 0 to n − 1 in its own random order."""
    shape = arguments.whole("n", n, minimum=1), arguments.whole("d", d, minimum=1)
    return np.argsort(rng.random(shape), axis=0, kind="stable").astype(float)
