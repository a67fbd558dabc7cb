"""The mean of many draws, in constant memory."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from mclab._core import arguments
from mclab._core.moments import RunningMoments
from mclab._core.results import Estimate
from mclab._core.types import Draw, Seed
from mclab._experiments.progress import progress
from mclab._experiments.streams import Streams
from mclab.intervals._mean import mean_estimate

# Small enough for the cache. Each block has its own stream, so this is part of every seeded result.
BLOCK = 2**15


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
        return mean_estimate(summarise(draw, n, streams, advance), level)


def summarise(
    draw: Draw, n: int, streams: Streams, advance: Callable[[int], None]
) -> RunningMoments:
    """The moments of `n` new draws, merged block by block in a fixed order."""

    def block(rng: Any, index: int) -> RunningMoments:
        _keep_freed_blocks()
        size = min(BLOCK, n - index * BLOCK)
        values = arguments.numbers("The result of draw(rng, size)", draw(rng, size))
        if values.shape != (size,):
            got = f"shape {values.shape}" if values.ndim else "a single number"
            raise ValueError(
                f"draw(rng, size) must return size values, but gave {got} for size={size}. "
                "For a model that gives one result a call, use mclab.replicate."
            )
        return RunningMoments._of_checked(values.astype(float, copy=False))

    total = RunningMoments()
    for moments in streams.map(block, -(-n // BLOCK)):
        total += moments
        advance(moments.n)
    return total


@cache
def _keep_freed_blocks() -> None:
    """Once it has freed a large array, glibc stops returning small ones to the system.

    Without this, every block's arrays are paged in afresh, which can double the time.
    """
    np.empty(2**21)
