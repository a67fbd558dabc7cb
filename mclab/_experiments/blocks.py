"""Many draws, made a block (one call of the model) at a time, each with its own generator."""

import operator
from collections.abc import Callable, Iterator, Mapping
from functools import cache, reduce
from typing import Any, TypeVar

import numpy as np

from mclab._core import arguments
from mclab._core.types import Array
from mclab._experiments.progress import progress
from mclab._experiments.streams import Streams

# Small enough for the cache. Each block has its own stream, so this is part of every seeded result.
BLOCK = 2**15

S = TypeVar("S")


def blocks(
    job: Callable[[Any, int, int], S], n: int, streams: Streams, rows: int = BLOCK
) -> Iterator[S]:
    """Yield `job(rng, size, index)` for each block of `n` new draws, in order."""

    def run_block(rng: Any, index: int) -> tuple[S, int]:
        _keep_freed_blocks()
        size = min(rows, n - index * rows)
        return job(rng, size, index), size

    with progress(n, streams.forecast) as advance:
        for result, size in streams.map(run_block, (n + rows - 1) // rows):
            advance(size)
            yield result


def summarise(summary: Callable[[Any, int], S], n: int, streams: Streams) -> S:
    """Add up `summary(rng, size)` over the blocks of `n` new draws, in a fixed order."""
    return reduce(operator.add, blocks(lambda rng, size, _: summary(rng, size), n, streams))


def checked(result: Any, size: int, name: str = "draw(rng, size)") -> Array:
    """Return a model's `result` as `size` finite floats, or raise an error that says why not."""
    is_plain = type(result) is np.ndarray and result.dtype == float and result.shape == (size,)
    if is_plain and np.isfinite(result).all():
        return np.asarray(result)
    if isinstance(result, Mapping):
        raise TypeError(f"{name} gave a dict: for several outputs, use mclab.estimate_each.")
    values = arguments.flat_if_one_column(arguments.numbers(f"The result of {name}", result))
    if values.shape != (size,):
        got = f"shape {values.shape}" if values.ndim else "a single number"
        raise ValueError(
            f"{name} must return size values, but gave {got} for size={size}. For a model that "
            "gives one result a call, use mclab.replicate; for several outputs, estimate_each."
        )
    return values.astype(float, copy=False)


@cache
def _keep_freed_blocks() -> None:
    """Make glibc keep freed memory for the next block, by freeing one large array.

    Without this, every block's arrays are paged in afresh, which can double the time.
    """
    np.empty(2**21)
