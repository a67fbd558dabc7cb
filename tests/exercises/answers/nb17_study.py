import numpy as np

from tests.exercises.reasons import DIGITS


def moments(x, ddof=1):
    return np.mean(x) ** 2 / np.var(x, ddof=ddof), np.var(x, ddof=ddof) / np.mean(x)


ANSWERS = {
    "where-to-spend": (2.99, {"adds-standard-errors": 20, "no-square-root": 5.88}),
    "gamma-moments": (
        moments,
        {
            "exchanged-parameters": lambda x: moments(x)[::-1],
            "divides-by-n": lambda x: moments(x, 0),
        },
    ),
    "replayed-year": (
        lambda rng, size, rate, data: rng.poisson(rate / len(data), (size, len(data))) @ data,
        {
            "shared-draw": lambda rng, size, rate, data: (
                rng.choice(data, size) * rng.poisson(rate, size)
            ),
            "mean-for-draw": lambda rng, size, rate, data: np.mean(data) * rng.poisson(rate, size),
        },
    ),
    "mend-the-downtime": (
        lambda rng, size, repairs, mean: -mean * np.log(rng.random((repairs, size)).prod(axis=0)),
        {
            "fault-remains": lambda rng, size, repairs, mean: (
                mean + rng.exponential(size=(size, repairs))
            ).sum(axis=1),
            "mean-as-rate": lambda rng, size, repairs, mean: rng.exponential(
                1 / mean, (repairs, size)
            ).sum(axis=0),
        },
    ),
    "hours-from-a-pilot": (
        7.38,
        {"minutes": 443, "counts-runs": 36_900, "no-quantile": 1.92, "approximation": 7.68},
    ),
    "next-for-the-clinic": ("b", {"more-runs": "a", "more-families": "c", "more-resamples": "d"}),
}

SURVIVORS = {
    "hours-from-a-pilot": {
        DIGITS: [
            "`hits / 1000` → `hits / 1001`",
            "`hits / 1000` → `hits / 999`",
            "`1.96 ** 2 * (1 - p) / (0.05 ** 2 * p)` → `1.96 ** 2 * (1 - p) // (0.05 ** 2 * p)`",
            "`runs / 1000` → `runs / 1001`",
            "`runs / 1000` → `runs / 999`",
        ]
    }
}
