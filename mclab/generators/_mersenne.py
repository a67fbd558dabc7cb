"""The Mersenne Twister."""

from collections.abc import Iterable

import numpy as np

from mclab.generators._base import IntegerGenerator, Integers, int_below, seed_words

WORDS = 624
LONGEST_JUMP = 10**11


class MT19937(IntegerGenerator):
    """Matsumoto and Nishimura's twisted GFSR, of period 2¹⁹⁹³⁷ − 1, with its reference seeding.

    NumPy runs the recurrence. A uniform is one output over 2³². The state is too large for a matrix
    power, so `jump(k)` runs all k steps, at a few seconds for 10⁹, and refuses more than 10¹¹.

    Examples
    --------
    >>> MT19937(5489).raw(1).tolist()
    [3499211612]
    """

    _divisor = 2**32

    def __init__(self, seed: int = 5489) -> None:
        key = [int_below("seed", seed, 2**32)]
        for i in range(1, WORDS):
            key.append((1812433253 * (key[-1] ^ key[-1] >> 30) + i) % 2**32)
        self._engine = np.random.MT19937(0)
        words = np.array(key, dtype=np.uint32)
        self._engine.state = {"bit_generator": "MT19937", "state": {"key": words, "pos": WORDS}}

    def _next_outputs(self, n: int) -> Integers:
        return self._engine.random_raw(n)

    def _skip_outputs(self, k: int) -> None:
        if k > LONGEST_JUMP:
            raise ValueError(
                f"k must be at most 10**11, not {k}: MT19937 jumps by running every step. "
                "MRG32k3a and WELL512a jump any distance."
            )
        for start in range(0, k, 2**22):  # in pieces, so that Ctrl-C is heard
            self._engine.random_raw(min(2**22, k - start), output=False)


def state_words(seed: int | Iterable[int], count: int) -> list[int]:
    """A state of `count` 32-bit words: as given, or drawn from one integer."""
    if isinstance(seed, Iterable):
        return seed_words(seed, count, 2**32)
    return list(MT19937(seed).raw(count).tolist())
