"""Notebook 19 (Brownian paths): an open-ended exercise, written as its solution."""

from typing import Any

import numpy as np
from scipy import stats

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "between-the-dates",
    title="What happens between the dates?",
    statement="""
        Some contracts end if a price ever touches a barrier. The chance that a Brownian motion
        reaches 1 before time 1 is $2\\,P(Z > 1)$, for a standard normal $Z$. Estimate it from
        paths seen on 4, 16 and 64 dates. The paths are exact, so why do the intervals miss? Is
        the bias proportional to the step $h$, and can you remove it?""",
    check=OpenEnded(),
    hints=[
        "A path can cross the barrier and come back between two dates.",
        "Between values $a$ and $b$ below 1, a time $h$ apart, the path crosses with the "
        "probability $e^{-2(1 - a)(1 - b)/h}$.",
    ],
    explanation="""
        The true probability is 0.317. The dates miss some crossings, so the estimates are too
        low, and no note says so. Multiplying the number of dates by four only halves the bias,
        approximately. The bias has the order $\\sqrt h$, and not $h$. For the call option, the
        remaining bias was about equal to the estimate's change at the last doubling. Here the
        bias is about $1/(\\sqrt 2 - 1)$, or 2.4, times that change.

        Conditioning removes the bias. Given the values on the dates, each gap is a Brownian
        bridge, whose probability of a crossing is known. Multiply the probabilities of no
        crossing, and subtract the product from 1. This estimator is unbiased, even with 4
        dates.""",
)
def between_the_dates() -> None:
    """Print the chance of reaching a barrier, from the dates alone and with Brownian bridges."""
    print(f"true chance {2 * stats.norm.sf(1):.4f}")

    def draw_hits(rng: Any, size: int, dates: int, bridged: bool) -> Any:
        """Draw whether a Brownian path reaches 1; if `bridged`, its chance given the dates."""
        w = mclab.paths.brownian(np.linspace(0, 1, dates + 1), size, rng=rng)
        if not bridged:
            return w.max(axis=1) >= 1
        room = np.maximum(1 - w, 0)
        return 1 - np.prod(1 - np.exp(-2 * room[:, :-1] * room[:, 1:] * dates), axis=1)

    def estimate_hit_chance(dates: int, bridged: bool) -> Any:
        return mclab.estimate(
            lambda rng, size: draw_hits(rng, size, dates, bridged), 200_000, rng=1
        )

    for dates in (4, 16, 64):
        print(f"{dates} dates, as seen:", estimate_hit_chance(dates, False))
        print("    with bridges:", estimate_hit_chance(dates, True))
    print(f"at order 1/2, remaining bias / last change = {1 / (np.sqrt(2) - 1):.1f}")
