import numpy as np
from scipy import optimize, stats

from tests.exercises.reasons import EXACT_TIE, SMALL, SPARE, TIE


def upper(count, alpha):
    return optimize.brentq(lambda mean: stats.poisson.cdf(count, mean) - alpha, 0, 1000)


def covered(n, p, weigh=True):
    holding = [k for k in range(n + 1) if (k - n * p) ** 2 <= 1.96**2 * k * (n - k) / n]
    return stats.binom(n, p).pmf(holding).sum() if weigh else len(holding) / (n + 1)


def sides(x, level):
    return stats.t.interval(level, len(x[0]) - 1, x.mean(axis=1), stats.sem(x, axis=1))


def held(x, truth, level):
    return sum(low < truth < high for low, high in zip(*sides(x, level), strict=True)) / len(x)


def wilson(k, n, level):
    square = stats.chi2.ppf(level, 1)
    return sorted(np.roots([n + square, -2 * k - square, k * k / n]))


ANSWERS = {
    "mend-the-coverage-study": (
        held,
        {
            "fault-remains": lambda x, truth, level: np.mean(sides(x, level)[0] <= truth),
            "other-side-only": lambda x, truth, level: np.mean(sides(x, level)[1] >= truth),
        },
    ),
    "wilson-ends": (
        wilson,
        {
            "one-tail": lambda k, n, level: wilson(k, n, 2 * level - 1),
            "ignores-level": lambda k, n, level: wilson(k, n, 0.95),
        },
    ),
    "flood-never-drawn": ("b", {"trusts-no-note": "a", "bootstrap": "c"}),
    "tests-needed": (
        2301,
        {
            "two-tails": 2647,
            "rounds-down": 2300,
            "rule-of-three": 1500,
            "approximate-logarithm": 2303,
        },
    ),
    "berry-esseen-size": ("c", {"same-size": "a", "not-squared": "b"}),
    "poisson-upper": (
        upper,
        {
            "strict-inequality": lambda count, alpha: upper(count - 1, alpha),
            "two-tails": lambda count, alpha: upper(count, alpha / 2),
        },
    ),
    "wald-coverage": (
        covered,
        {
            "equal-probabilities": lambda n, p: covered(n, p, weigh=False),
            "wilson-interval": lambda n, p: sum(
                stats.binom.pmf(k, n, p)
                for k in range(n + 1)
                if (k - n * p) ** 2 <= 1.96**2 * n * p * (1 - p)
            ),
            "gives 0.95 instead": lambda n, p: 0.95,
        },
    ),
}

SURVIVORS = {
    "mend-the-coverage-study": {TIE: ["`abs(error) <= half_width` → `abs(error) < half_width`"]},
    "wilson-ends": {SMALL: ["`k` is made a float", "`n` is made a float"]},
    "poisson-upper": {
        SPARE: [
            "`(0.0, 1000.0)` → `(0.0, 1100.0)`",
            "`range(40)` → `range(41)`",
            "`range(40)` → `range(39)`",
        ],
        EXACT_TIE: [
            "`stats.poisson.cdf(count, middle) > alpha` → `stats.poisson.cdf(count, middle) "
            ">= alpha`"
        ],
        SMALL: ["`count` is made a float"],
    },
    "wald-coverage": {
        "Equivalent: the interval for k = n has no width, and k = n + 1 has probability 0.": [
            "`n + 1` → `n`",
            "`n + 1` → `n + 1 + 1`",
            "`n + 1` → `n - 1 + 1`",
            "`n + 1` → `n + 2`",
            "`n + 1` → `n + 0`",
        ],
        EXACT_TIE: [
            "`abs(k / n - p) <= 1.96 * np.sqrt(k / n * (1 - k / n) / n)` → `abs(k / n - p) < "
            "1.96 * np.sqrt(k / n * (1 - k / n) / n)`"
        ],
        SMALL: ["`n` is made a float"],
    },
}
