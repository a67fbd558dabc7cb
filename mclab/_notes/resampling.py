"""Notes on a bootstrap interval."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from mclab._core.coded_text import Note, Notes
from mclab._core.moments import RunningMoments
from mclab._core.types import Array
from mclab._notes.shape import too_few_for_normal_multiplier, values_per_squared_skewness

FEWEST_IN_TAIL = 5
TIED_SHARE = 0.25
LEEWAY = 2  # resamples follow skewness, which Student's interval ignores
HARMFUL_SHIFT = 1.5  # standard errors


def influence_notes(influences: RunningMoments, level: float) -> Notes:
    """Give a note if the jackknife's estimates of each value's influence are too skewed."""
    if LEEWAY * influences.n >= values_per_squared_skewness(level) * influences.skewness**2:
        return ()
    text = (
        "The statistic depends on a few extreme values, so the interval may miss more often than "
        "it says. Collect more values, or use a more robust statistic."
    )
    return (Note("influential-values", text),)


def unseen_tail_notes(
    samples: list[Array], statistic: Callable[[list[Array]], Array], replicates: Array
) -> Notes:
    """Give a note if one value beyond the sample's range would move the statistic far.

    Each extreme is moved out as far as an exponential tail would put a value ten times as rare.
    """
    for k, x in enumerate(samples):
        rows = [np.tile(each, (3, 1)) for each in samples]
        for row, sign in zip(rows[k][1:], (1, -1), strict=True):
            tail = np.sort(sign * x)[-max(x.size // 10, 2) :]
            row[np.argmax(sign * x)] += sign * math.log(10) * np.mean(tail[1:] - tail[0])
        with suppress(Exception), np.errstate(all="ignore"):  # it may be undefined out there
            usual, *moved = statistic(rows)
            if np.abs(np.subtract(moved, usual)).max() > HARMFUL_SHIFT * np.std(replicates) > 0:
                text = (
                    "One value a little beyond the sample's range would move the statistic by most "
                    "of its error bar, and no resample has one. Collect more values, or use a more "
                    "robust statistic."
                )
                return (Note("unseen-tail", text),)
    return ()


def percentile_fallback_notes(method: str) -> Notes:
    """Give the note that `method` is undefined, so the percentile interval was used."""
    text = (
        f"Ties, or too few values, leave the {method} undefined, so this is the "
        "percentile interval. Collect more values, or measure them more finely."
    )
    return (Note("percentile-fallback", text),)


def tie_notes(replicates: Array) -> Notes:
    """Give a note if many resamples give the same value."""
    commonest = np.unique(replicates, return_counts=True)[1].max() / replicates.size
    if commonest <= TIED_SHARE:
        return ()
    text = (
        f"Many ties: {100 * commonest:.0f} % of the resamples give the same value, "
        "so the ends are coarse and may be too close. Collect more values, or measure them "
        "more finely; an extreme such as the maximum cannot be bootstrapped."
    )
    return (Note("ties", text),)


def narrowness_notes(n: int, level: float, method: str) -> Notes:
    """Give a note if n is so small that an interval from percentiles is too narrow."""
    if not too_few_for_normal_multiplier(n, level):
        return ()
    text = (
        f"With n = {n}, the {method} interval is usually too narrow. "
        'Use method="t", or collect more values.'
    )
    return (Note("normal-approximation", text),)


def few_resamples_notes(resamples: int, tails: Array) -> Notes:
    """Give a note if too few resamples lie beyond an end of the interval."""
    if min(tails[0], 1 - tails[1]) * resamples >= FEWEST_IN_TAIL:
        return ()
    text = (
        f"An end depends on fewer than {FEWEST_IN_TAIL} of the {resamples:,} resamples. "
        "Raise resamples, or lower the level."
    )
    return (Note("few-resamples", text),)
