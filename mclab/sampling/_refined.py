"""Refined descriptive sampling. A block is the p midpoints (i − ½)/p, shuffled, for a prime p."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from mclab._core import arguments
from mclab._core.primes import is_prime
from mclab._core.seeds import as_generator, root_seed, stream
from mclab._core.types import Seed


class RefinedDescriptive:
    """Tari and Dahmani's source of uniforms: descriptive blocks of random prime size, on demand.

    Each input is served the shuffled midpoints of one block after another, so the run's length need
    not be known. Give it as `rng` to a model that draws an array whose last axis is its inputs, or
    give `source.inputs[i]` to each input. A full block of size p still has a bias, such as
    −1/(12p²) for E[U²].

    Two things are this package's own choices. The sizes are drawn uniformly from the primes in a
    range, and are the same for all the inputs. And a run may end within a block: it has then used a
    random part of that block, and a later call carries on with the rest.

    Parameters
    ----------
    d : int
        The number of inputs.
    primes : (int, int)
        The smallest and the largest size allowed, at most 100,000.
    rng : seed, optional

    Examples
    --------
    >>> from mclab.models import system_lifetime
    >>> system_lifetime(RefinedDescriptive(3, rng=1), 1000).shape
    (1000,)
    """

    def __init__(self, d: int = 1, *, primes: tuple[int, int] = (7, 199), rng: Seed = None) -> None:
        low, high = (arguments.whole("Each end of primes", end, minimum=2) for end in primes)
        sizes = _primes_between(low, min(high, 100_000))
        if not sizes or high > 100_000:
            raise ValueError(f"primes must be a range up to 100,000 that holds one, not {primes}.")
        root = root_seed(as_generator(rng))
        self.inputs = tuple(
            _Input(sizes, stream(root, 0), stream(root, 1 + i))
            for i in range(arguments.whole("d", d, minimum=1))
        )

    def random(self, size: int | Sequence[int] | None = None) -> Any:
        """The next values. With several inputs, the last axis of `size` must be their number."""
        if len(self.inputs) == 1:
            return self.inputs[0].random(size)
        shape = arguments.shape(size)
        if shape[-1:] != [len(self.inputs)]:
            raise ValueError(
                f"size must end with the number of inputs, {len(self.inputs)}, not {size}. "
                "For one input at a time, use .inputs[i].random(size)."
            )
        return np.stack([each.random(shape[:-1]) for each in self.inputs], axis=-1)


@lru_cache(maxsize=8)  # a study makes a new source for each replication
def _primes_between(low: int, high: int) -> tuple[int, ...]:
    return tuple(filter(is_prime, range(low, high + 1)))


class _Input:
    """The source of uniforms for one input: the shuffled midpoints of block after block."""

    def __init__(
        self, primes: tuple[int, ...], sizes: np.random.Generator, orders: np.random.Generator
    ) -> None:
        self._primes, self._sizes, self._orders = primes, sizes, orders
        self._ready = np.empty(0)

    def random(self, size: int | Sequence[int] | None = None) -> Any:
        shape = arguments.shape(size)
        count = math.prod(shape)
        blocks, held = [self._ready], self._ready.size
        while held < count:
            p = self._primes[self._sizes.integers(len(self._primes))]
            blocks.append((self._orders.permutation(p) + 0.5) / p)
            held += p
        values, self._ready = np.split(np.concatenate(blocks), [count])
        return float(values[0]) if size is None else values.reshape(shape)
