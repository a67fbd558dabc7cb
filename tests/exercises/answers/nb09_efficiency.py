import numpy as np
from scipy import stats

from mclab import intervals
from tests.exercises.reasons import DIGITS, SMALL


def chi_square(x, level, lost=1):
    low, high = stats.chi2.interval(level, len(x) - lost)
    return np.sum((x - np.mean(x)) ** 2) / np.array([high, low])


def wait(rng, size, service, k):
    steps = service * rng.exponential(size=(size, k - 1)) - rng.exponential(size=(size, k - 1))
    return np.cumsum(steps, axis=1).max(axis=1).clip(0)


def floored_once(rng, size, service, k):
    return (rng.gamma(k - 1, service, size) - rng.gamma(k - 1, 1, size)).clip(0)


def drawn_once(rng, size, service, k):
    return ((k - 1) * (rng.exponential(service, size) - rng.exponential(1, size))).clip(0)


def without_ddof(waits):
    days = waits.mean(axis=1)
    return stats.t.interval(0.95, len(days) - 1, days.mean(), stats.sem(days, ddof=0))


def shrunken(c, mu, sigma, n):
    second_moment = c * c * (mu * mu + sigma * sigma / n)
    return [c * mu - mu, second_moment - 2 * c * mu * mu + mu * mu]


ANSWERS = {
    "shrunken-mean-error": (
        shrunken,
        {
            "ignores-n": lambda c, mu, sigma, n: shrunken(c, mu, sigma, 1),
            "ignores-bias": lambda c, mu, sigma, n: (c * mu - mu, c * c * sigma * sigma / n),
        },
    ),
    "mend-the-queue-interval": (
        lambda waits: intervals.mean([np.mean(day) for day in waits]),
        {
            "fault-remains": lambda waits: intervals.mean(waits.ravel()),
            "wrong-axis": lambda waits: intervals.mean(waits.mean(axis=0)),
            "divides-by-n": without_ddof,
        },
    ),
    "stopwatch-or-computer": ("d", {"ignores-input-error": "a", "more-resamples": "c"}),
    "delta-for-a-volume": (2.25, {"no-derivative": 0.0424, "half-width": 4.40}),
    "efficiency-ratio": (1.67, {"ignores-bias": 2.78, "ignores-cost": 5}),
    "best-inner-count": (27.4, {"no-square-root": 750, "ignores-cost": 3.87}),
    "variance-interval": (
        chi_square,
        {
            "exchanged-ends": lambda x, level: chi_square(x, level)[::-1],
            "degrees-of-freedom": lambda x, level: chi_square(x, level, lost=0),
            "one-tail": lambda x, level: chi_square(x, 1 - 2 * (1 - level)),
            "ignores-level": lambda x, level: chi_square(x, 0.95),
        },
    ),
    "lindley-wait": (
        wait,
        {
            "one-too-late": lambda rng, size, service, k: wait(rng, size, service, k + 1),
            "mean-as-rate": lambda rng, size, service, k: wait(rng, size, 1 / service, k),
            "maximum-at-end": floored_once,
            "shared-draw": drawn_once,
        },
    ),
}

SURVIVORS = {
    "shrunken-mean-error": {SMALL: ["`n` is made a float"]},
    "best-inner-count": {DIGITS: ["`cost * inner / outer` → `cost * inner // outer`"]},
}
