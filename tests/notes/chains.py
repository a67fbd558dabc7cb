"""Problems with known answers for hierarchical posteriors, and for ensembles of walkers."""

import numpy as np

from mclab import chains
from tests.notes.beyond import sampled
from tests.support import ar

EFFECTS = np.array([28, 8, -3, 7, -1, 1, 18, 12])
ERRORS = np.array([15, 10, 16, 11, 9, 11, 10, 18])


def eight_schools(x):
    """The non-centred model: the mean, the logarithm of the spread, and eight standard effects."""
    mean, spread, z = x[:, 0], np.exp(x[:, 1]), x[:, 2:]
    misfits = (EFFECTS - mean[:, None] - spread[:, None] * z) / ERRORS
    prior = -(mean**2) / 50 - np.log1p(spread**2 / 25) + x[:, 1]
    return prior - (z * z + misfits * misfits).sum(axis=1) / 2


def mean_of_eight_schools():
    """The posterior mean of the first coordinate, by quadrature over the spread."""
    spread = np.arange(0.005, 200, 0.01)
    weights = 1 / (ERRORS**2 + spread[:, None] ** 2)
    precision = weights.sum(axis=1) + 1 / 25
    means = weights @ EFFECTS / precision
    fit = np.exp((precision * means**2 - weights @ EFFECTS**2) / 2)
    density = fit * np.sqrt(weights.prod(axis=1) / precision) / (25 + spread**2)
    return np.average(means, weights=density)


def walkers(rng, n, count):
    """Draws × walkers, which share a series: together they count for far less than apart."""
    return (ar(rng, (count, n), 0.5) + 0.7 * ar(rng, n, 0.5)).T


# Each is (run, truth, repeats).
HARD = {
    "`chains.estimate`: dependent walkers, with no layout": (
        lambda r: chains.estimate(walkers(r, 500, 16)),
        0,
        200,
    ),
    "`chains.estimate`: 100 walkers of 50 steps, with no layout": (
        lambda r: chains.estimate(ar(r, (100, 50), 0.9).T),
        0,
        200,
    ),
}
EASY = {
    "`chains.estimate`: 16 dependent walkers": (
        lambda r: chains.estimate(walkers(r, 2_000, 16), layout="walkers"),
        0,
        400,
    ),
    "`chains.estimate`: 200 chains of 50 independent draws": (
        lambda r: chains.estimate(r.normal(size=(200, 50))),
        0,
        400,
    ),
    "`metropolis`: eight schools": (
        sampled(eight_schools, [0] * 10, 10_000),
        mean_of_eight_schools(),
        40,
    ),
}
LIMITS = {}
