"""Antithetic pairs."""

from __future__ import annotations

from mclab._core import arguments
from mclab._core.results import Estimate
from mclab._core.seeds import open_uniforms
from mclab._core.types import Array, Seed, Uniforms
from mclab.integration._box import Bounds, BoxFunction
from mclab.integration._function import Integrand
from mclab.integration._pair_sample import mean_of_pairs


def antithetic(
    f: Integrand, bounds: Bounds, n: int, *, level: float = 0.95, rng: Seed = None, workers: int = 1
) -> Estimate:
    """Integrate `f` by pairing each point with its mirror image, which pays when `f` is monotone.

    The arguments are those of `crude`. There are n // 2 pairs, and the result's `n` is twice that.

    Examples
    --------
    >>> import numpy as np
    >>> round(antithetic(np.exp, [(0, 1)], 100_000, rng=1).variance, 4)  # crude: 0.2420
    0.0078
    """
    g = BoxFunction(f, bounds)

    def f_at_mirrored_points(rng: Uniforms, size: int) -> tuple[Array, Array]:
        u = open_uniforms(rng, (size, g.dim))
        return g.at_unit(u), g.at_unit(1 - u)

    n = arguments.whole("n", n, minimum=4)
    return mean_of_pairs(g.in_pieces(f_at_mirrored_points), n // 2, level, rng, workers)
