"""Drawing until a precision is reached."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from mclab._core import arguments
from mclab._core.coded_text import Notes
from mclab._core.moments import RunningMoments
from mclab._core.results import Estimate, with_notes
from mclab._core.types import Draw, Seed
from mclab._experiments import rules
from mclab._experiments.estimate import one_output
from mclab._experiments.rules import Goal
from mclab._experiments.streams import Streams
from mclab._experiments.tally import Tally, draw_into
from mclab._notes.budgets import draw_budget_notes, early_stop_notes, overlooked_remark
from mclab.intervals import sample_size
from mclab.intervals.student import mean_estimate

OCCURRENCES = 10  # of the rarest event in the pilot, on average: none occurs in 1 run of 22,000
SHORT_RUN = 100_000


@dataclass(frozen=True, repr=False)
class SequentialEstimate(Estimate):
    """An `Estimate` whose n was chosen on the way.

    Attributes
    ----------
    converged : bool
        Whether the precision was reached. If not, the budget ran out, and a note says so.
    history : tuple of Estimate
        The estimate at each look, from the pilot to the last.
    overlooked : float or None
        From `estimate_until`: the largest chance of an event that n draws miss with probability
        1 − level. At 95 % it is about 3/n. A short run prints it, unless `rarest` was given.
    """

    converged: bool
    history: tuple[Estimate, ...]
    overlooked: float | None = None
    _prints_overlooked: bool = False

    def _remark(self) -> str:
        return (
            overlooked_remark(self.overlooked)
            if self.overlooked and self._prints_overlooked
            else ""
        )


def estimate_until(
    draw: Draw,
    *,
    abs_tol: float | None = None,
    rel_tol: float | None = None,
    rule: str = "tp3",
    pilot: int = 100,
    rarest: float | None = None,
    fraction: float = 0.5,
    max_n: int = 10**8,
    level: float = 0.95,
    rng: Seed = None,
    workers: int = 1,
) -> SequentialEstimate:
    """Estimate an expectation, drawing until Student's interval is narrow enough.

    While the draws show no variation nothing can be forecast, so n doubles: no rule converges on a
    zero-width interval. Under `rel_tol`, n grows by steps while the mean cannot be told from zero.

    Parameters
    ----------
    draw : callable
        `draw(rng, size)` returns `size` independent values.
    abs_tol, rel_tol : float, optional
        The half-width to reach, and that half-width as a share of the mean's size (the lab
        sheet's p). Give one or both; with both, meeting either is enough.
    rule : {"tp3", "sequential", "two-stage"}
        "tp3" forecasts the n′ needed, makes `fraction` of the n′ − n missing draws, and looks
        again. "sequential" stops at the first n whose interval is narrow enough. "two-stage" is
        Stein's rule: the pilot alone fixes n and the half-width, and for normal draws under
        `abs_tol` the coverage is then exact.
    pilot : int
        The number of draws before the first look (n₀). A stop soon after a small pilot gets a note.
    rarest : float, optional
        The chance, in one draw, of the rarest event that matters, such as a large loss. No rule
        can allow for an event that has not occurred, so the pilot is raised to 10/rarest draws.
    fraction : float
        The caution factor f of "tp3", above 0 and at most 1. A small one looks often and wastes
        little.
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
    goal = Goal.checked(abs_tol, rel_tol, level)
    arguments.one_of("rule", rule, ("tp3", "sequential", "two-stage"))
    pilot = arguments.whole("pilot", pilot, minimum=2)
    fraction = arguments.probability("fraction", arguments.positive("fraction", fraction))
    if (max_n := arguments.whole("max_n", max_n, minimum=2)) < pilot:
        raise ValueError(f"max_n must be at least pilot, which is {pilot}, not {max_n}.")
    if rarest is not None:
        pilot = max(pilot, _draws_to_see(rarest, max_n))
    streams = Streams(rng, workers)

    tally, moments, history = Tally(), RunningMoments(), []

    def draw_and_record(batch: int) -> None:
        nonlocal moments
        if batch := min(batch, max_n - moments.n):
            draw_into({None: tally}, one_output(draw), batch, streams)
            moments = tally.moments
            history.append(mean_estimate(moments, goal.level))

    def final_estimate(converged: bool) -> SequentialEstimate:
        notes, early = streams.notes or tally.notes(), Notes()
        if not converged:
            notes += _budget_notes(moments, goal)
        elif not (notes or history[-1].notes) and rarest is None:
            early = early_stop_notes(moments, pilot)
        return replace(
            sequential_result(history, converged, notes + early),
            overlooked=-math.expm1(math.log(1 - goal.level) / moments.n),
            _prints_overlooked=rarest is None and moments.n < SHORT_RUN and not early,
        )

    draw_and_record(pilot)
    while moments.n < max_n and not goal.is_met(moments):
        streams.forecast.total = _likely_n(moments, goal, max_n)
        if not goal.can_forecast(moments):
            draw_and_record(moments.n)
        elif rule == "tp3":
            draw_and_record(rules.cautious_batch(moments, goal, fraction))
        elif rule == "sequential":
            draw_and_record(rules.sequential_batch(moments, goal, max_n))
        elif goal.has_unclear_mean(moments):
            draw_and_record(moments.n)
        else:
            first, wanted = moments, rules.second_stage_batch(moments, goal)
            draw_and_record(wanted)
            radius = goal.radius(first) * (first.n / moments.n) ** 0.5
            # Under rel_tol the mean may have shrunk. All the draws are then the next pilot.
            if moments.n == first.n + wanted and radius <= goal.tolerance(moments) * (1 + 1e-12):
                history[-1] = _with_steins_interval(history[-1], radius)
                return final_estimate(True)
    return final_estimate(goal.is_met(moments))


def _draws_to_see(rarest: float, max_n: int) -> int:
    """Return the size of a pilot that almost surely has an event of chance `rarest`."""
    needed = OCCURRENCES / arguments.probability("rarest", arguments.positive("rarest", rarest))
    if needed > max_n:
        raise ValueError(
            f"rarest={rarest:g} needs {needed:,.0f} draws, and max_n is {max_n:,}. Raise max_n, or "
            "estimate that event's part separately, by importance sampling."
        )
    return math.ceil(needed)


def _likely_n(moments: RunningMoments, goal: Goal, max_n: int) -> float:
    """Return the n that the goal seems to need, or `max_n` while that cannot be told."""
    if not goal.can_forecast(moments) or goal.has_unclear_mean(moments):
        return max_n
    return min(moments.n * min(goal.radius(moments) / goal.tolerance(moments), 1e100) ** 2, max_n)


def _with_steins_interval(last: Estimate, radius: float) -> Estimate:
    low, high = last.value - radius, last.value + radius
    return replace(last, interval=replace(last.interval, low=low, high=high, method="Stein"))


def sequential_result(history: list[Estimate], converged: bool, notes: Notes) -> SequentialEstimate:
    """Return the last estimate of `history` as a `SequentialEstimate`, with `notes` added."""
    last = history[-1]
    interval = with_notes(last.interval, *notes)
    return SequentialEstimate(
        last.value, last.std_error, last.n, last.variance, interval, converged, tuple(history)
    )


def _budget_notes(moments: RunningMoments, goal: Goal) -> Notes:
    """Return the note that the budget ran out, with the n needed if that can be forecast."""
    at_zero = not goal.absolute and abs(moments.mean) <= goal.radius(moments)
    if at_zero or not goal.can_forecast(moments):
        return draw_budget_notes(moments, at_zero, None)
    needed = sample_size(moments.std, goal.tolerance(moments), level=goal.level)
    return draw_budget_notes(moments, at_zero, needed)
