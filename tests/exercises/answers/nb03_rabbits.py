import itertools

import numpy as np

from tests.exercises.reasons import DIGITS, SPARE


def rabbits(months, delay, one=1):
    ages = [one] + [0] * (delay - 1)  # the last holds all the pairs that breed next month
    for _ in range(months):
        ages = [ages[-1], *ages[:-2], ages[-2] + ages[-1]]
    return sum(ages)


def kits(rng, size, odds, top=13):
    litters = np.searchsorted(np.cumsum(odds), rng.random(size)) + 1
    return np.bincount(np.repeat(range(size), litters), rng.integers(3, top, litters.sum()))


def family(rng, size, survival, generations):
    def dies_out(does=1):
        for _ in range(generations):
            does = does and rng.binomial(4 * does, survival)
        return does == 0

    return list(itertools.starmap(dies_out, [()] * size))


ANSWERS = {
    "doubling-time": (2.34, {"natural-logarithm": 3.37, "growth-factor": 1.345}),
    "slow-rabbits": (
        rabbits,
        {
            "16 digits": lambda months, delay: rabbits(months, delay, one=1.0),
            "one-too-early": lambda months, delay: rabbits(months - 1, delay),
        },
    ),
    "kits-in-a-year": (
        kits,
        {
            "excludes-upper-end": lambda rng, size, odds: kits(rng, size, odds, top=12),
            "shared-draw": lambda rng, size, odds: (
                rng.integers(3, 13, size) * rng.choice(range(1, len(odds) + 1), size, p=odds)
            ),
        },
    ),
    "family-line": (
        family,
        {
            "one-too-early": lambda rng, size, survival, generations: family(
                rng, size, survival, generations - 1
            ),
            "complement": lambda *given: np.logical_not(family(*given)),
        },
    ),
}

SURVIVORS = {
    "doubling-time": {
        DIGITS: [
            "`end / start` → `end // start`",
            "`end / start` → `(end + 1) / start`",
            "`end / start` → `(end - 1) / start`",
            "`end / start` → `end / (start + 1)`",
            "`end / start` → `end / (start - 1)`",
        ]
    },
    "slow-rabbits": {
        SPARE: [
            "`len(pairs)` → `len(pairs) - 1`",
            "`len(pairs) <= months` → `len(pairs) <= months + 1`",
        ]
    },
}
