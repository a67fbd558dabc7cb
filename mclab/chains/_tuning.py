"""Metropolis's warm-up: finding the bulk of the density, and a good size and shape of step."""

import math

import numpy as np

from mclab._core.types import Array
from mclab.chains._walk import Walkers, log_uniforms

SWEEPS = 40
BEST_STEP = 2.38  # over √d, in standard deviations: Roberts, Gelman and Gilks (1997)
ROUND = 10  # steps between two changes of the step's size
FIRST_WINDOW, GROWTH = 3, 1.4  # in rounds
LARGEST_STEP = 1e100


def tuned_step(walkers: Walkers, rng: np.random.Generator, steps: int) -> Array:
    """Run the warm-up, and return a matrix that turns a normal vector into a good step."""
    d = walkers.x.shape[1]
    factor = np.diag(_tune_each_coordinate(walkers, rng) / math.sqrt(d))
    left, window = steps // ROUND, FIRST_WINDOW
    last = max(left // 10, 3)
    while left > last:
        rounds = window if left - last > 2 * window else left - last
        factor, draws, moves = _tune_size(walkers, rng, factor, rounds)
        factor = _tune_shape(factor, draws, moves)
        left, window = left - rounds, math.ceil(window * GROWTH)
    return _tune_size(walkers, rng, factor, last)[0]


def _tune_each_coordinate(walkers: Walkers, rng: np.random.Generator) -> Array:
    """Tune a step for each coordinate alone. It can change fast, so the units hardly matter."""
    chains, d = walkers.x.shape
    widths = np.ones(d)
    for sweep in range(SWEEPS):
        for axis in range(d):
            move = np.zeros((chains, d))
            move[:, axis] = widths[axis] * rng.standard_normal(chains)
            accepted = walkers.step(move, log_uniforms(rng, chains)).mean()
            widths[axis] *= math.exp((3 if sweep < 0.75 * SWEEPS else 1) * (accepted - 0.35))
    return widths


def _tune_size(
    walkers: Walkers, rng: np.random.Generator, factor: Array, rounds: int
) -> tuple[Array, Array, float]:
    """Rescale the step towards the best acceptance; return it, the draws and the moves made."""
    aim, kept, moves = 0.234 + 0.206 / len(factor), [], 0.0
    for count in range(1, rounds + 1):
        draws, _, acceptance = walkers.walk(rng, factor, ROUND)
        factor = factor * math.exp(2 * (acceptance.mean() - aim) / math.sqrt(count))
        kept.append(draws)
        moves += ROUND * acceptance.sum()
        if abs(factor).max() > LARGEST_STEP:
            raise ValueError(
                "The chains run off to infinity, so this is no density: it must fall away in "
                "every direction. Is the sign of log_density right?"
            )
    return factor, np.concatenate(kept, axis=1), moves


def _tune_shape(factor: Array, draws: Array, moves: float) -> Array:
    """Move the step's shape towards the covariance of `draws`, further if there are many moves."""
    d = len(factor)
    # About each chain's own mean, and in units of the present step, where all is well scaled.
    z = np.linalg.solve(factor, (draws - draws.mean(axis=1, keepdims=True)).reshape(-1, d).T)
    weight = moves / (moves + 3 * d * d)
    covariance = BEST_STEP**2 / d * (z @ z.T) / z.shape[1]
    return np.asarray(factor @ np.linalg.cholesky(weight * covariance + (1 - weight) * np.eye(d)))
