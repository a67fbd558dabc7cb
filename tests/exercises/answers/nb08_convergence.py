import math

import numpy as np
from scipy import special

from tests.exercises.reasons import DIGITS, TIE


def interval(x, level, z=None):
    z = z or -special.ndtri((1 - level) / 2)
    return np.mean(x) + np.array([-z, z]) * math.sqrt(np.var(x) / len(x))


def needle(rng, size, length):
    start = rng.uniform(0, 10, size)
    return np.floor(start) != np.floor(start + length * np.cos(rng.uniform(0, 2 * np.pi, size)))


def rectangle(rng, size, a, b):
    return rng.uniform((0, 0), (a, b), (size, 2)).prod(axis=1) * a * b


ANSWERS = {
    "mend-the-double-integral": (
        rectangle,
        {
            "fault-remains": lambda rng, size, a, b: (b * rng.uniform(0, a, size)) ** 2,
            "no-area": lambda rng, size, a, b: rectangle(rng, size, a, b) / a / b,
        },
    ),
    "two-studies-averaged": (
        0.707,
        {"pools-draws": 0.424, "adds-standard-errors": 0.894, "sum-for-mean": 1.41},
    ),
    "grid-or-random-points": ("D", {"fine-grid": "a", "not-squared": "c"}),
    "days-of-computing": (
        14.35,
        {"half-width": 3.59, "seconds": 51_660, "minutes": 861, "rounded-quantile": 14.9},
    ),
    "known-mean": ("b", {"needless-correction": "a", "divisor-too-large": "c"}),
    "clt-interval": (
        interval,
        {
            "fixed-quantile": lambda x, level: interval(x, level, 1.96),
            "n-for-root": lambda x, level: interval(
                x, level, special.ndtri((1 + level) / 2) / math.sqrt(len(x))
            ),
            "one-tail": lambda x, level: interval(x, level, special.ndtri(level)),
        },
    ),
    "buffon-needle": (
        needle,
        {
            "halved": lambda rng, size, length: needle(rng, size, length / 2),
            "in radians": lambda rng, size, length: (
                rng.random(size) < length * np.sin(rng.uniform(0, 90, size))
            ),
            "angle-range": lambda rng, size, length: (
                np.sin(rng.random(size)) * length / 2 > rng.uniform(0, 0.5, size)
            ),
            "uniform-sine": lambda rng, size, length: rng.random(size) * length > rng.random(size),
        },
    ),
}

SURVIVORS = {
    "two-studies-averaged": {
        DIGITS: [
            "`std ** 2 / many` → `std ** 2 / (many + 1)`",
            "`std ** 2 / many` → `std ** 2 / (many - 1)`",
        ]
    },
    "days-of-computing": {
        DIGITS: [
            "`(2 * 1.96 * std / 1e-06) ** 2 / (millions * 1000000.0)` → `(2 * 1.96 * std / "
            "1e-06) ** 2 // (millions * 1000000.0)`",
            "`2 * 1.96 * std / 1e-06` → `2 * 1.96 * std // 1e-06`",
            "`(2 * 1.96 * std / 1e-06) ** 2 / (millions * 1000000.0) / 3600` → `(2 * 1.96 * "
            "std / 1e-06) ** 2 / (millions * 1000000.0) / 3601`",
            "`(2 * 1.96 * std / 1e-06) ** 2 / (millions * 1000000.0) / 3600` → `(2 * 1.96 * "
            "std / 1e-06) ** 2 / (millions * 1000000.0) / 3599`",
        ]
    },
    "clt-interval": {
        "As right as the solution: the theorem holds whichever of n and n ± 1 is the divisor.": [
            "`ddof=1` → `ddof=2`",
            "`ddof=1` → `ddof=0`",
            "`len(x)` → `len(x) + 1`",
            "`len(x)` → `len(x) - 1`",
        ]
    },
    "buffon-needle": {
        TIE: ["`distance < length / 2 * np.sin(angle)` → `distance <= length / 2 * np.sin(angle)`"]
    },
}
