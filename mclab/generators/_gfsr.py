"""The generalised feedback shift register."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from mclab.generators._base import IntegerGenerator, Integers, constant_output_error, int_below
from mclab.generators._mersenne import state_words


class GFSR(IntegerGenerator):
    """Lewis and Payne's x[k] = x[k−p] xor x[k−q], on 32-bit words: 32 shift registers side by side.

    `jump(k)` takes O(log k) time.

    Parameters
    ----------
    seed : int or list of int
        The first p words, oldest first; or one integer, from which MT19937 draws them.
    lags : (int, int)
        p and q, with p > q. The default is Kirkpatrick and Stoll's R250.

    Examples
    --------
    >>> GFSR([1, 2, 4], lags=(3, 1)).raw(7).tolist()
    [5, 7, 3, 6, 1, 2, 4]
    """

    _divisor = 2**32

    def __init__(
        self, seed: int | Iterable[int] = 1, *, lags: tuple[int, int] = (250, 103)
    ) -> None:
        self._p = int_below("The first lag", lags[0], 20_000, minimum=2)
        self._q = int_below("The second lag", lags[1], self._p, minimum=1)
        self._state = np.array(state_words(seed, self._p), dtype=np.uint32)
        if not self._state.any():
            raise constant_output_error(seed)

    def _next_outputs(self, n: int) -> Integers:
        x = self._state_and_next_words(n)
        self._state = x[n:].copy()
        return x[self._p :]

    def _state_and_next_words(self, n: int) -> Integers:
        """Return the state, then n more words. Modulo 2, doubled lags give the same sequence."""
        x = np.concatenate([self._state, np.empty(n, dtype=np.uint32)])
        p, q, k = self._p, self._q, self._p
        while k < x.size:
            if k >= 2 * p:
                p, q = 2 * p, 2 * q
            end = min(k + q, x.size)
            x[k:end], k = x[k - p : end - p] ^ x[k - q : end - q], end
        return x

    def _skip_outputs(self, k: int) -> None:
        """Skip k outputs, by a power of t modulo the polynomial t^p + t^(p−q) + 1.

        If t^k is Σ t^i, then the state after k steps is the sum of the states after each i.
        """
        p, polynomial = self._p, 1
        for digit in bin(k)[2:]:
            polynomial = int("0".join(bin(polynomial)[2:]), 2) << int(digit)  # a square, times t
            while excess := polynomial >> p:
                polynomial ^= excess << p ^ excess << (p - self._q) ^ excess
        x, state = self._state_and_next_words(p), np.zeros(p, dtype=np.uint32)
        for i in range(p):
            if polynomial >> i & 1:
                state ^= x[i : i + p]
        self._state = state
