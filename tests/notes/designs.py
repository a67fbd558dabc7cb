"""Problems with known answers for quasi-random points on a function that is or looks unbounded."""

import math

import numpy as np
from scipy import special, stats

import mclab
from mclab import integration as ig

MONTHS, UNIT = np.arange(1, 13) / 12, [(0, 1)]


def asian_call(method, volatility=0.2):
    """A geometric Asian call on 12 dates."""
    mean = (0.05 - volatility**2 / 2) * MONTHS.mean()
    std = volatility * math.sqrt(np.minimum.outer(MONTHS, MONTHS).mean())
    loads = volatility * mclab.paths.from_normals(MONTHS, np.eye(12), method=method).mean(axis=1)

    def f(*u):
        return np.maximum(np.exp(mean + loads @ special.ndtri(u)) - 1, 0)

    d = mean / std
    truth = math.exp(mean + std**2 / 2) * special.ndtr(d + std) - special.ndtr(d)
    return by_quasi(f, 12), truth


def by_quasi(f, dim=1):
    return lambda rng: ig.quasi(f, UNIT * dim, 2**12, rng=rng)


def unstretched(f, dim):
    laws = [stats.norm()] * dim
    return lambda rng: ig.expectation(f, laws, 2**12, method="quasi", stretch=False, rng=rng)


# Each is (run, truth, repeats).
HARD = {
    "`quasi`: x^−0.15": (by_quasi(lambda x: x**-0.15), 1 / 0.85, 1_000),
    "`expectation`: eᶻ, not stretched": (unstretched(np.exp, 1), math.exp(0.5), 400),
}
EASY = {
    "`quasi`: an Asian call, by the bridge": (*asian_call("bridge"), 1_000),
    "`quasi`: Φ⁻¹(u)": (by_quasi(special.ndtri), 0, 1_000),
    "`expectation`: bounded, in 4 dimensions, not stretched": (
        unstretched(lambda *z: special.ndtr(sum(z) / 2 + 1), 4),
        special.ndtr(0.5**0.5),
        400,
    ),
}
LIMITS = {
    "`quasi`: an Asian call, by principal components": (*asian_call("pca"), 1_000),
    "`quasi`: log x": (by_quasi(np.log), -1, 1_000),
    "`quasi`: Φ⁻¹(u)²": (by_quasi(lambda u: special.ndtri(u) ** 2), 1, 1_000),
}
