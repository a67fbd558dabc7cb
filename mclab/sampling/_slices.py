"""One point in each of n equally likely slices of every input."""

from __future__ import annotations

import numpy as np

from mclab._core.seeds import BELOW_ONE, as_uniforms, open_uniforms
from mclab._core.types import Array, Seed
from mclab.sampling.ranks import shuffled_ranks


def descriptive(n: int, d: int = 1, *, rng: Seed = None) -> Array:
    """Saliby's descriptive sample: the midpoints (i − ½)/n, shuffled independently for each input.

    Only the order is random, so estimates are biased, and replications cannot see the bias.

    Examples
    --------
    >>> np.sort(descriptive(5, rng=1).ravel())
    array([0.1, 0.3, 0.5, 0.7, 0.9])
    """
    ranks = shuffled_ranks(n, d, as_uniforms(rng))
    return (ranks + 0.5) / len(ranks)


def latin_hypercube(n: int, d: int = 1, *, rng: Seed = None) -> Array:
    """A Latin hypercube: one uniform point in each slice of each input, so it has no bias.

    Examples
    --------
    >>> (4 * latin_hypercube(4, 2, rng=1)).astype(int).T  # each slice once, on each axis
    array([[1, 2, 0, 3],
           [3, 2, 1, 0]])
    """
    source = as_uniforms(rng)
    ranks = shuffled_ranks(n, d, source)
    return np.minimum((ranks + open_uniforms(source, ranks.shape)) / len(ranks), BELOW_ONE)
