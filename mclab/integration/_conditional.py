"""Conditioning: integrate some coordinates by hand, and simulate the rest."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from mclab._core import arguments
from mclab._core.moments import RunningMoments
from mclab._core.results import Estimate
from mclab._core.types import Seed
from mclab._notes.shape import shape_notes
from mclab.integration._box import Bounds, BoxFunction
from mclab.integration._crude import crude
from mclab.integration._function import Integrand

CHECK_POINTS = 500


def conditional(
    f: Integrand,
    bounds: Bounds,
    n: int,
    *,
    inner: Integrand,
    over: int | Sequence[int] = -1,
    level: float = 0.95,
    rng: Seed = None,
    workers: int = 1,
) -> Estimate:
    """Integrate `f`, given its exact integral over some coordinates. It is never worse than crude.

    Parameters
    ----------
    f, bounds, level, rng, workers
        As for `crude`. `f` serves only to check `inner`, with 1,000 evaluations.
    n : int
        The number of evaluations of `inner`.
    inner : callable
        A function of the remaining coordinates: the integral of `f` over the others.
    over : int or list of int
        The coordinates that `inner` has integrated, counted from 0. By default the last.

    Examples
    --------
    >>> def disc(x, y):
    ...     return x**2 + y**2 <= 1
    >>> found = conditional(disc, [(0, 1)] * 2, 10_000, inner=lambda x: (1 - x**2) ** 0.5, rng=1)
    >>> round(found.variance, 2)  # crude: 0.17
    0.05
    """
    g = BoxFunction(f, bounds)
    axes = [arguments.whole("over", axis, minimum=-g.dim) for axis in np.ravel(over)]
    kept = [axis for axis in range(g.dim) if axis not in axes and axis - g.dim not in axes]
    if not 0 < len(kept) == g.dim - len(axes) < g.dim:
        raise ValueError(f"over must name some of the {g.dim} coordinates, once each, not {over}.")
    remaining = np.hstack([g.low, g.high])[kept]
    _require_agreement(g, BoxFunction(inner, remaining, "inner"), kept)
    return crude(inner, remaining, n, level=level, rng=rng, workers=workers)


def _require_agreement(g: BoxFunction, inner: BoxFunction, kept: list[int]) -> None:
    """Raise ValueError if `inner` is not the integral of `g`: that would be a hidden bias."""
    rng = np.random.default_rng(0)
    for place in (0.3, 0.8):
        u = rng.random((CHECK_POINTS, g.dim))
        u[:, kept] = place
        values = RunningMoments.of(g.at_unit(u) / inner.volume)
        point = inner.points(u[:1, kept])
        [claimed] = inner(point)
        tolerance = 6 * values.std_error + 1e-9 * abs(claimed)
        if not shape_notes(values, 0.95) and abs(values.mean - claimed) > tolerance:
            raise ValueError(
                f"inner{arguments.shown_point(point[:, 0])} is {claimed:.4g}, but the integral of "
                f"f over the other coordinates is about {values.mean:.2g} there."
            )
