"""The remaining bias of a multilevel estimate, and the draws still needed at each depth (level)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mclab._core.moments import RunningMoments, varies

CLEAR = 4  # standard errors, that a depth's mean must exceed to be used in fitting the rate
SLOWEST, USUAL, FASTEST = 0.1, 0.5, 1.0  # halvings of the mean, from one depth to the next
FEWEST_LARGE_VALUES = 10
SLOWEST_FALL = 0.85  # of the standard deviation at each depth, as for a payoff with a jump


class Errors(NamedTuple):
    """What the draws so far say of the bias and the noise, and what is needed to trust that."""

    bias: float
    spreads: list[float]  # the standard deviation of a draw, at each depth
    fewest_draws: float = 0  # at each depth
    fewest_depths: int = 0


def bias_left(depths: Sequence[RunningMoments]) -> float:
    """Forecast the remaining bias: the sum of all the deeper means, as a geometric series.

    One mean may be small by chance, so the series starts from the largest forecast made by the
    last three, or by the last that stands clear of its noise.
    """
    last = len(depths) - 1
    clear = [i for i, d in enumerate(depths) if i and abs(d.mean) > CLEAR * d.std_error][-3:]
    rate = USUAL
    if len(clear) > 1:
        slope = np.polyfit(clear, [math.log2(abs(depths[i].mean)) for i in clear], 1)[0]
        rate = min(max(-float(slope), SLOWEST if last in clear else USUAL), FASTEST)
    ratio = 2**-rate
    forecasts = (
        abs(depths[i].mean) * ratio ** (last - i) for i in (*clear[-1:], *range(last - 2, last + 1))
    )
    return max(forecasts) * ratio / (1 - ratio)


def spreads(depths: Sequence[RunningMoments]) -> list[float]:
    """Return each depth's standard deviation, or a neighbour's if it has few large values."""
    found: list[float] = []
    for i, each in enumerate(depths):
        least = 0.0
        if not varies(each) or FEWEST_LARGE_VALUES * each.kurtosis > each.n:
            fall = SLOWEST_FALL if any(map(varies, depths[1:i])) else 0.5
            deeper = [later.std for later in depths[i + 1 :] if not varies(each)]
            least = max([found[-1] * fall if found else 0.0, *deeper])
        found.append(max(each.std, least))
    return found


def std_error(depths: Sequence[RunningMoments], errors: Errors) -> float:
    """Return the standard error of the sum of the depths' means."""
    return math.hypot(*(s / math.sqrt(d.n) for s, d in zip(errors.spreads, depths, strict=True)))


def draws_due(
    depths: Sequence[RunningMoments], errors: Errors, growth: float, error: float
) -> list[int]:
    """Return how many more draws to make now at each depth, to reach `error` at least cost.

    The best sizes are proportional to √(variance / cost).
    """
    shares = np.array(errors.spreads) / error
    roots = np.sqrt(growth ** np.arange(len(depths), dtype=float))
    due = np.maximum(shares / roots * (shares @ roots), errors.fewest_draws)
    made = np.array([each.n for each in depths])
    # Growing by steps lets the variances, and so the plan, improve on the way.
    more = np.where(due > made, np.minimum(1.02 * due, 8.0 * made) - made, 0)
    return [math.ceil(n) for n in more]


def cost_due(errors: Errors, growth: float, error: float) -> float:
    """Return the least total cost at which the standard error is `error`."""
    root = sum(float(s) * math.sqrt(growth**depth) for depth, s in enumerate(errors.spreads))
    return min(root / error, 1e100) ** 2
