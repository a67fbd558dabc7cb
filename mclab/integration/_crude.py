"""Crude Monte Carlo."""

from __future__ import annotations

from mclab._core.results import Estimate
from mclab._core.seeds import open_uniforms
from mclab._core.types import Array, Seed, Uniforms
from mclab._experiments.estimate import mean_of
from mclab.integration._box import Bounds, BoxFunction
from mclab.integration._function import Integrand


def crude(
    f: Integrand, bounds: Bounds, n: int, *, level: float = 0.95, rng: Seed = None, workers: int = 1
) -> Estimate:
    """Integrate `f` as the box's volume times its mean at `n` uniform points.

    Parameters
    ----------
    f : callable
        Takes one array for each coordinate, and returns an array of values.
    bounds : list of (low, high)
        The box.
    n : int
        The number of evaluations of `f`.
    level, rng, workers
        As for `mclab.estimate`.

    Examples
    --------
    >>> crude(lambda x, y: (x * y) ** 2 / (x + y), [(2, 4), (0, 1)], 100_000, rng=1)
    1.6102 ± 0.0090 (95 %, n = 100,000)
    """
    g = BoxFunction(f, bounds)

    def draw_f_times_volume(rng: Uniforms, size: int) -> Array:
        return g.at_unit(open_uniforms(rng, (size, g.dim)))

    return mean_of(g.in_pieces(draw_f_times_volume), n, level, rng, workers)
