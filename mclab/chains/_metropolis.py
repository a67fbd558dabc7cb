"""The random-walk Metropolis sampler."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.seeds import as_generator
from mclab._core.types import Array, Seed
from mclab.chains._density import LogDensity
from mclab.chains._mode_search import search_for_modes
from mclab.chains._results import Chains
from mclab.chains._summaries import SHORTEST
from mclab.chains._tuning import tuned_step
from mclab.chains._walk import Walkers


def metropolis(
    log_density: Callable[[Array], ArrayLike],
    start: ArrayLike,
    n: int,
    *,
    chains: int = 4,
    warm_up: int | None = None,
    step: float | None = None,
    rng: Seed = None,
) -> Chains:
    """Draw from a density by a random walk with normal steps, in several chains at once.

    The warm-up tunes the step's size and shape, and runs short chains from far away to look for
    other modes. After it the step is fixed, so the draws come from a true Markov chain.

    Parameters
    ----------
    log_density : callable
        Takes an array of shape (chains, d), a point to a row, and returns the logarithm of the
        density at each, up to a constant; `-np.inf` where the density is zero.
    start : array_like of shape (d,) or (chains, d)
        Scattered starts make it easier to see chains that have not settled.
    n : int
        The number of draws in each chain, after the warm-up.
    chains : int
        They move together as arrays, so a few dozen often cost little more than four.
    warm_up : int, optional
        The steps that are thrown away. By default, 500 + 250 d or a fifth of `n`, if that is more.
    step : float, optional
        The standard deviation of a step in every coordinate, in place of tuning.
    rng : seed, optional

    Examples
    --------
    >>> run = metropolis(lambda x: -np.sum(x**2, axis=-1) / 2, [0.0, 0.0], 5_000, rng=1)
    >>> run.draws.shape, run.notes
    ((4, 5000, 2), ())
    >>> 1 in run.estimate(lambda x: x[..., 0] ** 2).interval
    True
    """
    density, n = LogDensity(log_density), arguments.whole("n", n, minimum=SHORTEST)
    x, generator = _starts(start, arguments.whole("chains", chains, minimum=1)), as_generator(rng)
    d = x.shape[1]
    usual = max(500 + 250 * d, n // 5)
    least = 100 if step is None else 0
    warm_up = usual if warm_up is None else arguments.whole("warm_up", warm_up, minimum=least)
    arguments.fits_in_memory("n", n, 8 * len(x) * (d + 1))
    arguments.fits_in_memory("warm_up", warm_up, 8 * x.size)
    with np.errstate(all="ignore"):
        walkers = Walkers(density, x, density.at_start(x))
        walkers.forecast.expect(warm_up + n)
        if step is None:
            factor = tuned_step(walkers, generator, warm_up)
        else:
            factor = arguments.positive("step", step) * np.eye(d)
            walkers.walk(generator, factor, warm_up)
        far_chains = search_for_modes(density, walkers.x, factor, generator)
        draws, log_p, acceptance = walkers.walk(generator, factor, n)
    draws.flags.writeable = False  # the notes are worked out from them later
    return Chains(draws, acceptance, log_p, far_chains)


def _starts(start: ArrayLike, chains: int) -> Array:
    """Check `start`, and return a starting point for each chain, one to a row."""
    x = np.atleast_1d(arguments.numbers("start", start)).astype(float)
    if not x.size or x.ndim > 2 or (x.ndim == 2 and len(x) != chains):
        raise ValueError(
            f"start must be one point, of shape (d,), or one for each chain, of shape ({chains}, "
            f"d), not {x.shape}. For another number of chains, give chains=."
        )
    return np.broadcast_to(x, (chains, x.shape[-1])).copy()
