"""Hall's (1992) interval for a mean, which corrects Student's for skewness."""

import math

from mclab._core.moments import RunningMoments


def hall_ends(
    moments: RunningMoments, multiplier: float, population: float = math.inf
) -> tuple[float, float]:
    """Return the ends of Hall's interval, given the quantile that Student's interval uses.

    For values of skewness γ, T = (mean − μ)/standard error is skewed. With a = γ/(3√n) and
    b = γ/(6√n), g(T) = T + aT² + a²T³/3 + b is not, to first order, and g is increasing. So the
    ends are the μ at which g(T) = ±multiplier. For a finite `population`, a and b come from
    Sugden and Smith's (1997) expansion of the distribution of T.
    """
    sampled = moments.n / population
    scale = moments.skewness / (6 * math.sqrt(moments.n * (1 - sampled)))
    a, b = (2 - sampled) * scale, (1 - 2 * sampled) * scale

    def inverse_of_g(y: float) -> float:
        root = math.cbrt(1 + 3 * a * (y - b))
        return 3 * (y - b) / (root * root + root + 1)  # (root − 1)/a, and exact at a = 0 too

    error = moments.std_error * math.sqrt(1 - sampled)
    return (
        moments.mean - error * inverse_of_g(multiplier),
        moments.mean - error * inverse_of_g(-multiplier),
    )
