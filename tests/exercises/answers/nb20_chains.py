import statistics

import numpy as np
from scipy import stats

from tests.exercises.reasons import DIGITS, MIRROR, TIE


def table(weights, lost=1):
    moves = np.minimum.outer(weights, weights) / weights[:, None] / (len(weights) - lost)
    return moves + np.diag(1 - moves.sum(axis=1))


def bouncing(rng, size, rate, correction=2.0, is_one_way=False):
    x = np.ones(size, dtype=int)
    for _ in range(60):
        y = abs(x + 2 * rng.integers(2, size=size) - 1)
        ratio = np.where(y > x, rate / (x + 1), x / rate)
        ratio[x == 0] /= correction
        ratio[y == 0] *= 1 if is_one_way else correction
        x = np.where(rng.random(size) < ratio, y, x)
    return x


def log_ratio(new, old, ended, ongoing, power=2):
    def log_h(rate):
        days = stats.expon(scale=1 / rate)
        return days.logpdf(ended).sum() + days.logsf(ongoing).sum() - power * np.log(0.1 + rate)

    return log_h(new) - log_h(old)


def r_hat(draws, variance=statistics.variance):
    halves = [half.tolist() for row in draws for half in np.split(row, 2)]
    within = statistics.mean(map(variance, halves))
    between = variance([statistics.mean(half) for half in halves])
    return ((within * (1 - 1 / len(halves[0])) + between) / within) ** 0.5


def gibbs(rng, size, c, is_stale=False):
    x = y = np.ones(size)
    for _ in range(20):
        old, y = y, rng.standard_exponential(size) / (1 + c * x)
        x = rng.standard_exponential(size) / (1 + c * (old if is_stale else y))
    return x * y


ANSWERS = {
    "metropolis-table": (
        table,
        {
            "inverted-ratio": lambda weights: table(1 / weights),
            "proposes-own-state": lambda weights: table(weights, lost=0),
        },
    ),
    "mend-the-bouncing-chain": (
        bouncing,
        {
            "fault-remains": lambda rng, size, rate: bouncing(rng, size, rate, 1.0),
            "inverted-ratio": lambda rng, size, rate: bouncing(rng, size, rate, 0.5),
            "one-direction": lambda rng, size, rate: bouncing(rng, size, rate, is_one_way=True),
        },
    ),
    "chain-standard-error": (0.09423, {"assumes-independence": 0.02683, "no-factor-two": 0.06928}),
    "unfinished-strikes": (
        log_ratio,
        {
            "omits-unfinished": lambda new, old, ended, ongoing: log_ratio(new, old, ended, []),
            "no-prior": lambda new, old, ended, ongoing: log_ratio(new, old, ended, ongoing, 0),
            "wrong-prior": lambda new, old, ended, ongoing: (
                log_ratio(new, old, ended, ongoing, 0) - 10 * (new - old)
            ),
        },
    ),
    "split-r-hat": (
        r_hat,
        {
            "divides-by-n": lambda draws: r_hat(draws, statistics.pvariance),
            "no-square-root": lambda draws: r_hat(draws) ** 2,
        },
    ),
    "gibbs-two-lifetimes": (
        gibbs,
        {
            "old-value": lambda rng, size, c: gibbs(rng, size, c, is_stale=True),
            "instead of": lambda rng, size, c: gibbs(rng, size, 1.0),
        },
    ),
    "chains-that-agree": ("D", {"thinning": "a", "trusts-r-hat": "c"}),
}

SETTLED = "The chains have settled long before their last step."

SURVIVORS = {
    "mend-the-bouncing-chain": {
        SETTLED: ["`range(60)` → `range(61)`", "`range(60)` → `range(59)`"],
        MIRROR: ["`x + rng.choice([-1, 1], size)` → `x - rng.choice([-1, 1], size)`"],
        TIE: ["`y > x` → `y >= x`", "`rng.random(size) < ratio` → `rng.random(size) <= ratio`"],
    },
    "chain-standard-error": {
        DIGITS: [
            "`n / tau` → `n // tau`",
            "`n / tau` → `(n + 1) / tau`",
            "`n / tau` → `(n - 1) / tau`",
        ]
    },
    "gibbs-two-lifetimes": {SETTLED: ["`range(20)` → `range(21)`", "`range(20)` → `range(19)`"]},
}
