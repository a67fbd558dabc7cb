"""Metropolis's rule, for several chains at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from mclab._core.types import Array
from mclab._experiments.forecast import Forecast

STEPS_AT_ONCE = 1_024


class Walkers:
    """Each chain's point, one a row, and the log-density there."""

    def __init__(self, log_density: Callable[[Array], Array], x: Array, log_p: Array) -> None:
        self._log_density, self.x, self.log_p = log_density, x.copy(), log_p.copy()
        self.forecast = Forecast()

    def step(self, move: Array, log_u: Array) -> NDArray[np.bool_]:
        """Accept each move with the chance min(1, new density / old). Return which were."""
        proposal = self.x + move
        log_p = self._log_density(proposal)
        accepted = log_u + self.log_p < log_p
        np.copyto(self.x, proposal, where=accepted[:, None])
        np.copyto(self.log_p, log_p, where=accepted)
        return accepted

    def walk(self, rng: np.random.Generator, factor: Array, n: int) -> tuple[Array, Array, Array]:
        """Take `n` steps; return the points, their log-densities and each chain's acceptance.

        Each proposed step is `factor` times a standard normal vector.
        """
        chains, d = self.x.shape
        draws, log_p, accepted = np.empty((chains, n, d)), np.empty((chains, n)), np.zeros(chains)
        for start in range(0, n, STEPS_AT_ONCE):
            count = min(STEPS_AT_ONCE, n - start)
            moves = rng.standard_normal((count, chains, d)) @ factor.T
            log_us = log_uniforms(rng, (count, chains))
            for i, (move, log_u) in enumerate(zip(moves, log_us, strict=True), start):
                accepted += self.step(move, log_u)
                draws[:, i], log_p[:, i] = self.x, self.log_p
                self.forecast.advance(1)
        return draws, log_p, accepted / n


def log_uniforms(rng: np.random.Generator, shape: int | tuple[int, ...]) -> Array:
    return -rng.standard_exponential(shape)
