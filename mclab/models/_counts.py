"""Binomial and multinomial draws whose cost does not grow with the number of trials."""

import numpy as np

from mclab._core.types import Array

LARGEST_EXACT = 2**31 - 1
# RandomState counts in C longs, which have 32 bits on Windows and in a browser. It squares a
# deviation, and with more trials than this, the square could wrap.
LARGEST_FROZEN = LARGEST_EXACT if np.iinfo("long").bits > 32 else 2**27
NORMAL_FROM = 1e6


class Counts:
    """Binomial and multinomial draws on whole numbers, held as floats to avoid overflow."""

    def __init__(self, rng: np.random.Generator) -> None:
        # Generator.binomial changes between NumPy releases; RandomState's is frozen.
        self._rng, self._frozen = rng, np.random.RandomState(rng.bit_generator)

    def binomial(self, n: Array, p: Array | float) -> Array:
        """How many of each `n` trials succeed, with `p` broadcast to the shape of `n`."""
        if n.max(initial=0) <= LARGEST_EXACT:
            return self._exact_binomial(n, p)
        huge = n > LARGEST_EXACT
        successes = self._exact_binomial(np.where(huge, 0, n), p)
        successes[huge] = self._approximate_binomial(n[huge], np.full(n.shape, p)[huge])
        return successes

    def _exact_binomial(self, n: Array, p: Array | float) -> Array:
        if n.max(initial=0) <= LARGEST_FROZEN:
            return self._frozen.binomial(n.astype("long"), p).astype(float)
        # The same method on 64 bits. It is made to spend a uniform on a sure 0, as the other does.
        is_sure = (n == 0) | (p == 0)
        trials, chances = np.where(is_sure, 1, n).astype(np.int64), np.where(is_sure, 1e-300, p)
        return self._rng.binomial(trials, chances).astype(float)

    def _approximate_binomial(self, n: Array, p: Array) -> Array:
        """Draw from the normal or Poisson limit, which is within 0.1 % past 2³¹ trials."""
        rarer = np.minimum(p, 1 - p)
        mean = n * rarer
        counts = np.rint(mean + np.sqrt(mean * (1 - rarer)) * self._frozen.standard_normal(n.size))
        few = mean < NORMAL_FROM
        if few.any():
            counts[few] = self._frozen.poisson(mean[few])
        return np.asarray(np.where(p <= 0.5, counts, n - counts))

    def multinomial(self, n: Array, halves: list[Array]) -> Array:
        """Draw multinomial counts for each `n`, on a new last axis, by repeated binomial splits."""
        counts = n[..., np.newaxis]
        for chance_of_left in halves:
            left = self.binomial(counts, chance_of_left)
            both = np.empty((*n.shape, 2 * left.shape[-1]))
            both[..., ::2], both[..., 1::2] = left, counts - left
            counts = both
        return counts


def halving_tree(weights: Array) -> list[Array]:
    """Split the classes in halves repeatedly; return each level's chances of the left half."""
    depth = (weights.size - 1).bit_length()
    weights = np.pad(weights, (0, 2**depth - weights.size))  # to a power of two
    halves = []
    while weights.size > 1:
        left, weights = weights[::2], weights[::2] + weights[1::2]
        halves.append(np.divide(left, weights, out=np.zeros_like(left), where=weights > 0))
    return halves[::-1]
