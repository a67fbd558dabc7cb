"""The mean of many draws, in constant memory."""

from __future__ import annotations

import html
from collections.abc import Callable, Mapping
from typing import Any

from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.moments import moments_of
from mclab._core.results import Estimate
from mclab._core.spelling import Printable
from mclab._core.types import Array, Draw, Seed
from mclab._experiments.blocks import checked, summarise
from mclab._experiments.streams import Streams
from mclab._experiments.tally import Tally, draw_into
from mclab.intervals.student import mean_estimate


def estimate(
    draw: Draw,
    n: int,
    *,
    level: float = 0.95,
    method: str = "t",
    rng: Seed = None,
    workers: int = 1,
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
    method : {"t", "hall"}
        Student's interval, or that interval corrected for skewness, as in `intervals.mean`.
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
    return _estimates(one_output(draw), n, level, method, rng, workers)[None]


class Estimates(Printable, dict[str, Estimate]):
    """Estimates by name, shown one under another."""

    def __repr__(self) -> str:
        return "\n".join(f"{name}: {each!r}" for name, each in self.items())

    def _repr_html_(self) -> str:
        return "".join(
            f'<div class="tex2jax_ignore">{html.escape(str(name))}</div>{each._repr_html_()}'
            for name, each in self.items()
        )


def estimate_each(
    draw: Callable[[Any, int], Mapping[str, ArrayLike]],
    n: int,
    *,
    level: float = 0.95,
    method: str = "t",
    rng: Seed = None,
    workers: int = 1,
) -> dict[str, Estimate]:
    """Estimate several outputs of one model, from the same `n` draws.

    Each interval has its own level: to hold for k outputs at once, ask for 1 − 0.05/k. To compare
    two outputs, return their difference as a third.

    Parameters
    ----------
    draw : callable
        `draw(rng, size)` returns a dict of arrays, or a data frame, with `size` values in each.
    n, level, method, rng, workers
        As for `estimate`, which gives the same result for any one output.

    Examples
    --------
    >>> def draw(rng, size):
    ...     wait = rng.exponential(2.0, size)
    ...     return {"wait": wait, "late": wait > 3}
    >>> estimate_each(draw, 10_000, rng=1)
    wait: 2.003 ± 0.039 (95 %, n = 10,000)
    late: 0.2235 ± 0.0082 (95 %, n = 10,000)
    """
    arguments.function("draw", draw, "rng", "size")

    def checked_outputs(rng: Any, size: int) -> dict[str, Array]:
        result = draw(rng, size)
        if not hasattr(result, "items") or not (named := dict(result.items())):
            raise TypeError(
                "draw(rng, size) must return a dict from names to arrays, not "
                f"{arguments.shown(result)}. For one output, use mclab.estimate."
            )
        if len(named) < len(list(result.items())):
            raise ValueError(f"draw(rng, size) gave two outputs of one name, among {list(named)}.")
        return {name: checked(x, size, f"draw(rng, size)[{name!r}]") for name, x in named.items()}

    return Estimates(_estimates(checked_outputs, n, level, method, rng, workers))


def one_output(draw: Draw) -> Callable[[Any, int], dict[None, Array]]:
    """Wrap `draw` so that it returns its checked values in a dict, under the key None."""
    return lambda rng, size: {None: checked(draw(rng, size), size)}


def _estimates(
    outputs: Callable[[Any, int], Mapping[Any, Array]],
    n: int,
    level: float,
    method: str,
    rng: Seed,
    workers: int,
) -> dict[Any, Estimate]:
    """Estimate the mean of each named output from `n` draws, with notes on dependence."""
    n, level = arguments.whole("n", n, minimum=2), arguments.confidence_level(level)
    method = arguments.one_of("method", method, ("t", "hall"))
    tallies: dict[Any, Tally] = {}
    streams = Streams(rng, workers)
    draw_into(tallies, outputs, n, streams)
    return {
        name: mean_estimate(tally.moments, level, *(streams.notes or tally.notes()), method=method)
        for name, tally in tallies.items()
    }


def mean_of(draw: Draw, n: int, level: float, rng: Seed, workers: int) -> Estimate:
    """Estimate the mean of `n` of mclab's own draws, which need no test of independence."""
    n, level = arguments.whole("n", n, minimum=2), arguments.confidence_level(level)
    streams = Streams(rng, workers)
    moments = summarise(lambda rng, size: moments_of(checked(draw(rng, size), size)), n, streams)
    return mean_estimate(moments, level, *streams.notes)
