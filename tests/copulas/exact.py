"""The textbook formulas, in as many digits as they need."""

import mpmath
from mpmath import exp, log, mpf

DIGITS = 1500  # Frank's at θ = 1000 cancels 430 of them


def clayton(theta, u, v):
    """The cdf, the density and the conditional cdf."""
    total = u**-theta + v**-theta - 1
    if total <= 0:
        return 0, 0, 0
    return (
        total ** (-1 / theta),
        (1 + theta) * (u * v) ** (-1 - theta) * total ** (-2 - 1 / theta),
        u ** (-1 - theta) * total ** (-1 - 1 / theta),
    )


def survival_clayton(theta, u, v):
    cdf, density, conditional = clayton(theta, 1 - u, 1 - v)
    return u + v - 1 + cdf, density, 1 - conditional


def gumbel(theta, u, v):
    a, b = -log(u), -log(v)
    norm = (a**theta + b**theta) ** (1 / theta)
    cdf = exp(-norm)
    density = cdf / (u * v) * (a * b) ** (theta - 1) * norm ** (1 - 2 * theta) * (norm + theta - 1)
    return cdf, density, cdf / u * (a / norm) ** (theta - 1)


def frank(theta, u, v):
    x, y, one = (exp(-theta * t) - 1 for t in (u, v, 1))
    return (
        -log(1 + x * y / one) / theta,
        -theta * one * (x + 1) * (y + 1) / (one + x * y) ** 2,
        (x + 1) * y / (one + x * y),
    )


def evaluate(family, theta, u, v):
    """The cdf, the log density and the conditional cdf, as floats."""
    with mpmath.workdps(DIGITS if family is frank else 400):
        cdf, density, conditional = family(mpf(theta), mpf(u), mpf(v))
        return float(cdf), float(log(density)), float(conditional)


def clayton_quantile(theta, u, z):
    with mpmath.workdps(400):
        theta, u, z = mpf(theta), mpf(u), mpf(z)
        return float(((z ** (-theta / (1 + theta)) - 1) * u**-theta + 1) ** (-1 / theta))
