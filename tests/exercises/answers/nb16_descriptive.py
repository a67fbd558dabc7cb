import numpy as np
from scipy import stats

from tests.exercises.reasons import SMALL


def weibull(n, k, start=0.5):
    return stats.weibull_min.ppf((np.arange(n) + start) / n, k).mean()


def latin(rng, size, n, shuffle=True, within=None):
    u, v = (np.arange(n) + (within or rng.random((2, size, n))) * np.ones((2, size, 1))) / n
    return np.mean(u * (rng.permuted(v, axis=1) if shuffle else v), axis=1)


def one_set(rng, size, n):
    u = rng.uniform(np.arange(n), np.arange(n) + 1, (size, n)) / n
    return np.mean(rng.permuted(u, axis=1) * rng.permuted(u, axis=1), axis=1)


def costs(rng, size, n, replace=False):
    values = stats.expon.ppf(np.linspace(0.5 / n, 1 - 0.5 / n, n))
    bills = np.array([rng.choice(values, n, replace=replace) for _ in range(size)])
    return np.polyval(bills.T, 0.9)


ANSWERS = {
    "descriptive-bias": (
        -0.12,
        {"wrong-sign": 0.12, "unit-interval": -0.00333, "estimate-for-bias": 11.88},
    ),
    "what-replications-see": ("b", {"ignores-bias": "a", "assumes-dependence": "c"}),
    "descriptive-mean": (
        weibull,
        {
            "left-ends": lambda n, k: weibull(n, k, 0),
            "inverted-power": lambda n, k: weibull(n, 1 / k),
        },
    ),
    "latin-mean": (
        latin,
        {
            "shared-order": lambda *given: latin(*given, shuffle=False),
            "midpoints": lambda *given: latin(*given, within=0.5),
            "shared-uniform": one_set,
        },
    ),
    "order-alone": ("b", {"maximum": "a", "partial-sum": "c"}),
    "mend-the-descriptive-runs": (
        costs,
        {
            "fault-remains": lambda *given: costs(*given, replace=True),
            "crude-sampling": lambda rng, size, n: np.polyval(rng.exponential(1, (n, size)), 0.9),
        },
    ),
    "latin-or-independent": ("c", {"lowest-level": "a", "maximum": "b"}),
}

SURVIVORS = {
    "mend-the-descriptive-runs": {
        "Equivalent: the midpoints are their own mirror images.": [
            "`1 - (np.arange(n) + 0.5) / n` → `(np.arange(n) + 0.5) / n`"
        ],
        SMALL: ["`n` is made a float"],
    },
    "descriptive-mean": {
        "Equivalent: the midpoints are their own mirror images.": ["`1 - r` → `r`"],
        SMALL: ["`n` is made a float"],
    },
}
