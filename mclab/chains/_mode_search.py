"""Searching for other modes, with short chains that start far from the main ones."""

import math

import numpy as np

from mclab._core.types import Array
from mclab.chains._density import LogDensity
from mclab.chains._walk import Walkers, log_uniforms

SEARCHES = 32
DISTANCES = (3, 6, 10, 20, 40, 80, 200, 600)  # in widths of the density
MOST_STEPS = 300
USUAL_SIZE = 1.5  # of a search's step in the known mode, over a main chain's
LONGER, SHORTER = 1.6, 0.8  # after a move, and after a refusal


def search_for_modes(
    log_density: LogDensity, known: Array, factor: Array, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Run short chains from far around the points `known`; return their ends and log-densities.

    A log-density is raised where the mode is wider than the known one, and lowered where it is
    narrower, as in the neck of a funnel.
    """
    chains, d = known.shape
    widths, ends, log_p = np.hypot.reduce(factor, axis=1) * math.sqrt(d) / 2, [], []
    for group in range(math.ceil(SEARCHES / chains)):
        distance = np.take(DISTANCES, group * chains + np.arange(chains), mode="wrap")[:, None]
        offset = distance * widths * rng.standard_normal((chains, d))
        for _ in range(10):  # those that land where the density is zero try again, nearer
            is_outside = log_density.where_defined(known + offset) == -np.inf
            if not is_outside.any():
                break
            offset[is_outside] *= -0.6
        x = known + offset
        walkers = Walkers(log_density.where_defined, x, log_density.where_defined(x))
        sizes = [distance.astype(float)]
        for move in rng.standard_normal((min(40 + 20 * d, MOST_STEPS), chains, d)) @ factor.T:
            moved = walkers.step(sizes[-1] * move, log_uniforms(rng, chains))
            sizes.append(sizes[-1] * np.where(moved, LONGER, SHORTER)[:, None])
        # A wide mode holds as much as a high one, and a search's step has grown to its width.
        # A short step counts half, since one narrow direction is enough to cause it.
        wider = np.log(sizes[-len(sizes) // 3 :]).mean(axis=0)[:, 0] - math.log(USUAL_SIZE)
        ends.append(walkers.x)
        log_p.append(walkers.log_p + d * np.maximum(wider, wider / 2))
    return np.concatenate(ends), np.concatenate(log_p)
