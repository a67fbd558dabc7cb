import math

import numpy as np

from tests.exercises.reasons import SMALL, SPARE, TIE


def die(rng, size, p):
    return (rng.random((size, 1)) > np.cumsum(p)).sum(axis=1) + 1


def jobs(rng, size, p, fast, slow):
    return [-math.log(rng.random()) / (slow if rng.random() > p else fast) for _ in range(size)]


def half_normal(rng, size, test=lambda y: (y - 1) ** 2 / 2):
    kept = []
    while len(kept) < size:
        y = -math.log(rng.random())
        kept += [y] * (-math.log(rng.random()) > test(y))
    return kept


def marks(rng, size, k, ceiling):
    y, height = rng.random((2, 50 * size + 999))
    return y[height * ceiling < (k + 1) * (k + 2) * y**k * (1 - y)][:size]


ANSWERS = {
    "exponential-inversion": (
        lambda rng, size, rate: [-math.log(rng.random()) / rate for _ in range(size)],
        {
            "rate-as-mean": lambda rng, size, rate: -rate * np.log(rng.random(size)),
            "wrong-sign": lambda rng, size, rate: np.log(rng.random(size)) / rate,
            "only uniforms": lambda rng, size, rate: rng.exponential(1 / rate, size),
        },
    ),
    "rejection-cost": (0.107, {"exactly": 0.0268, "at-least": 0.134}),
    "loaded-die": (
        die,
        {
            "counts-from-zero": lambda *given: die(*given) - 1,
            "not-cumulative": lambda rng, size, p: np.searchsorted(p, rng.random(size)) + 1,
            "equal-probabilities": lambda rng, size, p: np.ceil(len(p) * rng.random(size)),
        },
    ),
    "two-speeds": (
        jobs,
        {
            "exchanged-probabilities": lambda rng, size, p, fast, slow: jobs(
                rng, size, p, slow, fast
            ),
            "rate-as-mean": lambda rng, size, p, fast, slow: jobs(rng, size, p, 1 / fast, 1 / slow),
            "averages-components": lambda rng, size, p, fast, slow: (
                -np.log(rng.random((size, 2))) @ [p / fast, (1 - p) / slow]
            ),
        },
    ),
    "mend-the-rejection": (
        lambda rng, size, k: marks(rng, size, k, (k + 1) * (k + 2)),
        {
            "fault-remains": lambda rng, size, k: marks(rng, size, k, 1),
            "first-peak-only": lambda rng, size, k: marks(rng, size, k, 1.5),
            "low-constant": lambda rng, size, k: marks(rng, size, k, 2),
            "inverted-constant": lambda rng, size, k: marks(rng, size, k, 1 / 3),
            "a little above": lambda rng, size, k: marks(rng, size, k, 2.75),
        },
    ),
    "choose-the-sampler": (
        "c",
        {"averages-components": "a", "coefficients-for-weights": "b", "light-tail": "d"},
    ),
    "half-normal": (
        half_normal,
        {
            "ignores-proposal": lambda rng, size: half_normal(rng, size, lambda y: y * y / 2),
            "flat array of 23": lambda rng, size: half_normal(rng, size)[: size * 3 // 4],
        },
    ),
}

SURVIVORS = {
    "mend-the-rejection": {
        "Equivalent: the ceiling is further above the curve, which only wastes trials.": [
            "`(3, np.empty(0))` → `(4, np.empty(0))`",
            "`ceiling * rng.random(size)` → `(ceiling + 1) * rng.random(size)`",
            "`(k + 1) * (k + 2) * y ** k` → `y ** k`",
            "`(k + 1) * (k + 2)` → `(k + 1) / (k + 2)`",
            "`(k + 1) * (k + 2)` → `k + 1`",
            "`(k + 1) * (k + 2)` → `k + 2`",
            "`k + 1` → `k`",
            "`k + 1` → `1`",
            "`k + 1` → `k - 1 + 1`",
            "`k + 1` → `k + 0`",
            "`k + 2` → `k`",
            "`k + 2` → `2`",
            "`k + 2` → `k - 1 + 2`",
            "`k + 2` → `k + 1`",
        ],
        SPARE: [
            "`len(kept) < size` → `len(kept) <= size`",
            "`len(kept)` → `len(kept) + 1`",
            "`len(kept)` → `len(kept) - 1`",
        ],
        TIE: ["`ceiling * rng.random(size) <= density` → `ceiling * rng.random(size) < density`"],
        SMALL: ["`k` is made a float"],
    },
    "two-speeds": {TIE: ["`rng.random(size) < p` → `rng.random(size) <= p`"]},
    "half-normal": {
        SPARE: [
            "`len(kept) < size` → `len(kept) <= size`",
            "`len(kept)` → `len(kept) + 1`",
            "`len(kept)` → `len(kept) - 1`",
        ],
        TIE: [
            "`rng.random(size) <= np.exp(-(y - 1) ** 2 / 2)` → `rng.random(size) < np.exp(-(y "
            "- 1) ** 2 / 2)`"
        ],
    },
}
