import math

import numpy as np

from tests.exercises.reasons import DIGITS


def crude(rng, size, a, b, area=None):
    area = area or a * (b - 1)
    return [area * math.sin(rng.uniform(1, b) + rng.uniform(0, a)) for _ in range(size)]


def power(rng, size, a):
    return 4 * rng.uniform(0.5 ** (a + 1), 1, size) ** (1 / (a + 1))


def weights(rng, size, b=0.3):
    x = rng.random(size) ** (1 / (b + 1))
    return x**0.5 * np.exp(-x / 2) / ((b + 1) * x**b)


def cosine(rng, size, b, power=3):
    t = rng.random((size, 3)).max(axis=1)
    return b**power * 2 * np.sin(b * t / 2) ** 2 / (3 * (b * t) ** 2)


ANSWERS = {
    "brick-variance": (0.0580, {"no-square-root": 0.00336, "no-area": 0.0369, "no-root-n": 3.67}),
    "crude-integral": (
        crude,
        {
            "no-area": lambda *given: crude(*given, area=1),
            "wrong-area": lambda rng, size, a, b: crude(rng, size, a, b, area=a * b),
        },
    ),
    "power-inversion": (
        power,
        {
            "wrong-power": lambda rng, size, a: power(rng, size, a - 1),
            "fixed-constants": lambda rng, size, a: rng.uniform(4, 16, size) ** (1 / (a + 1)),
            "below 2": lambda rng, size, a: 4 * rng.random(size) ** (1 / (a + 1)),
        },
    ),
    "own-proposal": (
        weights,
        {
            "crude-sampling": lambda rng, size: weights(rng, size, b=0),
            "linear-density": lambda rng, size: weights(rng, size, b=1),
            "variance of a draw": lambda rng, size: weights(rng, size, b=0.7),
        },
    ),
    "gain-from-two-reports": (3.91, {"ignores-sizes": 19.5, "standard-deviation": 1.98}),
    "two-step-weights": (
        16.7,
        {"second-moment": 417, "standard-deviation": 4.08, "density-without-width": 96.7},
    ),
    "mend-the-proposal": (
        cosine,
        {
            "fault-remains": lambda *given: cosine(*given, power=0),
            "wrong-constant": lambda *given: cosine(*given, power=1),
            "crude-sampling": lambda rng, size, b: b - b * np.cos(rng.uniform(0, b, size)),
        },
    ),
    "choose-the-proposal": ("C", {"misses-region": "b", "infinite-variance": "d"}),
}

SURVIVORS = {
    "brick-variance": {
        DIGITS: [
            "`value * (area * height - value) / n` → `value * (area * height - value) / (n + 1)`",
            "`value * (area * height - value) / n` → `value * (area * height - value) / (n - 1)`",
        ]
    },
    "gain-from-two-reports": {
        DIGITS: [
            "`n_a * r_a ** 2` → `(n_a + 1) * r_a ** 2`",
            "`n_a * r_a ** 2` → `(n_a - 1) * r_a ** 2`",
            "`n_b * r_b ** 2` → `(n_b + 1) * r_b ** 2`",
            "`n_b * r_b ** 2` → `(n_b - 1) * r_b ** 2`",
        ]
    },
}
