"""The errors of a multilevel estimate whose result jumps, as at a barrier or a digital's strike.

Fine and coarse then differ seldom, but by a large amount. A depth's few draws can miss all of those
differences, and the depths' means often grow before they shrink, slowly.
"""

import math
from collections.abc import Sequence

from mclab._core.moments import RunningMoments, varies
from mclab._experiments.depths import SLOWEST_FALL, Errors
from mclab._notes.shape import has_two_values

SMOOTH_RISE = 1.57  # a factor of 6 in the fourth moment; a call's reaches 2 or 3
ROUNDING = 1e-5  # of depth 0's standard deviation
SLOW_RATIO = 0.8  # of the means when the step halves; a barrier's falls towards 0.71
FEWEST_HALVINGS = 8  # of the step; with Euler's scheme, the means can pass through zero before it
JUMPS_IN_TOLERANCE = 20  # one more jump moves a depth's mean by at most the tolerance over this


def has_jumps(depths: Sequence[RunningMoments], growth: float) -> bool:
    """Whether the large differences fail to shrink like the root of the step, or none was seen."""
    if not any(map(varies, depths)):
        return False
    if any(math.hypot(each.mean, each.std) <= ROUNDING * depths[0].std for each in depths[1:]):
        return True
    # The fourth root of the fourth moment, over the root of the step.
    sizes = [
        each.std * each.kurtosis**0.25 * 2 ** (_halvings(growth) * depth / 2) if varies(each) else 0
        for depth, each in enumerate(depths)
    ]
    return max(sizes[2:]) > SMOOTH_RISE * sizes[1]


def is_plain_digital(depths: Sequence[RunningMoments]) -> bool:
    """Whether the result has two values, and its jumps go both ways, as at a digital's strike.

    Such jumps nearly cancel, so the means shrink quickly, and the usual forecast is sound.
    """
    return has_two_values(depths[0]) and any(d.minimum < 0 < d.maximum for d in depths[1:])


def errors_with_jumps(depths: Sequence[RunningMoments], growth: float, tolerance: float) -> Errors:
    """Return the errors, allowing for jumps that were not drawn and for means that shrink late."""
    halvings = _halvings(growth)
    # If draws are 0 but for rare ones of ±J, the standard deviation times √kurtosis is J.
    jump = max(depths[0].std, *(each.std * math.sqrt(each.kurtosis) for each in depths[1:]))
    seen = [each.std for each in depths]
    for depth in range(2, len(depths)):
        seen[depth] = max(seen[depth], seen[depth - 1] * SLOWEST_FALL**halvings)
    # Each depth's variance counts one more jump than was drawn.
    spreads = [math.hypot(s, jump / math.sqrt(d.n)) for s, d in zip(seen, depths, strict=True)]
    return Errors(
        _pooled_bias(depths, SLOW_RATIO**halvings),
        spreads,
        fewest_draws=JUMPS_IN_TOLERANCE * jump / tolerance,
        fewest_depths=1 + math.ceil(FEWEST_HALVINGS / halvings),
    )


def _pooled_bias(depths: Sequence[RunningMoments], ratio: float) -> float:
    """Fit a geometric series with this ratio to the last three depths, and sum its later terms."""
    last_three = depths[:-4:-1]
    total = sum(each.n * abs(each.mean) for each in last_three)
    last_mean = total / sum(each.n / ratio**back for back, each in enumerate(last_three))
    return last_mean * ratio / (1 - ratio)


def _halvings(growth: float) -> float:
    """Return how many times the step is taken to halve at each depth: from 1 to 2."""
    return min(max(math.log2(growth), 1), 2)
