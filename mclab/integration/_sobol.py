"""Scrambled Sobol points. They are the same as SciPy's, but several times faster to set up."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from mclab._core.types import Array

DIGITS = 30  # a coordinate is held as a whole number with this many binary digits
PLACES = 2 ** np.arange(DIGITS, dtype=np.uint32)[::-1]  # the digits' values, from the first
RUN = 64  # each run of this many points is the first run XOR one unshifted point
FIRST_DIRECTIONS = 12  # which make 4,096 points; more are found when they are needed


class ScrambledSobol:
    """Sobol's sequence with random linear scrambling, which gives its points in turn.

    Each coordinate's digits are multiplied by a random triangular matrix, and random digits are
    added. Both are done modulo 2, where adding is XOR.
    """

    def __init__(self, d: int, rng: np.random.Generator) -> None:
        shift = rng.integers(2, size=(d, DIGITS), dtype=np.uint32) @ PLACES[::-1]
        columns = PLACES @ rng.integers(2, size=(d, DIGITS, DIGITS), dtype=np.uint32)
        self._columns = PLACES | columns % PLACES  # ones on the diagonal, and zeros above it
        self._directions, self._used = self._scrambled_directions(FIRST_DIRECTIONS), 0
        self._first_run = shift[:, None] ^ self._unshifted(range(RUN))

    def next(self, n: int) -> Array:
        """Return the next `n` points, one to a row, at the centres of the finest cells."""
        skipped = self._used % RUN
        starts = self._unshifted(range(self._used - skipped, self._used + n, RUN))
        runs = starts[:, :, None] ^ self._first_run[:, None, :]
        self._used += n
        points = runs.reshape(len(runs), -1)[:, skipped : skipped + n] + 0.5
        points *= 2.0**-DIGITS
        return np.asarray(points.T)

    def _unshifted(self, numbers: range) -> NDArray[np.uint32]:
        """Return these points as columns: each is the XOR of the directions in its Gray code."""
        codes = _gray_codes(numbers)
        if len(codes) > len(self._directions):
            self._directions = self._scrambled_directions(len(codes))
        return np.asarray(np.bitwise_xor.reduce(self._directions[: len(codes), :, None] * codes))

    def _scrambled_directions(self, count: int) -> NDArray[np.uint32]:
        digits = _digits_of_directions(len(self._columns), count)
        return np.asarray(np.bitwise_xor.reduce(digits * self._columns, axis=-1))


@lru_cache(maxsize=64)  # every replicate asks for the same ones
def _gray_codes(numbers: range) -> NDArray[np.uint32]:
    """Return the binary digits of each number's Gray code, from the last one."""
    i = np.array(numbers, dtype=np.uint32)
    places = np.arange(numbers[-1].bit_length(), dtype=np.uint32)[:, None, None]
    return np.asarray(((i ^ (i >> 1)) >> places) & 1)


@lru_cache(maxsize=16)
def _digits_of_directions(d: int, count: int) -> NDArray[np.bool_]:
    """Return the digits of the first directions. Direction k is SciPy's point 2^(k + 1) − 1."""
    from scipy.stats import qmc

    plain = qmc.Sobol(d, scramble=False).fast_forward(1)
    points = np.array([plain.fast_forward(2**k - 1).random(1)[0] for k in range(count)])
    return np.asarray((points * 2**DIGITS).astype(np.uint32)[..., None] & PLACES > 0)
