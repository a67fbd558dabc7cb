"""Strata and quasi-random points."""

from mclab._core.moments import RunningMoments, varies
from mclab._notes.shape import FEWEST_VALUES, shape_notes, values_per_squared_skewness

FEW_DEGREES, LEEWAY = 50, 4


def strata_notes(
    residuals: RunningMoments, value: float, error: float, freedom: float, level: float
) -> tuple[str, ...]:
    """The estimate is the sum of `residuals`. Those of calm strata, all near 0, must not count."""
    if error <= 1e-14 * abs(value):
        return (
            "No variation seen inside any stratum, so the error is unknown, not zero. A jump or a "
            "rare event may be missing: draw more points, or move the cuts.",
        )
    # Welch's degrees of freedom allow for one stratum holding the variance, but not for its skew.
    excess = values_per_squared_skewness(level) * residuals.skewness**2 / residuals.n
    on_one_point = residuals.kurtosis > residuals.n / 2
    if (
        residuals.n >= FEWEST_VALUES
        and not on_one_point
        and excess < (LEEWAY if freedom > FEW_DEGREES else 1)
    ):
        return ()
    return (
        "The error bar rests on a few of the points, so it may be too narrow. "
        "Draw more points in each stratum.",
    )


def replicate_notes(means: RunningMoments, values: RunningMoments, level: float) -> tuple[str, ...]:
    # A few replicates cannot show their shape, but f's values show a peak or a rare event.
    if (doubts := shape_notes(values, level)) or varies(means):
        return doubts
    return (
        "The replicates agree exactly, so the error is unknown, not zero. It is zero only "
        "if these points integrate f exactly; a jump may hide between them. Try another n.",
    )


def imbalance_notes(n: int, count: int) -> tuple[str, ...]:
    lower = count << (n // count).bit_length() - 1
    note = (
        f"n = {n:,} does not give each of the {count} replicates a power of two, which spoils "
        f"the balance of Sobol's points and widens the interval. Use n = {lower:,} or "
        f"{2 * lower:,}."
    )
    return (note,) * (n != lower)
