"""The exact interval from a count whose distribution moves one way as its parameter grows."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from mclab._core import arguments
from mclab._core.laws import as_law
from mclab._core.results import Interval
from mclab._notes.counts import empty_interval_notes
from mclab.intervals._sides import risks


def exact(
    count: int,
    law: Callable[[float], Any],
    bounds: tuple[float, float],
    *,
    level: float = 0.95,
    side: str = "two-sided",
    tails: tuple[float, float] | None = None,
) -> Interval:
    """An exact interval: the parameters under which `count` is in neither tail of its distribution.

    It covers at least at its level. The count's distribution must move one way as the parameter
    grows; `law` shows which way. The estimate leaves equal chances above and below `count`.

    Parameters
    ----------
    count : int
        The observation.
    law : callable
        From the parameter to a distribution on the integers, with `cdf` and `sf`.
    bounds : (float, float)
        The parameter's range, which may be infinite.
    tails : (float, float), optional
        In place of `level` and `side`, the risks that the truth is below and above the interval.

    Examples
    --------
    >>> from scipy import stats
    >>> exact(200, stats.poisson, (0, np.inf))
    200 in [173, 230] (95 %, exact)
    """
    count, risk = arguments.whole("count", count, minimum=0), risks(level, side, tails)
    arguments.function("law", law, "parameter")
    least, most = arguments.bounds(bounds)

    def parameter(t: float) -> float:
        """Map any real `t` into the bounds, whose ends are approached but never tried."""
        if math.isfinite(least) and math.isfinite(most):
            return least + (most - least) * float(special.expit(t))
        if math.isfinite(least) or math.isfinite(most):
            return least + math.exp(t) if math.isfinite(least) else most - math.exp(-t)
        return math.sinh(t)

    def tail_chances(t: float) -> tuple[float, float]:
        """Return P(Y ≥ count) and P(Y ≤ count) at `parameter(t)`."""
        distribution = as_law(law(parameter(t)))
        with np.errstate(all="ignore"):
            found = float(distribution.sf(count - 1)), float(distribution.cdf(count))
        if math.isnan(sum(found)):
            raise ValueError(f"law({parameter(t):g}) is not a valid distribution: check bounds.")
        return found

    trend = np.diff([np.subtract(*tail_chances(t)) for t in range(-32, 33, 2)])
    if trend.max() > 1e-9 and trend.min() < -1e-9:
        raise ValueError("law must move one way as its parameter grows, and it turns back.")
    if not trend.any():
        raise ValueError(f"The chance of count={count} does not depend on the parameter.")
    direction = 1 if trend.sum() > 0 else -1
    rising, falling = (0, 1) if direction == 1 else (1, 0)  # positions in `tail_chances`

    def solve(increasing: Callable[[float], float]) -> float:
        """Return the parameter at which `increasing` is zero, or else the nearer bound."""
        t = _increasing_root(increasing)
        if math.isfinite(t):
            return parameter(t)
        return least if t < 0 else most

    low = solve(lambda t: tail_chances(t)[rising] - risk.below) if risk.below else least
    high = solve(lambda t: risk.above - tail_chances(t)[falling]) if risk.above else most
    centre = solve(lambda t: direction * np.subtract(*tail_chances(t)))
    if not math.isfinite(centre):
        centre = low if centre > 0 else high
    notes = empty_interval_notes(count, (low, high), (least, most))
    estimate = centre if math.isfinite(centre) else parameter(0)
    return Interval(estimate, low, high, risk.level, "exact", notes)


def _increasing_root(increasing: Callable[[float], float]) -> float:
    """Return where an increasing function crosses zero, or ±inf on the side where it would."""
    from scipy.optimize import brentq

    direction = -1 if increasing(0) > 0 else 1
    near = 0
    for distance in (1, 2, 4, 8, 16, 24, 32, 48, 64):
        far = direction * distance
        if direction * increasing(far) > 0:
            return float(brentq(increasing, min(near, far), max(near, far), xtol=1e-15))
        near = far
    return direction * math.inf
