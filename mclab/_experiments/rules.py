"""Stopping rules: how many more draws to make (a batch) before testing the precision again."""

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

    def tolerance(self, moments: RunningMoments) -> float:
        """Return the half-width that is wanted."""
        return max(self.absolute, self.relative * abs(moments.mean))

    def radius(self, moments: RunningMoments) -> float:
        """Return the half-width that Student's interval has now."""
        return student_multiplier(self.level, moments.n) * moments.std_error

    def is_met(self, moments: RunningMoments) -> bool:
        return varies(moments) and self.radius(moments) <= self.tolerance(moments)

    def can_forecast(self, moments: RunningMoments) -> bool:
        """Whether the draws so far can tell the n that is needed."""
        # A mean that is zero but for rounding would forecast an absurd n.
        return varies(moments) and self.tolerance(moments) > 1e-15 * moments.std

    def has_unclear_mean(self, moments: RunningMoments) -> bool:
        """Whether the goal is relative to a mean that may be zero, so that it may need any n."""
        is_relative = self.tolerance(moments) > self.absolute
        return is_relative and abs(moments.mean) <= self.radius(moments)


def cautious_batch(moments: RunningMoments, goal: Goal, fraction: float) -> int:
    """Return `fraction` of the number of draws that are forecast to be missing."""
    missing = sample_size(moments.std, goal.tolerance(moments), level=goal.level) - moments.n
    batch = max(1, math.ceil(fraction * missing))
    return min(batch, moments.n) if goal.has_unclear_mean(moments) else batch


def sequential_batch(moments: RunningMoments, goal: Goal, most: int) -> int:
    """Return the fewest further draws after which the goal could possibly be met.

    The sum of squared deviations never falls, and moving the mean by δ with m draws adds at least
    δ²·n(n + m)/m to it. So testing only then gives the same result as testing every draw.
    """
    n, mean, absolute = moments.n, moments.mean / moments.std, goal.absolute / moments.std

    def could_meet_goal_after(m: int) -> bool:
        allowed = (n + m) * (n + m - 1) / student_multiplier(goal.level, n + m) ** 2
        share, stiffness = allowed * goal.relative**2, n * (n + m) / m
        return (
            allowed * absolute**2 >= n - 1
            or share >= stiffness
            or share * mean**2 * stiffness / (stiffness - share) >= n - 1
        )

    reach = 1
    while reach < most and not could_meet_goal_after(reach):
        reach *= 2
    batch = bisect_left(range(reach + 1), True, lo=reach // 2 + 1, key=could_meet_goal_after)
    # With a true mean of zero, testing every draw would take too long to use up the budget.
    return max(batch, n // 8) if goal.has_unclear_mean(moments) else batch


def second_stage_batch(pilot: RunningMoments, goal: Goal) -> int:
    """Return the draws still needed by Stein's rule, in which the pilot fixes the whole size."""
    return max(0, math.ceil(pilot.n * (goal.radius(pilot) / goal.tolerance(pilot)) ** 2) - pilot.n)
