"""Antithetic pairs."""

from dataclasses import replace

from mclab._core import arguments
from mclab._core.results import Estimate
from mclab._core.seeds import open_uniforms
from mclab._core.types import Array, Seed, Uniforms
from mclab._experiments.estimate import mean_of
from mclab.integration._box import Bounds, BoxFunction
from mclab.integration._function import Integrand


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

    def pair_means(rng: Uniforms, size: int) -> Array:
        u = open_uniforms(rng, (size, g.dim))
        return (g.at_unit(u) + g.at_unit(1 - u)) / 2

    pairs = arguments.whole("n", n, minimum=4) // 2
    found = mean_of(g.in_pieces(pair_means), pairs, level, rng, workers)
    return replace(found, n=2 * pairs, variance=2 * found.variance)
