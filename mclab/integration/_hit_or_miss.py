"""Integration by counting the points that fall under a graph."""

from __future__ import annotations

from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.results import Estimate
from mclab._core.seeds import open_uniforms
from mclab._core.types import Array, Seed, Uniforms
from mclab._experiments.estimate import mean_of
from mclab.integration._box import Bounds, BoxFunction
from mclab.integration._function import Integrand, shown_value


def hit_or_miss(
    f: Integrand,
    bounds: Bounds,
    n: int,
    *,
    height: float,
    level: float = 0.95,
    rng: Seed = None,
    workers: int = 1,
) -> Estimate:
    """Integrate `f` by the share of uniform points under its graph. `crude` is never worse.

    Parameters
    ----------
    f, bounds, n, level, rng, workers
        As for `crude`.
    height : float
        A bound such that 0 ≤ f ≤ `height` on the box. A point that breaks it raises an error.

    Examples
    --------
    >>> hit_or_miss(lambda x: (1 - x**2) ** 0.5, [(0, 1)], 10_000, height=1, rng=1)
    0.7880 ± 0.0080 (95 %, n = 10,000)
    """
    g = BoxFunction(f, bounds)
    height = arguments.positive("height", height)

    def draw_scaled_hits(rng: Uniforms, size: int) -> ArrayLike:
        u = open_uniforms(rng, (size, g.dim + 1))
        points = g.points(u[:, :-1])
        values = g(points)
        _require_between(points, values, height)
        return g.volume * height * (height * u[:, -1] < values)

    return mean_of(g.in_pieces(draw_scaled_hits), n, level, rng, workers)


def _require_between(points: Array, values: Array, height: float) -> None:
    """Raise ValueError unless every value is from 0 to `height`."""
    rounding = 1e-12 * height
    if values.min() < -rounding:
        raise ValueError(
            f"Hit or miss takes no negative f, and {shown_value(points, values, values.argmin())}. "
            "Use integration.crude."
        )
    if values.max() > height + rounding:
        raise ValueError(
            f"height={height:g} is below f: {shown_value(points, values, values.argmax())}. "
            "Give a height that is at least f's maximum."
        )
