"""Wilson's interval for a proportion."""

import math

from mclab._core.multipliers import normal_multiplier
from mclab._core.results import Interval


def wilson(successes: int, n: int, level: float) -> Interval:
    """Wilson's score interval, which stays in [0, 1] and keeps a width at 0 and n successes."""
    z = normal_multiplier(level)
    centre = (successes + z * z / 2) / (n + z * z)
    radius = z * math.sqrt(successes * (n - successes) / n + z * z / 4) / (n + z * z)
    low = centre - radius if successes > 0 else 0.0
    high = centre + radius if successes < n else 1.0
    return Interval(successes / n, low, high, level, "Wilson")
