"""Uniform indices in bulk: drawing them is most of a bootstrap's time."""

from typing import Any

import numpy as np

from mclab._core.seeds import is_generator
from mclab._core.types import Uniforms


def indices(rng: Uniforms, n: int, rows: int) -> Any:
    """Draw `rows` rows of `n` independent indices below `n`."""
    if not is_generator(rng):
        return np.minimum((rng.random((rows, n)) * n).astype(np.intp), n - 1)
    if isinstance(rng.bit_generator, np.random.PCG64) and 1 < n < 2**31:
        return _lemire(rng, n, rows * n).reshape(rows, n)
    return rng.integers(n, size=(rows, n))


def _lemire(rng: np.random.Generator, n: int, count: int) -> Any:
    """Return the values of `rng.integers(n, size=count)`, by Lemire's method on whole arrays.

    A 32-bit word w gives ⌊wn/2³²⌋. A few words are rejected, to give each index as many as another.
    """
    parts = []
    while count:
        # NumPy splits each output in two, and keeps an unused half for its next call.
        if count == 1 or rng.bit_generator.state["has_uint32"]:
            part = rng.integers(n, size=1)
        else:
            words = rng.bit_generator.random_raw(count // 2).view(np.uint32)
            part = words.astype(np.int64)
            part *= n
            part >>= 32
            words *= np.uint32(n)  # this wraps, and leaves the remainders
            if words.min() < 2**32 % n:
                part = part[words >= 2**32 % n]
        parts.append(part)
        count -= part.size
    return parts[0] if len(parts) == 1 else np.concatenate(parts)
