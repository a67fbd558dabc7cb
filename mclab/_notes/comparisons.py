"""A difference of means, or a ratio. Each acts as one mean, of terms that are built here."""

import numpy as np

from mclab._core.moments import RunningMoments, moments_of, varies
from mclab._core.types import Array
from mclab._notes.order import FOR_THE_REST, order_notes, samples_notes
from mclab._notes.shape import FEWEST_VALUES, one_sided_notes, shape_notes

UNSURE_DENOMINATOR = 0.15  # its standard error, as a share of it


def unpaired_notes(x: Array, y: Array, level: float, side: str) -> tuple[str, ...]:
    for name, moments in (("x", moments_of(x)), ("y", moments_of(y))):
        if moments.n < FEWEST_VALUES or not varies(moments):
            return tuple(f"In {name}: {note}" for note in shape_notes(moments, level))
    # Two samples that are skewed alike give a difference that is not.
    terms = moments_of(np.append((x - x.mean()) / x.size, (y.mean() - y) / y.size))
    return _shape_of(terms, level, side) + samples_notes([x, y], paired=False)


def ratio_notes(terms: Array, bottom: RunningMoments, level: float, side: str) -> tuple[str, ...]:
    if (share := bottom.std_error / abs(bottom.mean)) > UNSURE_DENOMINATOR:
        return (
            f"The denominators' mean has a standard error of {100 * share:.0f} % of itself, too "
            "much for the delta method: the interval may miss more often than it says. Collect "
            f"at least {int(2 * bottom.n * (share / UNSURE_DENOMINATOR) ** 2):,} pairs.",
        )
    return _shape_of(moments_of(terms), level, side) + order_notes(terms, FOR_THE_REST)


def _shape_of(terms: RunningMoments, level: float, side: str) -> tuple[str, ...]:
    two_sided_level = level if side == "two-sided" else 2 * level - 1
    return shape_notes(terms, two_sided_level) or one_sided_notes(terms, level, side)
