"""Linear congruential generators, with multiplier a, increment c and modulus m."""

import copy
from functools import lru_cache
from typing import Any

import numpy as np

from mclab._core import arguments
from mclab._core.types import Array
from mclab.generators._base import IntegerGenerator, Integers, constant_output_error, int_below

BLOCK = 2**15
LONGEST_TAIL = 64  # steps before any LCG is on its cycle: at most log₂ m


class LCG(IntegerGenerator):
    """The recurrence x ← (a·x + c) mod m. Its first output is the state after one step.

    `jump(k)` takes O(log k) time. A modulus above 2³² that is not a power of two needs Python's
    integers, and is about fifty times slower than the others.

    Parameters
    ----------
    a, c, m : int
        The multiplier, the increment and the modulus, which is at most 2⁶⁴.
    seed : int
        The first state, below `m`.
    avoid_zero : bool
        Map x to the uniform (x + 1)/(m + 1), in place of x/m.

    Examples
    --------
    >>> LCG(5, 3, 16, seed=7).raw(6).tolist()
    [6, 1, 8, 11, 10, 5]
    """

    _block = BLOCK

    def __init__(self, a: int, c: int, m: int, seed: int = 1, *, avoid_zero: bool = False) -> None:
        self._a, self._c, self._m = checked_lcg_parameters(a, c, m)
        self._state = int_below("seed", seed, self._m)
        self._offset = int(bool(avoid_zero))
        self._divisor = self._m + self._offset
        first = self._next_state(self._state)
        if self._next_state(first) == first:
            raise constant_output_error(seed)

    def _next_state(self, x: int) -> int:
        return (self._a * x + self._c) % self._m

    def _next_outputs(self, n: int) -> Integers:
        """Return the next n states at once, from a table: after j steps the state is Aⱼ·x + Cⱼ."""
        multipliers, increments = _coefficient_table(
            self._a, self._c, self._m, max(64, 1 << (n - 1).bit_length())
        )
        x: Integers = multipliers[:n] * self._state
        if self._c:
            x += increments[:n]
        if self._m.bit_count() == 1:
            x &= self._m - 1
        else:
            x -= x // self._m * self._m  # NumPy's // by a constant is much faster than its %
        self._state = int(x[-1])
        if x.dtype == object:
            return x.astype(np.uint64)
        return x.view(np.int32) if x.dtype == np.uint32 and self._m <= 2**31 else x

    def _skip_outputs(self, k: int) -> None:
        multiplier, increment = _k_step_coefficients(self._a, self._c, self._m, k)
        self._state = (multiplier * self._state + increment) % self._m

    def _to_uniforms(self, integers: Integers, out: Array) -> None:
        super()._to_uniforms(integers + 1.0 if self._offset else integers, out)

    def period(self, *, limit: int = 10**9) -> int:
        """The length of the cycle that the outputs end in, measured by running a copy round it."""
        limit = arguments.whole("limit", limit, minimum=1)
        runner = copy.copy(self).jump(LONGEST_TAIL)
        start, block = runner._state, min(self._m, BLOCK)
        for done in range(0, limit, block):
            back = runner._next_outputs(min(block, limit - done)) == start
            if back.any():
                return done + int(back.argmax()) + 1
        raise ValueError(f"The period is above limit={limit:,}: see generators.full_period.")

    def __repr__(self) -> str:
        return f"<LCG x ← ({self._a}·x + {self._c}) mod {self._m}>"


class RANDU(LCG):
    """IBM's x ← 65539·x mod 2³¹, whose triples lie on 15 planes. Its seed should be odd.

    Examples
    --------
    >>> RANDU(1).raw(3).tolist()
    [65539, 393225, 1769499]
    """

    def __init__(self, seed: int = 1) -> None:
        super().__init__(65539, 0, 2**31, seed)


class MINSTD(LCG):
    """Park and Miller's x ← 16807·x mod (2³¹ − 1). Their later multiplier is `a=48271`.

    Examples
    --------
    >>> MINSTD(1).raw(10_000)[-1].item()
    1043618065
    """

    def __init__(self, seed: int = 1, *, a: int = 16807) -> None:
        super().__init__(a, 0, 2**31 - 1, seed)


def checked_lcg_parameters(a: int, c: int, m: int) -> tuple[int, int, int]:
    m = int_below("m", m, 2**64 + 1, minimum=2)
    return int_below("a", a, m, minimum=1), int_below("c", c, m), m


def _k_step_coefficients(a: int, c: int, m: int, k: int) -> tuple[int, int]:
    """The multiplier aᵏ and the increment c·(aᵏ − 1)/(a − 1) of k steps in one."""
    geometric_sum = k if a == 1 else (pow(a, k, m * (a - 1)) - 1) // (a - 1)
    return pow(a, k, m), c * geometric_sum % m


@lru_cache(maxsize=32)
def _coefficient_table(a: int, c: int, m: int, length: int) -> tuple[Any, Any]:
    """The multiplier and the increment of j steps in one, for j = 1 to `length`."""
    kind: Any = np.uint64 if m <= 2**32 else object  # the narrowest whose overflow does no harm
    if m.bit_count() == 1:
        kind = np.uint32 if m <= 2**32 else np.uint64
    multipliers, increments = np.array([a], dtype=object), np.array([c], dtype=object)
    while multipliers.size < length:
        last_a, last_c = multipliers[-1], increments[-1]
        increments = np.append(increments, (multipliers * last_c + increments) % m)
        multipliers = np.append(multipliers, multipliers * last_a % m)
    return multipliers.astype(kind), increments.astype(kind)
