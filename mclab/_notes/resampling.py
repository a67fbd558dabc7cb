"""What can go wrong in a bootstrap."""

import numpy as np

from mclab._core.moments import RunningMoments
from mclab._core.types import Array
from mclab._notes.shape import too_few_for_normal_multiplier, values_per_squared_skewness

FEWEST_IN_TAIL = 5
TIED_SHARE = 0.25


def influence_notes(left_out: RunningMoments, level: float) -> tuple[str, ...]:
    """A smooth statistic acts as a mean of its jackknife values, so the same rule applies."""
    if left_out.n >= values_per_squared_skewness(level) * left_out.skewness**2:
        return ()
    return (
        "The statistic hangs on a few extreme values, so the interval may miss more often than it "
        "says. Collect more values, or use a more robust statistic.",
    )


def undefined_notes(method: str) -> tuple[str, ...]:
    return (
        f"Ties, or too few values, leave the {method} undefined, so this is the "
        "percentile interval. Collect more values, or measure them more finely.",
    )


def tie_notes(replicates: Array) -> tuple[str, ...]:
    commonest = np.unique(replicates, return_counts=True)[1].max() / replicates.size
    if commonest <= TIED_SHARE:
        return ()
    return (
        f"Heavily tied: {100 * commonest:.0f} % of the resamples give one and the same value, "
        "so the ends are coarse and may be too close. Collect more values, or measure them "
        "more finely; an extreme such as the maximum cannot be bootstrapped.",
    )


def narrowness_notes(n: int, level: float, method: str) -> tuple[str, ...]:
    """Percentiles of resamples act as the normal quantile does, where Student's is due."""
    if not too_few_for_normal_multiplier(n, level):
        return ()
    return (
        f'With n = {n}, the {method} interval runs narrow. Use method="t", or collect more values.',
    )


def few_resamples_notes(resamples: int, tails: Array) -> tuple[str, ...]:
    if min(tails[0], 1 - tails[1]) * resamples >= FEWEST_IN_TAIL:
        return ()
    return (
        f"An end rests on fewer than {FEWEST_IN_TAIL} of the {resamples:,} resamples. "
        "Raise resamples, or lower the level.",
    )
