"""Multiple recursive generators, with coefficients a and modulus m, and their combination."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, Self

import numpy as np

from mclab._core import arguments
from mclab._core.types import Array
from mclab.generators._base import (
    IntegerGenerator,
    Integers,
    constant_output_error,
    int_below,
    seed_words,
)
from mclab.generators._lcg import LCG

BLOCK = 2**13
FEWEST_FOR_TABLE = 16
HIGHEST_FAST_ORDER = 16  # 2 × 16 products below 2⁴⁸ still sum exactly in a float


class MRG(IntegerGenerator):
    """The recurrence xₖ = (a₁·xₖ₋₁ + … + aₚ·xₖ₋ₚ) mod m, whose period can reach mᵖ − 1.

    `jump(k)` takes O(p³ log k) time. It is vectorised for m up to 2³² and p up to 16.

    Parameters
    ----------
    coefficients : list of int
        a₁, …, aₚ, which may be negative.
    m : int
        The modulus, at most 2⁶³.
    seed : int or list of int
        The first p states, oldest first; one integer stands for all of them.

    Examples
    --------
    >>> MRG([1, 1], 10, seed=[0, 1]).raw(8).tolist()
    [1, 2, 3, 5, 8, 3, 1, 4]
    """

    _block = BLOCK

    def __init__(self, coefficients: Sequence[int], m: int, seed: int | Iterable[int] = 1) -> None:
        self._divisor = m = int_below("m", m, 2**63 + 1, minimum=2)
        self._a = tuple(
            arguments.whole("Each coefficient", a, minimum=1 - m) % m for a in coefficients
        )
        if not any(self._a):
            raise ValueError(f"coefficients must not all be 0, as {list(coefficients)} are.")
        order = len(self._a)
        self._state = seed_words(seed if isinstance(seed, Iterable) else [seed] * order, order, m)
        if len(set(_next_terms(self._a, m, self._state, order + 1))) == 1:
            raise constant_output_error(seed)

    def _next_outputs(self, n: int) -> Integers:
        m, order = self._divisor, len(self._a)
        if n < FEWEST_FOR_TABLE or m > 2**32 or order > HIGHEST_FAST_ORDER:
            x = np.array(_next_terms(self._a, m, self._state, n), dtype=np.int64)
        else:
            halves = [s & 0xFFFF for s in self._state] + [s >> 16 for s in self._state]
            x = (np.array(halves, dtype=float) @ _output_matrix(self._a, m)[:, :n]).astype(np.int64)
            x -= x // m * m
        self._state = [*self._state, *x[-order:].tolist()][-order:]
        return x

    def _skip_outputs(self, k: int) -> None:
        m, state = self._divisor, np.array(self._state, dtype=object)
        power: Any = np.eye(len(self._a), k=1, dtype=int).astype(object)
        power[-1] = self._a[::-1]
        while k:
            if k & 1:
                state = power @ state % m
            power, k = power @ power % m, k >> 1
        self._state = state.tolist()


def _next_terms(a: tuple[int, ...], m: int, state: list[int], n: int) -> list[int]:
    x = list(state)
    for _ in range(n):
        x.append(sum(a_i * x[-i] for i, a_i in enumerate(a, start=1)) % m)
    return x[len(state) :]


@lru_cache(maxsize=16)
def _output_matrix(a: tuple[int, ...], m: int) -> Array:
    """Return the matrix that gives many outputs at once from the state's low and high 16 bits."""
    units = np.eye(len(a), dtype=int).tolist()
    low = np.array([_next_terms(a, m, unit, BLOCK) for unit in units], dtype=np.int64)
    return np.vstack([low, (low << 16) % m]).astype(float)


class Combined(IntegerGenerator):
    """The difference of two generators modulo m, with m in place of 0; a uniform is z/(m + 1).

    The period is the least common multiple of the two, at best. The generators are copied.

    Parameters
    ----------
    first, second : LCG or MRG
    modulus : int, optional
        By default, that of `first`.

    Examples
    --------
    L'Ecuyer's generator of 1988:

    >>> pair = LCG(40014, 0, 2147483563), LCG(40692, 0, 2147483399)
    >>> Combined(*pair, modulus=2147483562).jump(9_999).raw(1).tolist()
    [2060321752]
    """

    _block = BLOCK

    def __init__(self, first: LCG | MRG, second: LCG | MRG, *, modulus: int | None = None) -> None:
        for part in (first, second):
            if not isinstance(part, LCG | MRG) or part._divisor > 2**62:
                raise TypeError(
                    f"Combined takes an LCG or an MRG of modulus up to 2**62, not {part!r}."
                )
        self._parts = copy.copy(first), copy.copy(second)
        own = first._m if isinstance(first, LCG) else first._divisor
        self._m = own if modulus is None else int_below("modulus", modulus, 2**62 + 1, minimum=2)
        self._divisor = self._m + 1
        if len(set(copy.deepcopy(self)._next_outputs(FEWEST_FOR_TABLE - 1).tolist())) == 1:
            raise ValueError("These two generators cancel, and give a constant stream.")

    def _next_outputs(self, n: int) -> Integers:
        z = np.subtract(
            *(part._next_outputs(n) for part in self._parts), dtype=np.int64, casting="unsafe"
        )
        z -= (z - 1) // self._m * self._m
        return np.asarray(z)

    def _skip_outputs(self, k: int) -> None:
        for part in self._parts:
            part._skip_outputs(k)


class MRG32k3a(Combined):
    """L'Ecuyer's combination of two recurrences of order 3, whose period is near 2¹⁹¹.

    Parameters
    ----------
    seed : int or list of six ints
        Each recurrence's three states, oldest first; one integer stands for all six.

    Examples
    --------
    >>> MRG32k3a(12345).raw(3).tolist()
    [545508589, 1368065410, 1327943761]
    >>> MRG32k3a(12345).stream(1).state[:3]
    (3692455944, 1366884236, 2968912127)
    """

    def __init__(self, seed: int | Iterable[int] = 12345) -> None:
        words = seed_words(seed if isinstance(seed, Iterable) else [seed] * 6, 6, 2**32)
        self._start = words
        super().__init__(
            MRG([0, 1403580, -810728], 2**32 - 209, words[:3]),
            MRG([527612, 0, -1370589], 2**32 - 22853, words[3:]),
        )

    @property
    def state(self) -> tuple[int, ...]:
        """The six numbers that, as a seed, would carry on from here."""
        return tuple(word for part in self._parts for word in np.ravel(part._state).tolist())

    def stream(self, index: int) -> Self:
        """A new generator that starts `index` × 2¹²⁷ steps after this one's seed."""
        return self._generator_after(int_below("index", index, 2**63) << 127)

    def substream(self, index: int) -> Self:
        """A new generator that starts `index` × 2⁷⁶ steps after this one's seed."""
        return self._generator_after(int_below("index", index, 2**51) << 76)

    def _generator_after(self, steps: int) -> Self:
        return type(self)(type(self)(self._start).jump(steps).state)

    def _to_uniforms(self, integers: Integers, out: Array) -> None:
        np.multiply(integers, 1 / self._divisor, out=out)  # as published; dividing rounds otherwise
