import numpy as np
from scipy import stats


def survey(rng, size, people, yes, n):
    return (np.argsort(rng.random((size, people)))[:, :n] < yes).sum(axis=1)


def end(rng, size, theta, n):
    return theta * rng.random(size) ** (1 / n) * (1 + 1 / n)


def control(rng, size, beta=-0.5):
    x = rng.uniform(1, 2, size)
    return 1 / x - beta * (x - 1.5)


def jobs(rng, size, rate):
    u, v = rng.random(size), rng.random(size)
    return (-np.log(u * v) / rate - np.log((1 - u) * (1 - v)) / rate) / 2


def halton(k, bases):
    def mirrored(base):
        digits = np.base_repr(k, base)
        return int(digits[::-1], base) / base ** len(digits)

    return [mirrored(base) for base in bases]


def weibull(n, k, start=0.5):
    return stats.weibull_min.ppf((np.arange(n) + start) / n, k).mean()


def latin(rng, size, n, shuffle=True, within=None):
    u, v = (np.arange(n) + (within or rng.random((2, size, n))) * np.ones((2, size, 1))) / n
    return np.mean(u * (rng.permuted(v, axis=1) if shuffle else v), axis=1)


ANSWERS = {
    "chebyshev-size": (90_000, {"normal approximation": 5971, "both sides": 180_000}),
    "poisson-bound": ("a", {"inverse": "b", "exponential": "c"}),
    "without-replacement": (
        survey,
        {
            "with replacement": lambda rng, size, people, yes, n: (
                people * rng.random((n, size)) < yes
            ).sum(axis=0),
            "too few": lambda rng, size, people, yes, n: survey(rng, size, people, yes, n - 1),
        },
    ),
    "uniform-end": (
        end,
        {
            "too low": lambda rng, size, theta, n: theta * rng.random((n, size)).max(axis=0),
            "twice the mean": lambda rng, size, theta, n: (
                2 * rng.uniform(0, theta, (n, size)).mean(0)
            ),
        },
    ),
    "neyman-count": (4000, {"proportional": 1000, "not the variances": 8000}),
    "when-antithetic": ("b", {"monotone": "a", "cancel": "c"}),
    "control-log": (
        control,
        {
            "crude": lambda rng, size: control(rng, size, 0),
            "sign wrong": lambda rng, size: control(rng, size, 0.477),
        },
    ),
    "antithetic-pairs": (
        jobs,
        {
            "no mirror": lambda rng, size, rate: -np.log(rng.random((size, 2)).prod(1)) / rate,
            "the mean is 4.0": lambda *given: 2 * jobs(*given),
        },
    ),
    "conditional-sum": (
        lambda rng, size, c: stats.expon.sf(c - rng.uniform(size=size)),
        {
            "sign of U": lambda rng, size, c: stats.expon.sf(c + rng.uniform(size=size)),
            "opposite": lambda rng, size, c: stats.expon.cdf(c - rng.uniform(size=size)),
        },
    ),
    "rate-gain": (100, {"crude": 10**6, "1/r": 31_620}),
    "radical-inverse": (
        halton,
        {
            "point before": lambda k, bases: halton(k - 1, bases),
            "worth 1/base": lambda k, bases: np.array(halton(k, bases)) * bases,
        },
    ),
    "line-discrepancy": (
        lambda x: stats.kstest(x, "uniform").statistic,
        {
            "just short": lambda x: max(abs(np.mean(x <= y) - y) for y in x),
            "sorted first": lambda x: max(
                max(y - i / len(x), (i + 1) / len(x) - y) for i, y in enumerate(x)
            ),
        },
    ),
    "shifted-grid": (
        lambda rng, size, n: np.square((np.arange(n) + rng.random((size, 1))) / n).mean(axis=1),
        {
            "wrapped": lambda rng, size, n: np.square(
                np.arange(n) / n + rng.random((size, 1))
            ).mean(1),
            "not the grid": lambda rng, size, n: np.square(rng.uniform(size=size)),
        },
    ),
    "descriptive-bias": (-0.12, {"less the truth": 0.12, "unit interval": -0.00333}),
    "what-replications-see": ("b", {"same bias": "a", "own shuffle": "c"}),
    "descriptive-mean": (
        weibull,
        {"left end": lambda n, k: weibull(n, k, 0), "1/k": lambda n, k: weibull(n, 1 / k)},
    ),
    "latin-mean": (
        latin,
        {
            "own shuffle": lambda *given: latin(*given, shuffle=False),
            "midpoints": lambda *given: latin(*given, within=0.5),
        },
    ),
}
