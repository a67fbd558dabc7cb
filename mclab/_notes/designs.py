"""Notes on stratified and quasi-random points."""

from mclab._core.coded_text import Note, Notes
from mclab._core.moments import RunningMoments, varies
from mclab._notes.edges import UNBOUNDED
from mclab._notes.shape import FEWEST_VALUES, shape_notes, values_per_squared_skewness

LEEWAY = 4  # a smooth tail is less harmful than rare events of the same skewness


def strata_notes(
    residuals: RunningMoments, value: float, error: float, level: float, rise: float
) -> Notes:
    """Give a note if no stratum varies, or if a few points make a stratified estimate's error.

    The estimate is the sum of `residuals`. `rise` is f's `growth` from the largest. The many strata
    that hardly vary make any kurtosis large, so only the skewness of the sum is judged.
    """
    if error <= 1e-14 * abs(value):
        text = (
            "No variation seen inside any stratum, so the error is unknown, not zero. A jump or a "
            "rare event may be missing: draw more points, or move the cuts."
        )
        return (Note("no-variation", text),)
    leeway = LEEWAY if rise > UNBOUNDED else 1
    needed = values_per_squared_skewness(level) * residuals.skewness**2 / leeway
    # A kurtosis of n/2 means that about two points make the variance.
    if residuals.n >= max(FEWEST_VALUES, needed, 2 * residuals.kurtosis):
        return ()
    text = (
        "The error bar depends on a few of the points, so it may be too narrow. "
        "Draw more points in each stratum."
    )
    return (Note("influential-values", text),)


def replicate_notes(means: RunningMoments, values: RunningMoments, level: float) -> Notes:
    """Give the notes on the shape of f's values, or a note if the replicates' means are equal."""
    # A few replicates cannot show their shape, but f's values show a peak or a rare event.
    if (notes := shape_notes(values, level)) or varies(means):
        return notes
    text = (
        "The replicates agree exactly, so the error is unknown, not zero. It is zero only "
        "if these points integrate f exactly; f may have a jump between them. Try another n."
    )
    return (Note("no-variation", text),)


def imbalance_notes(n: int, count: int) -> Notes:
    """Give a note unless `n` Sobol' points give each of `count` replicates a power of two."""
    lower = count * 2 ** ((n // count).bit_length() - 1)
    if n == lower:
        return ()
    text = (
        f"n = {n:,} does not give each of the {count} replicates a power of two, which spoils "
        f"the balance of Sobol's points and widens the interval. Use n = {lower:,} or "
        f"{2 * lower:,}."
    )
    return (Note("not-power-of-two", text),)


def sobol_size_notes(n: int) -> Notes:
    """Give a note unless `n` is a power of two."""
    lower = 2 ** (n.bit_length() - 1)
    if n == lower:
        return ()
    text = f"n = {n:,} spoils the balance of Sobol's points: use {lower:,} or {2 * lower:,}."
    return (Note("not-power-of-two", text),)
