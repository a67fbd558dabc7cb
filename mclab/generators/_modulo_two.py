"""Generators whose state is a vector of bits, and whose step is a matrix modulo 2.

For each of them `jump(k)` takes O(log k) time.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from mclab.generators._base import int_below
from mclab.generators._linear_bits import LinearBits
from mclab.generators._mersenne import state_words

WORD = 2**32 - 1


class LFSR(LinearBits):
    """A linear feedback shift register: each new bit is the exclusive or of some earlier ones.

    Parameters
    ----------
    taps : list of int
        How far back those bits are, up to 64. The largest is the register's length p, and the
        period of the bits is at most 2ᵖ − 1.
    seed : int
        The last p bits, with the newest as the lowest.
    bits : int
        How many successive bits make an output, the first as the highest; up to 32. This is
        Tausworthe's way of making a number.

    Examples
    --------
    >>> LFSR([3, 4], seed=0b0001, bits=1).raw(15).tolist()
    [0, 0, 1, 1, 0, 1, 0, 1, 1, 1, 1, 0, 0, 0, 1]
    """

    _block = 2**10  # its table is slow to build, one bit at a time

    def __init__(self, taps: Sequence[int], seed: int = 1, *, bits: int = 32) -> None:
        self._taps = tuple(int_below("Each tap", tap, 65, minimum=1) for tap in taps)
        if not 0 < len(set(self._taps)) == len(self._taps):
            raise ValueError(f"taps must be one or more different lags, not {list(taps)}.")
        self._word_bits, self._width = max(self._taps), int_below("bits", bits, 33, minimum=1)
        self._divisor, self._parameters = 2**self._width, (self._taps, self._width)
        self._state = [int_below("seed", seed, 2**self._word_bits)]
        self._refuse_constant_output(seed)

    def _next_state_and_output(self, state: list[Any]) -> tuple[list[Any], Any]:
        [register], output = state, 0
        for _ in range(self._width):
            bit = sum(register >> (tap - 1) & 1 for tap in self._taps) & 1
            register, output = (register << 1 | bit) & (2**self._word_bits - 1), output << 1 | bit
        return [register], output


class Xorshift32(LinearBits):
    """Marsaglia's three shifts of one word, with period 2³² − 1 for the default `shifts`.

    Examples
    --------
    >>> Xorshift32(2463534242).raw(2).tolist()
    [723471715, 2497366906]
    """

    def __init__(self, seed: int = 2463534242, *, shifts: Sequence[int] = (13, 17, 5)) -> None:
        self._shifts = tuple(int_below("Each shift", shift, 32, minimum=1) for shift in shifts)
        if len(self._shifts) != 3:
            raise ValueError(f"shifts must be three numbers, not {list(shifts)}.")
        self._parameters, self._state = self._shifts, [int_below("seed", seed, 2**32)]
        self._refuse_constant_output(seed)

    def _next_state_and_output(self, state: list[Any]) -> tuple[list[Any], Any]:
        [x], (a, b, c) = state, self._shifts
        x = x ^ (x << a & WORD)
        x = x ^ (x >> b)
        x = x ^ (x << c & WORD)
        return [x], x


class Taus88(LinearBits):
    """L'Ecuyer's exclusive or of three Tausworthe generators, with a period near 2⁸⁸.

    `seed` is the three words of state, at least 2, 8 and 16; or one integer, from which MT19937
    draws them.

    Examples
    --------
    >>> Taus88([69069, 475559465, 2801775573]).jump(10_005).raw(1).tolist()
    [2733957125]
    """

    _COMPONENTS = ((31, 13, 12), (29, 2, 4), (28, 3, 17))  # degree, middle term, step

    def __init__(self, seed: int | Iterable[int] = 1) -> None:
        self._state = state_words(seed, 3)
        if any(x < least for x, least in zip(self._state, (2, 8, 16), strict=True)):
            raise ValueError(
                f"seed={self._state} would leave a component constant: the three words must be "
                "at least 2, 8 and 16."
            )

    def _next_state_and_output(self, state: list[Any]) -> tuple[list[Any], Any]:
        x, y, z = (
            (word >> (32 - k) << (32 - k + s) & WORD) ^ ((word << q & WORD) ^ word) >> (k - s)
            for word, (k, q, s) in zip(state, self._COMPONENTS, strict=True)
        )
        return [x, y, z], x ^ y ^ z


class WELL512a(LinearBits):
    """Panneton, L'Ecuyer and Matsumoto's well equidistributed generator, of period 2⁵¹² − 1.

    `seed` is the sixteen words of state; or one integer, from which MT19937 draws them.
    """

    def __init__(self, seed: int | Iterable[int] = 1) -> None:
        self._state = state_words(seed, 16)
        self._refuse_constant_output(seed)

    def _next_state_and_output(self, state: list[Any]) -> tuple[list[Any], Any]:
        def xor_shifted(x: Any, shift: int, mask: int = WORD) -> Any:
            return x ^ (x << shift & mask)

        first, second = (
            xor_shifted(state[0], 16) ^ xor_shifted(state[13], 15),
            state[9] ^ state[9] >> 11,
        )
        middle = first ^ second
        new = xor_shifted(state[15], 2) ^ xor_shifted(first, 18) ^ (second << 28 & WORD)
        new = new ^ xor_shifted(middle, 5, 0xDA442D24)
        return [new, middle, *state[1:15]], new
