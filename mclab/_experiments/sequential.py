"""Drawing until a precision is reached."""

import math
from dataclasses import dataclass

from mclab._core import arguments
from mclab._core.moments import RunningMoments
from mclab._core.results import Estimate
from mclab._core.types import Draw, Seed
from mclab._experiments.estimate import summarise
from mclab._experiments.progress import progress
from mclab._experiments.streams import Streams
from mclab.intervals import sample_size
from mclab.intervals._mean import mean_estimate, with_notes
from mclab.intervals._notes import varies


@dataclass(frozen=True, repr=False)
class SequentialEstimate(Estimate):
    """An `Estimate` whose n was chosen on the way.

    Attributes
    ----------
    converged : bool
        Whether the precision was reached. If not, the budget ran out, and a note says so.
    history : tuple of Estimate
        The estimate at each look, from the pilot to the last.
    """

    converged: bool
    history: tuple[Estimate, ...]


def estimate_until(
    draw: Draw,
    *,
    abs_tol: float | None = None,
    rel_tol: float | None = None,
    rule: str = "tp3",
    pilot: int = 100,
    fraction: float = 0.5,
    max_n: int = 10**8,
    level: float = 0.95,
    rng: Seed = None,
    workers: int = 1,
) -> SequentialEstimate:
    """Estimate an expectation, drawing until Student's interval is narrow enough.

    After a pilot, the rule forecasts the n′ that the precision needs, makes `fraction` of the
    n′ − n missing draws, and looks again. While the draws show no variation nothing can be
    forecast, so it doubles n instead: it never converges on a zero-width interval. Under
    `rel_tol`, it likewise no more than doubles n while the mean cannot be told from zero.

    Parameters
    ----------
    draw : callable
        `draw(rng, size)` returns `size` independent values.
    abs_tol, rel_tol : float, optional
        The half-width to reach, and that half-width as a share of the mean's size (the lab
        sheet's p). Give one or both; with both, meeting either is enough.
    rule : {"tp3"}
        The stopping rule.
    pilot : int
        The number of draws before the first look (n₀).
    fraction : float
        The caution factor f, above 0 and at most 1. A small one looks often and wastes little.
    max_n : int
        The budget of draws.
    level : float
        The confidence level.
    rng : seed or source of uniforms, optional
    workers : int
        The number of processes; -1 uses every core.

    Examples
    --------
    >>> result = estimate_until(lambda rng, size: rng.exponential(2.0, size), rel_tol=0.01, rng=1)
    >>> result.converged, result.interval.half_width <= 0.01 * result.value
    (True, True)
    """
    arguments.function("draw", draw, "rng", "size")
    if abs_tol is None and rel_tol is None:
        raise ValueError("Give a precision to reach: abs_tol (a half-width), rel_tol, or both.")
    absolute = 0.0 if abs_tol is None else arguments.positive("abs_tol", abs_tol)
    relative = 0.0 if rel_tol is None else arguments.positive("rel_tol", rel_tol)
    arguments.probability("rel_tol", relative)
    arguments.one_of("rule", rule, ("tp3",))
    pilot = arguments.whole("pilot", pilot, minimum=2)
    fraction = arguments.probability("fraction", arguments.positive("fraction", fraction))
    if (max_n := arguments.whole("max_n", max_n, minimum=2)) < pilot:
        raise ValueError(f"max_n must be at least pilot, which is {pilot}, not {max_n}.")
    level = arguments.confidence_level(level)
    streams = Streams(rng, workers)

    moments, history, batch = RunningMoments(), [], pilot
    while batch:
        with progress(batch) as advance:
            moments += summarise(draw, batch, streams, advance, RunningMoments._of_checked)
        history.append(last := mean_estimate(moments, level))
        target = max(absolute, relative * abs(moments.mean))
        if converged := varies(moments) and last.interval.half_width <= target:
            break
        batch = min(_next_batch(moments, target, fraction, level), max_n - moments.n)
        if target > absolute and 0 in last.interval:  # a mean near 0 by chance forecasts any n
            batch = min(batch, moments.n)

    interval = with_notes(last.interval, *streams.notes)
    if not converged:
        interval = with_notes(interval, _budget_note(last, moments, target, absolute))
    return SequentialEstimate(
        last.value, last.std_error, last.n, last.variance, interval, converged, tuple(history)
    )


def _next_batch(moments: RunningMoments, target: float, fraction: float, level: float) -> int:
    if not _can_forecast(moments, target):
        return moments.n
    missing = sample_size(moments.std, target, level=level) - moments.n
    return max(1, math.ceil(fraction * missing))


def _can_forecast(moments: RunningMoments, target: float) -> bool:
    # A mean that is zero but for rounding would forecast an absurd n.
    return varies(moments) and target > 1e-15 * moments.std


def _budget_note(last: Estimate, moments: RunningMoments, target: float, absolute: float) -> str:
    opening = f"The budget of max_n = {last.n:,} draws ran out before the precision was reached."
    if varies(moments) and not absolute and 0 in last.interval:
        return (
            f"{opening} The mean cannot be told from zero, and no relative precision is possible "
            "at zero: give abs_tol."
        )
    if not varies(moments):
        return f"{opening} Raise max_n if the draws can vary."
    if not _can_forecast(moments, target):
        return f"{opening} That precision is out of all reach: ask for less."
    needed = sample_size(moments.std, target, level=last.interval.level)
    return f"{opening} It needs about {float(f'{needed:.2g}'):,.12g}: raise max_n, or ask for less."
