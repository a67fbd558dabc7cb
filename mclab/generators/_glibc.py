"""The rand() of the GNU C library."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from mclab.generators._base import IntegerGenerator, Integers, int_below

LONG_LAG, SHORT_LAG = 31, 3
BLOCK = 2048


class GlibcRand(IntegerGenerator):
    """Linux's `rand()` after `srand(seed)`, bit for bit.

    The recurrence is r[i] = (r[i-3] + r[i-31]) mod 2³², and an output is r[i] without its lowest
    bit. `random` gives `rand() / (RAND_MAX + 1.0)`, and `jump(k)` takes O(log k) time. The C
    libraries of Windows, macOS and Alpine Linux have other generators.

    Parameters
    ----------
    seed : int
        From 0 to 2³² − 1. As in C, the default is 1, and 0 gives the same stream as 1.

    Examples
    --------
    >>> GlibcRand(1).raw(3).tolist()
    [1804289383, 846930886, 1681692777]
    """

    _divisor = 2**31
    _block = BLOCK

    def __init__(self, seed: int = 1) -> None:
        first = int_below("seed", seed, 2**32) or 1
        signed = first - 2**32 if first >= 2**31 else first  # glibc reads the seed as an int32
        r = [first] + [signed * 16807**i % (2**31 - 1) for i in range(1, LONG_LAG)]
        self._state = np.array(r[SHORT_LAG:] + r[:SHORT_LAG], dtype=np.uint32)  # oldest first
        self._next_outputs(10 * LONG_LAG)  # srand() throws these away

    def _next_outputs(self, n: int) -> Integers:
        r = np.einsum("i,ij->j", self._state, _output_matrix()[:, LONG_LAG : LONG_LAG + n])
        self._state = np.concatenate([self._state, r[-LONG_LAG:]])[-LONG_LAG:]
        return np.asarray(r >> 1)

    def _skip_outputs(self, k: int) -> None:
        one_step = _output_matrix()[:, 1 : 1 + LONG_LAG]
        self._state = self._state @ np.linalg.matrix_power(one_step, k)


@cache
def _output_matrix() -> NDArray[np.uint32]:
    """Return the matrix that gives many later terms at once from the 31 words of the state."""
    r = np.eye(LONG_LAG, LONG_LAG + BLOCK, dtype=np.uint32)
    for i in range(LONG_LAG, LONG_LAG + BLOCK):
        r[:, i] = r[:, i - SHORT_LAG] + r[:, i - LONG_LAG]
    return r
