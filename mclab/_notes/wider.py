"""A wider interval for a note to print, when a result is not a mean but acts as one.

Its `terms` are the values whose mean has the same error as the result, to first order.
"""

import math

from mclab._core.display import with_error
from mclab._core.hall import hall_ends
from mclab._core.moments import RunningMoments, varies
from mclab._core.multipliers import student_multiplier

VALUES_PER_KURTOSIS = 20  # terms of infinite variance seldom have so many


def arms(
    terms: RunningMoments, std_error: float, level: float, n: int | None = None
) -> tuple[float, float]:
    """Return how far the interval reaches below the result, and above it.

    Each arm is the longer of Student's and Hall's. `n` sets Student's quantile.
    """
    t = student_multiplier(level, n or terms.n)
    if not varies(terms):
        return t * std_error, t * std_error
    low, high = ((end - terms.mean) / terms.std_error for end in hall_ends(terms, t))
    return max(t, -low) * std_error, max(t, high) * std_error


def wider_advice(
    centre: float, low: float, high: float, side: str, least: float = -math.inf
) -> str:
    """Return the advice to use these ends. `least` is the lower end of an upper bound."""
    shown = with_error(
        centre, least if side == "upper" else low, math.inf if side == "lower" else high
    )
    return f"Use this interval, which allows for skewness: {shown}."


def hidden_tail_warning(*terms: RunningMoments) -> str:
    """Return a sentence to add if any of the terms are too few to show how heavy their tail is."""
    if all(each.kurtosis <= each.n / VALUES_PER_KURTOSIS for each in terms if varies(each)):
        return ""
    return " So few values can hide a very heavy tail; then no interval is sure to keep its level."
