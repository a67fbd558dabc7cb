"""The z and t quantiles of a two-sided interval, from the lower tail, where floats are finest."""

from functools import lru_cache

from scipy import special


def normal_multiplier(level: float) -> float:
    return -float(special.ndtri((1 - level) / 2))


@lru_cache(maxsize=4_096)
def student_multiplier(level: float, n: float) -> float:
    """Return Student's multiplier for `n` values, which have n − 1 degrees of freedom."""
    return -float(special.stdtrit(float(n - 1), (1 - level) / 2))
