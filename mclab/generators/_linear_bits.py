"""Fast outputs and skipping ahead, for any generator whose recurrence is linear modulo 2.

Such a generator's outputs are the exclusive or of those that each set bit of its state would give
alone. So its one-step recurrence, run once on all the one-bit states, tabulates everything.
"""

from abc import abstractmethod
from collections.abc import Hashable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from mclab.generators._base import IntegerGenerator, Integers, constant_output_error

FEWEST_FOR_TABLE = 32


class _Tables(NamedTuple):
    """The precomputed outputs and transition matrices of one recurrence."""

    outputs: Integers  # a row for each bit of the state
    powers: list[Integers]  # the transition matrix to the powers 1, 2, 4, …, as far as needed


class LinearBits(IntegerGenerator):
    """The base class of the generators that are linear modulo 2. Each defines one step."""

    _block = 2**12
    _divisor = 2**32
    _word_bits = 32
    _parameters: Hashable = ()
    _state: list[int]

    @abstractmethod
    def _next_state_and_output(self, state: list[Any]) -> tuple[list[Any], Any]:
        """The next state and the output. The words are Python integers, or arrays of them."""

    def _refuse_constant_output(self, seed: object) -> None:
        first = self._next_state_and_output(self._state)[0]
        if self._next_state_and_output(first)[0] == first:
            raise constant_output_error(seed)

    def _next_outputs(self, n: int) -> Integers:
        if n < FEWEST_FOR_TABLE:
            outputs = []
            for _ in range(n):
                self._state, output = self._next_state_and_output(self._state)
                outputs.append(output)
            return np.array(outputs, dtype=np.uint32)
        block = np.bitwise_xor.reduce(self._tables().outputs[self._bits(self._state), :n])
        self._skip_outputs(n)
        return np.asarray(block)

    def _skip_outputs(self, k: int) -> None:
        bits, powers = self._bits(self._state), self._tables().powers
        for place in range(k.bit_length()):
            if place == len(powers):
                square = powers[-1].astype(np.float32)  # exact, and BLAS is fast
                powers.append((square @ square).astype(np.int32) % 2 == 1)
            if k >> place & 1:
                bits = np.bitwise_xor.reduce(powers[place][bits])
        weights = 1 << np.arange(self._word_bits, dtype=np.uint64)
        self._state = (bits.reshape(-1, self._word_bits) * weights).sum(axis=1).tolist()

    def _bits(self, state: list[Any]) -> Integers:
        """Return the state's words as one row of bits, lowest first."""
        words = np.array(state, dtype=np.uint64).T[..., np.newaxis]
        bits = words >> np.arange(self._word_bits, dtype=np.uint64) & 1 == 1
        return np.asarray(bits.reshape(*bits.shape[:-2], -1))

    def _tables(self) -> _Tables:
        """Return the tables of this recurrence, which are built on first use."""
        known = _table_cache(type(self), self._parameters)
        if not known:
            one_bit = np.eye(len(self._state) * self._word_bits, dtype=np.uint64)
            weights = 1 << np.arange(self._word_bits, dtype=np.uint64)
            state = list((one_bit.reshape(len(one_bit), -1, self._word_bits) * weights).sum(2).T)
            matrix, outputs = self._bits(self._next_state_and_output(state)[0]), []
            for _ in range(self._block):
                state, output = self._next_state_and_output(state)
                outputs.append(output)
            known.append(_Tables(np.array(outputs, dtype=np.uint32).T.copy(), [matrix]))
        return known[0]


@lru_cache(maxsize=16)
def _table_cache(kind: type, parameters: Hashable) -> list[_Tables]:
    """Return the list, empty at first, that holds the tables for these parameters."""
    return []
