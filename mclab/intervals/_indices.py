"""Uniform indices in bulk: drawing them is most of a bootstrap's time."""

from typing import Any

import numpy as np

from mclab._core.types import Uniforms


def indices(rng: Uniforms, n: int, rows: int) -> Any:
    """`rows` rows of `n` independent indices below `n`."""
    if not isinstance(rng, np.random.Generator):
        return np.minimum((rng.random((rows, n)) * n).astype(np.intp), n - 1)
    if isinstance(rng.bit_generator, np.random.PCG64) and 1 < n < 2**31:
        return _lemire(rng, n, rows * n).reshape(rows, n)
    return rng.integers(n, size=(rows, n))


def _lemire(rng: np.random.Generator, n: int, count: int) -> Any:
    """The values of `rng.integers(n, size=count)`, by its method, but on whole arrays.

    A 32-bit word w gives ⌊wn/2³²⌋. A few words are rejected, to give each index as many as another.
    """
    found, done = np.empty(count, dtype=np.int64), 0
    while done < count:
        # NumPy splits each output in two, and keeps an unused half for its next call.
        if count - done == 1 or rng.bit_generator.state["has_uint32"]:
            found[done], done = rng.integers(n), done + 1
            continue
        words = rng.bit_generator.random_raw((count - done) // 2).view(np.uint32)
        part = found[done : done + words.size]
        part[:] = words
        part *= n
        part >>= 32
        words *= np.uint32(n)  # this wraps, and leaves the remainders
        if words.min() < 2**32 % n:
            part = part[words >= 2**32 % n]
            found[done : done + part.size] = part
        done += part.size
    return found
