"""Stopping rules: how many draws to make before the next look."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from typing import Self

from mclab._core import arguments
from mclab._core.moments import RunningMoments, varies
from mclab._core.multipliers import student_multiplier
from mclab.intervals import sample_size


@dataclass(frozen=True)
class Goal:
    """A half-width to reach: the wider of `absolute`, and `relative` times the mean's size."""

    absolute: float
    relative: float
    level: float

    @classmethod
    def checked(cls, abs_tol: float | None, rel_tol: float | None, level: float) -> Self:
        if abs_tol is None and rel_tol is None:
            raise ValueError("Give a precision to reach: abs_tol (a half-width), rel_tol, or both.")
        absolute = 0.0 if abs_tol is None else arguments.positive("abs_tol", abs_tol)
        relative = 0.0 if rel_tol is None else arguments.positive("rel_tol", rel_tol)
        return cls(
            absolute, arguments.probability("rel_tol", relative), arguments.confidence_level(level)
        )

    def half_width(self, moments: RunningMoments) -> float:
        return max(self.absolute, self.relative * abs(moments.mean))

    def radius(self, moments: RunningMoments) -> float:
        return student_multiplier(self.level, moments.n) * moments.std_error

    def is_met(self, moments: RunningMoments) -> bool:
        return varies(moments) and self.radius(moments) <= self.half_width(moments)

    def can_forecast(self, moments: RunningMoments) -> bool:
        # A mean that is zero but for rounding would forecast an absurd n.
        return varies(moments) and self.half_width(moments) > 1e-15 * moments.std

    def hangs_on_an_unclear_mean(self, moments: RunningMoments) -> bool:
        """A mean that is near zero by chance can forecast any n."""
        return self.half_width(moments) > self.absolute and abs(moments.mean) <= self.radius(
            moments
        )


def cautious(moments: RunningMoments, goal: Goal, fraction: float) -> int:
    """A fraction of the draws that are forecast to be missing."""
    missing = sample_size(moments.std, goal.half_width(moments), level=goal.level) - moments.n
    batch = max(1, math.ceil(fraction * missing))
    return min(batch, moments.n) if goal.hangs_on_an_unclear_mean(moments) else batch


def until_a_stop_is_possible(moments: RunningMoments, goal: Goal, most: int) -> int:
    """For a look after every draw: the fewest further draws after which the goal could be met.

    The sum of squared deviations never falls, and moving the mean by δ with m draws adds at least
    δ²·n(n + m)/m to it. So all the looks before that can be skipped, and none is changed.
    """
    n, mean, absolute = moments.n, moments.mean / moments.std, goal.absolute / moments.std

    def could_stop(m: int) -> bool:
        allowed = (n + m) * (n + m - 1) / student_multiplier(goal.level, n + m) ** 2
        share, stiffness = allowed * goal.relative**2, n * (n + m) / m
        return (
            allowed * absolute**2 >= n - 1
            or share >= stiffness
            or share * mean**2 * stiffness / (stiffness - share) >= n - 1
        )

    reach = 1
    while reach < most and not could_stop(reach):
        reach *= 2
    batch = bisect_left(range(reach + 1), True, lo=reach // 2 + 1, key=could_stop)
    # With a true mean of zero, single looks would take too long to use up the budget.
    return max(batch, n // 8) if goal.hangs_on_an_unclear_mean(moments) else batch


def second_stage(pilot: RunningMoments, goal: Goal) -> int:
    """Stein's rule: the pilot's spread and the pilot's degrees of freedom fix the whole size."""
    return max(0, math.ceil(pilot.n * (goal.radius(pilot) / goal.half_width(pilot)) ** 2) - pilot.n)
