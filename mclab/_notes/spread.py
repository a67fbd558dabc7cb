"""Estimates of a variance."""

import math

from mclab._core.moments import RunningMoments, varies
from mclab._core.types import Array
from mclab._notes.order import order_notes
from mclab._notes.shape import (
    FEWEST_VALUES,
    shape_notes,
)

HARMFUL_KURTOSIS = 3.2  # from here on, a 95 % interval misses more than 6 % of the time


def variance_notes(name: str, x: Array, moments: RunningMoments) -> tuple[str, ...]:
    if not varies(moments) or moments.n < FEWEST_VALUES:
        return shape_notes(moments, 0.95)
    return _not_normal_notes(name, moments) + order_notes(x, moments)


def _not_normal_notes(name: str, moments: RunningMoments) -> tuple[str, ...]:
    n, kurtosis = moments.n, moments.kurtosis
    # A small sample shows its skewness sooner than its kurtosis, and the two go together.
    heavy = kurtosis - 3 > 2.5 * math.sqrt(24 / n)
    skewed = abs(moments.skewness) > 2.5 * math.sqrt(6 / (n + 6))
    if not (heavy or skewed) or kurtosis <= HARMFUL_KURTOSIS:
        return ()
    return (
        f"{name} does not look normal (kurtosis {kurtosis:.1f}, where 3 is normal), so the "
        "interval may be too narrow at any n. Use intervals.bootstrap with np.var.",
    )


def reduction_notes(noted: float) -> tuple[str, ...]:
    """`noted` is the larger of two estimators' shares of repeats that had a note."""
    note = (
        "Most repeats of one estimator had a note, so its variance may be infinite or poorly "
        "measured, and so may this factor. Read those notes."
    )
    return (note,) * (noted > 0.5)


def rough_parts_notes(parts: Array, radii: Array) -> tuple[str, ...]:
    note = (
        "The parts are rough, and if the results are skewed, the truth may lie above these "
        "intervals. Raise sets and sequences."
    )
    return (note,) * bool(radii[parts.argmax()] > parts.max() / 2)
