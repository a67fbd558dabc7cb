import math
import statistics

import numpy as np
from scipy import stats

from tests.exercises.reasons import DIGITS, EXACT_TIE, SMALL


def student(x, level, spread=statistics.stdev, lost=1):
    radius = -stats.t(len(x) - lost).ppf((1 - level) / 2) * spread(x) / math.sqrt(len(x))
    return [statistics.mean(x) - radius, statistics.mean(x) + radius]


def batch(x, p, f, made=1, rounded=np.ceil):
    sizes = np.arange(2, 5000)
    enough = sizes / stats.t.ppf(0.975, sizes - 1) ** 2 >= np.var(x, ddof=1) / (p * np.mean(x)) ** 2
    return rounded(f * max(sizes[enough][0] - made * len(x), 0))


def bootstrap(rng, x, level, tails=2):
    means = np.sort(x[rng.integers(len(x), size=(len(x), 200))].mean(axis=0))
    cut = round(200 * (1 - level) / tails)
    return means[cut], means[-cut - 1]


ANSWERS = {
    "choose-the-cure": ("c", {"more-runs": "a", "shuffles": "b"}),
    "mend-the-rule": (
        lambda x, p: len(set(x)) > 1 and np.ptp(student(x, 0.95)) / 2 / abs(np.mean(x)) < p,
        {
            "equal-values": lambda x, p: np.ptp(student(x, 0.95)) <= 2 * p * abs(np.mean(x)),
            "negative-mean": lambda x, p: 0 < np.ptp(student(x, 0.95)) <= 2 * p * np.mean(x),
        },
    ),
    "forecast-replications": (40.0, {"normal-quantile": 38, "rounds-down": 39}),
    "normality-verdict": ("(b)", {"probability-of-hypothesis": "a", "wrong-risk": "c"}),
    "next-batch": (
        batch,
        {
            "total-runs": lambda x, p, f: batch(x, p, f, made=0),
            "rounds-down": lambda x, p, f: batch(x, p, f, rounded=np.floor),
        },
    ),
    "percentile-bootstrap": (
        bootstrap,
        {
            "one-tail": lambda rng, x, level: bootstrap(rng, x, level, tails=1),
            "without-replacement": lambda rng, x, level: [rng.permutation(x).mean()] * 2,
            "sample of 12 values": lambda rng, x, level: (
                2 * x.mean() - np.array(bootstrap(rng, x, level))[::-1]
            ),
            "not the method": lambda rng, x, level: np.quantile(
                rng.choice(x, (200, 40)).mean(axis=1), [(1 - level) / 2, (1 + level) / 2]
            ),
            "wrong order": lambda rng, x, level: bootstrap(rng, x, level)[::-1],
        },
    ),
}

SURVIVORS = {
    "mend-the-rule": {
        EXACT_TIE: ["`half_width <= p * abs(x.mean())` → `half_width < p * abs(x.mean())`"]
    },
    "forecast-replications": {DIGITS: ["`percent / 100` → `percent / 99`"]},
    "next-batch": {SMALL: ["the result is made a float"]},
    "percentile-bootstrap": {
        "Too close to see: one resample, or one value in each, moves the ends by far less "
        "than their noise.": [
            "`(200, len(x))` → `(201, len(x))`",
            "`(200, len(x))` → `(199, len(x))`",
            "`len(x)` → `len(x) + 1`",
            "`len(x)` → `len(x) - 1`",
        ]
    },
}
