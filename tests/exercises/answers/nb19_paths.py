import numpy as np

from tests.exercises.reasons import SMALL


def basket(rng, size, corr, amounts):
    return amounts @ np.linalg.cholesky(corr) @ rng.standard_normal((len(corr), size))


def together(u, q, k):
    counts = [sum(value > q for value in day) for day in u]
    return np.mean([count >= k for count in counts if count])


def growth(times, z, rate, sigma, power=0.5):
    h = times - np.append(0, times[:-1])
    return np.cumprod(np.exp((rate - 0.5 * sigma**2) * h + sigma * h**power * z), axis=1)


def variance(times, sigma):
    shares = np.arange(len(times), 0, -1) / len(times)
    return sigma**2 * np.sum(shares**2 * np.diff(times, prepend=0))


def pulled(start, a, h, dw):
    ends = []
    for path in dw:
        x = start
        for step in path:
            x += a * h * (3 - x) + np.hypot(1, x) * step
        ends.append(x)
    return ends


def best(rng, size, theta, dim):
    return ((rng.random(size) ** -theta + dim - 1) / dim) ** (-1 / theta)


def bridge(end, z):
    last = z[0] * end**0.5
    middle = (last + z[1] * end**0.5) / 2
    return [middle, (middle + last) / 2 + z[2] * (end / 8) ** 0.5, last]


def correction(dw, sigma, join=np.sum):
    coarse = join(dw.reshape(len(dw), -1, 2), axis=2)
    return (1 + sigma * dw).prod(axis=1) - (1 + sigma * coarse).prod(axis=1)


ANSWERS = {
    "mend-the-cholesky": (
        basket,
        {
            "fault-remains": lambda rng, size, corr, amounts: (
                rng.normal(size=(size, len(corr))) @ np.linalg.cholesky(corr) @ amounts
            ),
            "matrix-for-factor": lambda rng, size, corr, amounts: basket(
                rng, size, corr @ corr, amounts
            ),
        },
    ),
    "bad-days-together": (
        together,
        {
            "not-conditional": lambda u, q, k: np.mean(np.sort(u)[:, -k] > q),
            "strict-inequality": lambda u, q, k: together(u, q, k + 1),
        },
    ),
    "prices-on-uneven-dates": (
        growth,
        {
            "no-square-root": lambda times, z, rate, sigma: growth(times, z, rate, sigma, power=1),
            "price-for-growth": lambda times, z, rate, sigma: 100 * growth(times, z, rate, sigma),
            "scales-after-sum": lambda times, z, rate, sigma: np.exp(
                (rate - sigma**2 / 2) * times
                + sigma * np.diff(times, prepend=0) ** 0.5 * z.cumsum(1)
            ),
            "no-drift-correction": lambda times, z, rate, sigma: np.exp(
                rate * times + sigma * np.cumsum(np.diff(times, prepend=0) ** 0.5 * z, axis=1)
            ),
        },
    ),
    "geometric-average-variance": (
        variance,
        {
            "assumes-independence": lambda times, sigma: sigma**2 * sum(times) / len(times) ** 2,
            "even-dates": lambda times, sigma: (
                sigma**2 * (1 + 1 / len(times)) * (2 + 1 / len(times)) / 6
            ),
            "standard-deviation": lambda times, sigma: variance(times, sigma) ** 0.5,
        },
    ),
    "euler-with-a-pull": (
        pulled,
        {
            "ignores-step": lambda start, a, h, dw: pulled(start, a / h, h, dw),
            "assumes-one-year": lambda start, a, h, dw: pulled(start, a, 1 / len(dw.T), dw),
            "scales-twice": lambda start, a, h, dw: pulled(start, a, h, dw * h**0.5),
        },
    ),
    "steps-or-paths": ("d", {"more-runs": "b", "too-few-steps": "c"}),
    "clayton-best-of-many": (
        best,
        {
            "assumes-independence": lambda rng, size, theta, dim: rng.random(size) ** (1 / dim),
            "instead of": lambda rng, size, theta, dim: 1 - best(rng, size, theta, dim),
        },
    ),
    "bridge-three-points": (
        bridge,
        {
            "not-sorted": lambda end, z: [bridge(end, z)[i] for i in (2, 0, 1)],
            "gap-too-short": lambda end, z: bridge(end, [z[0], z[1], z[2] / 2**0.5]),
            "gap-too-long": lambda end, z: bridge(end, [z[0], z[1], z[2] * 2**0.5]),
            "unit-interval": lambda end, z: bridge(1, z),
        },
    ),
    "mend-the-coarse-path": (
        correction,
        {
            "mean-for-sum": lambda dw, sigma: correction(dw, sigma, np.mean),
            "fault-remains": lambda dw, sigma: correction(dw, sigma, lambda x, axis: x[..., 0]),
        },
    ),
}

SURVIVORS = {"bad-days-together": {SMALL: ["`k` is made a float"]}}
