"""Hall's (1992) interval for a mean, which corrects Student's for skewness."""

import math

from mclab._core.moments import RunningMoments


def hall_ends(
    moments: RunningMoments, multiplier: float, population: float = math.inf
) -> tuple[float, float]:
    """Return the ends of Hall's interval, given the quantile that Student's interval uses."""
    sampled = moments.n / population
    error = moments.std_error * math.sqrt(1 - sampled)
    below, above = hall_multipliers(multiplier, moments.skewness, moments.n, sampled)
    return moments.mean - below * error, moments.mean + above * error


def hall_multipliers(
    multiplier: float, skewness: float, n: int, sampled: float = 0.0
) -> tuple[float, float]:
    """Return how many standard errors the interval reaches below the mean, and above it.

    For values of skewness γ, T = (mean − μ)/standard error is skewed. With a = γ/(3√n) and
    b = γ/(6√n), g(T) = T + aT² + a²T³/3 + b is not, to first order, and g is increasing. So the
    ends are the μ at which g(T) = ±multiplier. If a share of a population is `sampled`, a and b
    come from Sugden and Smith's (1997) expansion of the distribution of T.
    """
    scale = skewness / (6 * math.sqrt(n * (1 - sampled)))
    a, b = (2 - sampled) * scale, (1 - 2 * sampled) * scale

    def inverse_of_g(y: float) -> float:
        root = math.cbrt(1 + 3 * a * (y - b))
        return 3 * (y - b) / (root * root + root + 1)  # (root − 1)/a, and exact at a = 0 too

    return inverse_of_g(multiplier), -inverse_of_g(-multiplier)


def lengthened_multipliers(multiplier: float, skewness: float, n: int) -> tuple[float, float]:
    """Return Hall's multipliers below and above, but neither shorter than `multiplier`."""
    below, above = hall_multipliers(multiplier, skewness, n)
    return max(below, multiplier), max(above, multiplier)
