"""Problems with known answers for a mean and a quantile under importance weights."""

import math

import numpy as np
from scipy import special

from mclab import intervals as iv
from tests.support import ar


def normal(centre, scale, dim=1):
    """A proposal for a standard normal target: a first coordinate, and the exact log weights."""

    def draw(rng, n):
        e = rng.normal(size=(dim, n))
        z = centre + scale * e
        return z[0], ((e * e - z * z) / 2 + math.log(scale)).sum(axis=0)

    return draw


def student(centre, scale=1):
    """The same from Student's t, with 4 degrees of freedom."""

    def draw(rng, n):
        t = rng.standard_t(4, n)
        z = centre + scale * t
        log_proposal = math.log(3 / 8 / scale) - 2.5 * np.log1p(t * t / 4)
        return z, -z * z / 2 - math.log(2 * math.pi) / 2 - log_proposal

    return draw


def chain(rho, scale=1.5):
    """The same from an autoregression that is wider than the target."""

    def draw(rng, n):
        e = ar(rng, n, rho)
        return scale * e, (1 - scale**2) * e * e / 2 + math.log(scale)

    return draw


def normal_for_cauchy(rng, n):
    """A proposal whose tails are too light for a Cauchy target, though it is wide."""
    z = rng.normal(0, 3, n)
    return z, z * z / 18 - np.log1p(z * z)


def normal_for_student(rng, n):
    """The same for Student's t with 5 degrees of freedom, where it shows less."""
    z = rng.normal(0, 2, n)
    return z, z * z / 8 - 3 * np.log1p(z * z / 5)


def mean_of(f):
    return lambda z, log_weights, **options: iv.weighted_mean(f(z), log_weights, **options)


def quantile(q):
    return lambda z, log_weights, **options: iv.weighted_quantile(z, q, log_weights, **options)


# What is wanted, and its true value.
MEAN, SQUARE = (mean_of(lambda z: z), 0), (mean_of(np.square), 1)


def chance_above(a):
    return mean_of(lambda z: z > a), special.ndtr(-a)


def at(q):
    return quantile(q), special.ndtri(q)


def problem(wanted, proposal, n, repeats=1_000, **options):
    method, truth = wanted
    return lambda rng: method(*proposal(rng, n), **options), truth, repeats


HARD = {
    "`weighted_mean`: z², from too narrow a proposal": problem(SQUARE, normal(0, 0.6), 2_000),
    "`weighted_mean`: a proposal 2 deviations off": problem(MEAN, normal(2, 1), 2_000),
    "`weighted_mean`: a far tail, normalised": problem(chance_above(4), normal(4, 1), 2_000),
    "`weighted_mean`: AR(0.8), n = 2,000": problem(MEAN, chain(0.8), 2_000),
    "`weighted_quantile`: Cauchy's, from a normal law": problem(
        (quantile(0.75), 1), normal_for_cauchy, 3_000
    ),
    "`weighted_quantile`: 50 inputs": problem(at(0.5), normal(0.3, 1, 50), 500),
    "`weighted_quantile`: a far tail, normalised": problem(at(1 - 1e-5), normal(4, 1), 2_000),
}
EASY = {
    "`weighted_mean`: from a wider law": problem(MEAN, normal(0.5, 2), 1_000, 2_000),
    "`weighted_mean`: a far tail, exact ratios": problem(
        chance_above(4), normal(4, 1), 2_000, 2_000, normalise=False
    ),
    "`weighted_quantile`: q = 0.1, from Student's t": problem(at(0.1), student(0), 2_000, 2_000),
    "`weighted_quantile`: a far tail, exact ratios": problem(
        at(1 - 1e-5), normal(4, 1), 2_000, 2_000, normalise=False
    ),
}
LIMITS = {
    "`weighted_mean`: z² under t(5), from a normal law": problem(
        (SQUARE[0], 5 / 3), normal_for_student, 3_000
    ),
    "`weighted_mean`: z², a proposal 1 deviation off, n = 100": problem(SQUARE, normal(1, 1), 100),
}
