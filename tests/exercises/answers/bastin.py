import numpy as np
from scipy import optimize, stats


def chi_square(x, level, lost=1):
    low, high = stats.chi2.interval(level, len(x) - lost)
    return np.sum((x - np.mean(x)) ** 2) / np.array([high, low])


def wait(rng, size, service, k):
    steps = service * rng.exponential(size=(size, k - 1)) - rng.exponential(size=(size, k - 1))
    return np.cumsum(steps, axis=1).max(axis=1).clip(0)


def upper(count, alpha):
    return optimize.brentq(lambda mean: stats.poisson.cdf(count, mean) - alpha, 0, 1000)


def covered(n, p, weigh=True):
    holding = [k for k in range(n + 1) if (k - n * p) ** 2 <= 1.96**2 * k * (n - k) / n]
    return stats.binom(n, p).pmf(holding).sum() if weigh else len(holding) / (n + 1)


def stop(x, r, pilot):
    return next(n for n in range(pilot, 301) if stats.t.isf(0.025, n - 1) * stats.sem(x[:n]) <= r)


def ranks(n, q, j, k):
    return sum(stats.binom.pmf(range(j, k), n, q))


def risk(losses, p, whole=round):
    ordered, m = sorted(losses), whole(p * len(losses))
    return [ordered[-m - 1], sum(ordered[-m:]) / m]


def tail(rng, size, c):
    z = c + rng.standard_normal(size)
    return np.where(z > c, stats.norm.pdf(z) / stats.norm.pdf(z - c), 0)


ANSWERS = {
    "efficiency-ratio": (1.67, {"bias left out": 2.78, "time left out": 5}),
    "best-inner-count": (27.4, {"square root": 750, "ignores the cost": 3.87}),
    "variance-interval": (
        chi_square,
        {
            "exchanged": lambda x, level: chi_square(x, level)[::-1],
            "not n": lambda x, level: chi_square(x, level, lost=0),
        },
    ),
    "lindley-wait": (
        wait,
        {
            "next customer": lambda rng, size, service, k: wait(rng, size, service, k + 1),
            "not a rate": lambda rng, size, service, k: wait(rng, size, 1 / service, k),
        },
    ),
    "tests-needed": (2301, {"one side": 2647, "Round up": 2300}),
    "berry-esseen-size": ("c", {"more skewed": "a", "square root": "b"}),
    "poisson-upper": (
        upper,
        {
            "strict": lambda count, alpha: upper(count - 1, alpha),
            "all of `alpha`": lambda count, alpha: upper(count, alpha / 2),
        },
    ),
    "wald-coverage": (
        covered,
        {
            "equally likely": lambda n, p: covered(n, p, weigh=False),
            "gives 0.95 where": lambda n, p: 0.95,
        },
    ),
    "stein-size": (230, {"1.96": 158, "second stage alone": 222}),
    "stopping-bias": ("c", {"to the right": "a", "fixed n": "b"}),
    "first-stop": (
        stop,
        {
            "pilot ignored": lambda x, r, pilot: stop(x, r, 2),
            "an index": lambda *given: stop(*given) - 1,
        },
    ),
    "until-successes": (
        lambda rng, size, p, k: (k - 1) / (rng.negative_binomial(k, p, size) + k - 1),
        {
            "k/N": lambda rng, size, p, k: k / (rng.negative_binomial(k, p, size) + k),
            "out of N": lambda rng, size, p, k: (k - 1) / (rng.negative_binomial(k, p, size) + k),
        },
    ),
    "scenarios-needed": (598, {"one side": 736, "a third": 200}),
    "quantile-ranks": (
        ranks,
        {
            "k-th is below": lambda n, q, j, k: ranks(n, q, j, k + 1),
            "one rank too high": lambda n, q, j, k: ranks(n, q, j + 1, k + 1),
        },
    ),
    "shortfall": (
        risk,
        {
            "truncated": lambda losses, p: risk(losses, p, whole=int),
            "interpolates": lambda x, p: (np.percentile(x, 100 - 100 * p), risk(x, p)[1]),
        },
    ),
    "shifted-tail": (
        tail,
        {
            "weighted": lambda rng, size, c: rng.standard_normal(size) > 0,
            "constant": lambda rng, size, c: tail(rng, size, c) / np.exp(c * c / 2),
        },
    ),
}
