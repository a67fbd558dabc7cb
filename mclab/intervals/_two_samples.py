"""The difference of two means, and their ratio."""

from __future__ import annotations

import math
from dataclasses import replace

from numpy.typing import ArrayLike
from scipy import special

from mclab._core import arguments
from mclab._core.moments import RunningMoments, moments_of
from mclab._core.multipliers import student_multiplier
from mclab._core.noted_data import keeps_data_notes
from mclab._core.results import Interval
from mclab._core.types import Array
from mclab._notes.comparisons import ratio_notes, unpaired_notes
from mclab._notes.inputs import pairing_notes
from mclab._notes.rounding import cancelled_difference_notes
from mclab.intervals._mean import mean
from mclab.intervals._sides import risks


@keeps_data_notes
def difference(
    x: ArrayLike, y: ArrayLike, *, paired: bool, level: float = 0.95, side: str = "two-sided"
) -> Interval:
    """An interval for E[X] − E[Y].

    Parameters
    ----------
    paired : bool
        True if `x[i]` and `y[i]` come from the same run, as with common random numbers: this is
        then Student's interval for their differences. False if the samples are independent: this
        is then Welch's, for any two sizes and variances.
    level, side
        As for `mean`.

    Examples
    --------
    >>> import numpy as np
    >>> x, noise = np.random.default_rng(1).normal(size=(2, 200))
    >>> 1 in difference(x + 1, x + noise / 10, paired=True)
    True
    """
    if arguments.flag("paired", paired):
        first, second = _checked_pairs(x=x, y=y)
        gaps = first - second
        found = mean(gaps, level=level, side=side)
        notes = cancelled_difference_notes(moments_of(gaps), first) or found.notes
        return replace(found, method="paired t", notes=pairing_notes([x, y]) + notes)
    first, second, risk = arguments.sample("x", x), arguments.sample("y", y), risks(level, side)
    a, b, level = RunningMoments.of(first), RunningMoments.of(second), risk.two_sided_level
    gap, error = a.mean - b.mean, math.hypot(a.std_error, b.std_error)
    freedom = 1 / sum((m.std_error / error) ** 4 / (m.n - 1) for m in (a, b)) if error else 1
    radius = -float(special.stdtrit(freedom, (1 - level) / 2)) * error
    notes = unpaired_notes(first, second, freedom, risk.level, level, side)
    return risk.on_side(Interval(gap, gap - radius, gap + radius, level, "Welch", notes))


@keeps_data_notes
def ratio(
    numerators: ArrayLike, denominators: ArrayLike, *, level: float = 0.95, side: str = "two-sided"
) -> Interval:
    """An interval for r = E[X]/E[Y] from independent pairs, by the delta method.

    The ratio of the means errs as the mean of (X − rY)/E[Y] does. It is not the mean of X/Y.
    For the mean of X given an event, give `x * event` and `event`.

    Examples
    --------
    >>> import numpy as np
    >>> rng = np.random.default_rng(1)
    >>> calls = rng.poisson(20, 500)  # each day's calls, and those that were lost
    >>> 0.1 in ratio(rng.binomial(calls, 0.1), calls, level=0.99)
    True
    """
    x, y = _checked_pairs(numerators=numerators, denominators=denominators)
    risk = risks(level, side)
    top, bottom = RunningMoments.of(x), RunningMoments.of(y)
    if abs(bottom.mean) <= 1e-15 * bottom.std:
        raise ValueError("The denominators have a mean of 0, so the ratio is undefined.")
    r, level = top.mean / bottom.mean, risk.two_sided_level
    terms = r + (x - r * y) / bottom.mean
    radius = student_multiplier(level, x.size) * RunningMoments.of(terms).std_error
    notes = pairing_notes([numerators, denominators])
    notes += ratio_notes(terms, (x != 0) | (y != 0), bottom, risk.level, level, side)
    return risk.on_side(Interval(r, r - radius, r + radius, level, "delta method", notes))


def _checked_pairs(**samples: ArrayLike) -> tuple[Array, Array]:
    x, y = (arguments.sample(name, values) for name, values in samples.items())
    if x.size != y.size:
        raise ValueError(
            f"{' and '.join(samples)} must come in pairs, but have {x.size} and {y.size} values."
        )
    return x, y
