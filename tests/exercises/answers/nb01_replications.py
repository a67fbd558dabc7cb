import math
import statistics

import numpy as np
from scipy import stats

from tests.exercises.reasons import TIE


def student(x, level, spread=statistics.stdev, lost=1):
    radius = -stats.t(len(x) - lost).ppf((1 - level) / 2) * spread(x) / math.sqrt(len(x))
    return [statistics.mean(x) - radius, statistics.mean(x) + radius]


def ball(rng, size, dim):
    return (np.linalg.norm(rng.uniform(-1, 1, (dim, size)), axis=0) < 1) * 2.0**dim


ANSWERS = {
    "pi-half-width": (0.05100, {"degrees-of-freedom": 0.04973, "normal-quantile": 0.04227}),
    "interval-meaning": (" C.", {"covers-replications": "a", "must be one of": 3}),
    "student-interval": (
        student,
        {
            "divides-by-n": lambda x, level: student(x, level, spread=statistics.pstdev),
            "degrees-of-freedom": lambda x, level: student(x, level, lost=0),
        },
    ),
    "ball-darts": (
        ball,
        {
            "no-volume": lambda rng, size, dim: ball(rng, size, dim) > 0,
            "fixed-score": lambda rng, size, dim: 4 * (ball(rng, size, dim) > 0),
        },
    ),
    "smoother-pi": (
        lambda rng, size: [4 * math.sin(math.acos(rng.uniform())) for _ in range(size)],
        {
            "variance of a draw is 2.": lambda rng, size: 4 * (rng.random(size) < np.pi / 4),
            "uses 20 uniforms": lambda rng, size: (
                4 * ((rng.random((size, 10, 2)) ** 2).sum(axis=2) < 1).mean(axis=1)
            ),
            "very draw is 3.14": lambda rng, size: np.full(size, np.pi),
        },
    ),
    "digits-earned": ("b", {"not-rounded": "a", "mean-too-rounded": "d"}),
    "mend-the-replications": (
        lambda rng, size, darts: 4 * np.mean(np.hypot(*rng.random((2, darts, size))) < 1, axis=0),
        {
            "no-factor-four": lambda rng, size, darts: (rng.random((size, darts)) < np.pi / 4).mean(
                1
            ),
            "instead of": lambda rng, size, darts: (
                4 * np.mean(2 * rng.random((size, darts)) ** 2 <= 1, 1)
            ),
        },
    ),
}

SURVIVORS = {
    "ball-darts": {TIE: ["`squared_distance <= 1` → `squared_distance < 1`"]},
    "mend-the-replications": {TIE: ["`u ** 2 + v ** 2 <= 1` → `u ** 2 + v ** 2 < 1`"]},
}
