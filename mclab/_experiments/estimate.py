"""The mean of many draws, in constant memory."""

import operator
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, reduce
from typing import Any, TypeVar

import numpy as np

from mclab._core import arguments
from mclab._core.moments import moments_of
from mclab._core.results import Estimate, with_notes
from mclab._core.types import Array, Draw, Seed
from mclab._experiments.progress import progress
from mclab._experiments.streams import Streams
from mclab.intervals.student import mean_estimate

# Small enough for the cache. Each block has its own stream, so this is part of every seeded result.
BLOCK = 2**15
COMPARED = 100  # values at the start of a block that did not use its stream

S = TypeVar("S")


def estimate(
    draw: Draw, n: int, *, level: float = 0.95, rng: Seed = None, workers: int = 1
) -> Estimate:
    """Estimate an expectation by the mean of `n` independent draws, with Student's interval.

    Parameters
    ----------
    draw : callable
        `draw(rng, size)` returns `size` independent values. It is asked for 32,768 at most at a
        time, and workers share these blocks: for a few slow runs, use `replicate`.
    n : int
        The number of draws, at least 2.
    level : float
        The confidence level.
    rng : seed or source of uniforms, optional
        The same seed gives the same bits for any number of workers.
    workers : int
        The number of processes; -1 uses every core.

    Examples
    --------
    >>> estimate(lambda rng, size: rng.exponential(2.0, size), 10_000, rng=1)
    2.003 ± 0.039 (95 %, n = 10,000)
    """
    arguments.function("draw", draw, "rng", "size")
    n = arguments.whole("n", n, minimum=2)
    level = arguments.confidence_level(level)
    streams = Streams(rng, workers)
    with progress(n) as advance:
        moments = summarise(draw, n, streams, advance, moments_of)
    result = mean_estimate(moments, level)
    return replace(result, interval=with_notes(result.interval, *streams.notes))


def summarise(
    draw: Draw,
    n: int,
    streams: Streams,
    advance: Callable[[int], None],
    summary: Callable[[Array], S],
) -> S:
    """Make `n` new draws, and add up their blocks' summaries in a fixed order."""

    def block(rng: Any, index: int) -> tuple[S, int, bytes]:
        _keep_freed_blocks()
        size, state = min(BLOCK, n - index * BLOCK), _state(rng)
        values = arguments.numbers("The result of draw(rng, size)", draw(rng, size))
        values = arguments.flat_if_one_column(values)
        if values.shape != (size,):
            got = f"shape {values.shape}" if values.ndim else "a single number"
            raise ValueError(
                f"draw(rng, size) must return size values, but gave {got} for size={size}. "
                "For a model that gives one result a call, use mclab.replicate."
            )
        head = values[:COMPARED]
        suspect = state and state == _state(rng) and size >= COMPARED and head.min() < head.max()
        return summary(values.astype(float, copy=False)), size, head.tobytes() if suspect else b""

    def summaries() -> Iterator[S]:
        for each, size, head in streams.map(block, -(-n // BLOCK)):
            streams.look_for_repeats(head)
            advance(size)
            yield each

    return reduce(operator.add, summaries())


def _state(rng: Any) -> Any:
    return rng.bit_generator.state["state"] if isinstance(rng, np.random.Generator) else None


@cache
def _keep_freed_blocks() -> None:
    """Once it has freed a large array, glibc stops returning small ones to the system.

    Without this, every block's arrays are paged in afresh, which can double the time.
    """
    np.empty(2**21)
