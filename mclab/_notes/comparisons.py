"""A difference of means, or a ratio. Each acts as one mean, of terms that are built here."""

import numpy as np

from mclab._core.moments import RunningMoments, moments_of, varies
from mclab._core.types import Array
from mclab._notes.order import FOR_THE_REST, order_notes, samples_notes
from mclab._notes.shape import (
    FEWEST_VALUES,
    heavy_tail_notes,
    one_sided_notes,
    shape_notes,
    skewness_notes,
)

UNSURE_DENOMINATOR = 0.15  # its standard error, as a share of it


def unpaired_notes(
    x: Array, y: Array, level: float, both_ends: float, side: str
) -> tuple[str, ...]:
    """`both_ends` is the level of the two-sided interval that has this one's finite end."""
    for name, moments in (("x", moments_of(x)), ("y", moments_of(y))):
        is_thin = moments.n < FEWEST_VALUES or not varies(moments) or heavy_tail_notes(moments)
        if is_thin and (notes := shape_notes(moments, both_ends)):
            return tuple(f"In {name}: {note}" for note in notes)
    # Two samples that are skewed alike give a difference that is not.
    terms = moments_of(np.append((x - x.mean()) / x.size, (y.mean() - y) / y.size))
    is_skewed = skewness_notes(terms, both_ends) or one_sided_notes(terms, level, side)
    note = (
        "The difference is too skewed for samples of this size, so the interval may miss more "
        "often than it says. Collect more values, above all for the sample that varies more."
    )
    return (note,) * bool(is_skewed) + samples_notes([x, y], paired=False)


def ratio_notes(
    terms: Array, bottom: RunningMoments, level: float, both_ends: float, side: str
) -> tuple[str, ...]:
    if (share := bottom.std_error / abs(bottom.mean)) > UNSURE_DENOMINATOR:
        return (
            f"The denominators' mean has a standard error of {100 * share:.0f} % of itself, too "
            "much for the delta method: the interval may miss more often than it says. Collect "
            f"at least {int(2 * bottom.n * (share / UNSURE_DENOMINATOR) ** 2):,} pairs.",
        )
    moments = moments_of(terms)
    shape = shape_notes(moments, both_ends) or one_sided_notes(moments, level, side)
    return shape + order_notes(terms, FOR_THE_REST)
