"""Notes on estimates of a variance."""

import math

import numpy as np

from mclab._core.coded_text import Note, Notes
from mclab._core.moments import RunningMoments, moments_of, standardised, varies
from mclab._core.types import Array
from mclab._notes.order import FOR_THE_REST, order_notes
from mclab._notes.shape import FEWEST_VALUES, shape_notes
from mclab.diagnostics.straightness import straightness_p_value

HARMFUL_KURTOSIS = 3.2  # from here on, a 95 % interval misses more than 6 % of the time
NORMALITY_RISK = 0.011
TINY, SMALL, SKEWED, LOG_ODDS = 25, 100, 0.5, 2.5
LARGE = 200  # beyond, the kurtosis speaks for itself


def variance_notes(name: str, x: Array, moments: RunningMoments) -> Notes:
    """Give the notes on a χ² or F interval: that `x` is too short, not normal, or dependent."""
    if not varies(moments) or moments.n < FEWEST_VALUES:
        return shape_notes(moments, 0.95)
    z = standardised(x, moments)
    # On a small sample, most of the false alarms are better spent on its shape.
    dependence = order_notes(x, FOR_THE_REST, z * z, share=0.25 if moments.n < SMALL else 1)
    if not _looks_heavy_tailed(x, z, moments):
        return dependence
    text = (
        f"{name} does not look normal (skewness {moments.skewness:z.1f} and kurtosis "
        f"{moments.kurtosis:.1f}, where 0 and 3 are normal), so the interval may be too narrow at "
        "any n. Use intervals.bootstrap with np.var."
    )
    return (Note("not-normal", text), *dependence)


def _looks_heavy_tailed(x: Array, z: Array, moments: RunningMoments) -> bool:
    n, kurtosis = moments.n, moments.kurtosis
    if n > LARGE:
        return kurtosis > max(3 + 3 * math.sqrt(24 / n), HARMFUL_KURTOSIS)
    if n < TINY and moments.minimum > 0 and _log_odds_of_lognormal(x, moments) > LOG_ODDS:
        return True
    # A small sample shows its skewness sooner than its kurtosis, and the two go together.
    suspect = kurtosis > HARMFUL_KURTOSIS or (n < SMALL and abs(moments.skewness) > SKEWED)
    return suspect and straightness_p_value(z) < NORMALITY_RISK / (2 if n < TINY else 1)


def _log_odds_of_lognormal(x: Array, moments: RunningMoments) -> float:
    """Return the log-likelihood ratio of a lognormal fit to a normal fit, for positive values."""
    logs = moments_of(np.log(np.maximum(x / moments.mean, 1e-300)))
    return x.size * (math.log(moments.std / moments.mean / logs.std) - logs.mean) if logs.std else 0


def reduction_notes(noted: float) -> Notes:
    """Give a note on a variance reduction if most repeats of either estimator had a note.

    `noted` is the larger of the two estimators' shares of such repeats.
    """
    if noted <= 0.5:
        return ()
    text = (
        "Most repeats of one estimator had a note, so its variance may be infinite or poorly "
        "measured, and so may this factor. Read those notes."
    )
    return (Note("unreliable-variance", text),)


def imprecise_components_notes(parts: Array, radii: Array) -> Notes:
    """Give a note if the largest part of a variance is not known to within half of itself."""
    if not radii[parts.argmax()] > parts.max() / 2:
        return ()
    text = (
        "The parts are imprecise, and if the results are skewed, the true values may lie above "
        "these intervals. Raise sets and sequences."
    )
    return (Note("imprecise-components", text),)
