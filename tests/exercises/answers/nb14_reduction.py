import numpy as np
from scipy import stats

from tests.exercises.reasons import DIGITS


def control(rng, size, beta=-0.5):
    x = rng.uniform(1, 2, size)
    return 1 / x - beta * (x - 1.5)


def jobs(rng, size, rate):
    u, v = rng.random(size), rng.random(size)
    return (-np.log(u * v) / rate - np.log((1 - u) * (1 - v)) / rate) / 2


def survey(p, table, weights):
    return [
        np.average(table.T, axis=1, weights=weights).mean(),
        np.hypot.reduce(p * stats.sem(table.T)),
    ]


def by_covariance(plain, mirrored, ddof=1):
    return (np.cov(plain, mirrored, ddof=ddof).sum() / (4 * len(plain))) ** 0.5


ANSWERS = {
    "neyman-count": (4000, {"proportional-allocation": 1000, "no-square-root": 8000}),
    "when-antithetic": ("b", {"monotone-function": "a", "antisymmetric-function": "c"}),
    "control-log": (
        control,
        {
            "crude-sampling": lambda rng, size: control(rng, size, 0),
            "wrong-sign": lambda rng, size: control(rng, size, 0.477),
            "exchanged-regression": lambda rng, size: control(
                rng, size, np.polyfit(1 / (x := np.linspace(1, 2, 500)), x, 1)[0]
            ),
        },
    ),
    "antithetic-pairs": (
        jobs,
        {
            "not-paired": lambda rng, size, rate: -np.log(rng.random((size, 2)).prod(1)) / rate,
            "sum-for-mean": lambda *given: 2 * jobs(*given),
            "rate-as-mean": lambda rng, size, rate: rate * jobs(rng, size, 1),
        },
    ),
    "conditional-sum": (
        lambda rng, size, c: stats.expon.sf(c - rng.uniform(size=size)),
        {
            "wrong-sign": lambda rng, size, c: stats.expon.sf(c + rng.uniform(size=size)),
            "complement": lambda rng, size, c: stats.expon.cdf(c - rng.uniform(size=size)),
            "wrong-condition": lambda rng, size, c: stats.uniform.sf(c + np.log(rng.random(size))),
        },
    ),
    "mend-the-strata": (
        lambda p, table: survey(p, table, p),
        {
            "fault-remains": lambda p, table: survey(p, table, None),
            "weights-not-squared": lambda p, table: survey(np.sqrt(p), table, p),
        },
    ),
    "method-for-a-beam": ("c", {"sample-mean": "a", "assumes-monotone": "b", "no-weights": "d"}),
    "mend-the-pair-error": (
        by_covariance,
        {
            "fault-remains": lambda plain, mirrored: stats.sem([*plain, *mirrored]),
            "divides-by-n": lambda plain, mirrored: by_covariance(plain, mirrored, 0),
            "correlation-factor": lambda plain, mirrored: (
                stats.sem([*plain, *mirrored]) * (1 + stats.pearsonr(plain, mirrored)[0]) ** 0.5
            ),
        },
    ),
}

SURVIVORS = {
    "neyman-count": {
        DIGITS: [
            "`10000 * p * first / (p * first + (1 - p) * second)` → `10000 * p * first // (p "
            "* first + (1 - p) * second)`",
            "`10000 * p` → `10001 * p`",
            "`10000 * p` → `9999 * p`",
        ]
    },
    "control-log": {
        "Right: any coefficient is unbiased, and these keep the variance under the bound.": [
            "`0.477 * (u - 0.5)` → `0.5247 * (u - 0.5)`",
            "`0.477 * (u - 0.5)` → `0.4293 * (u - 0.5)`",
        ]
    },
}
