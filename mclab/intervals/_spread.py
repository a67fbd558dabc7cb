"""Intervals about variances."""

from scipy import special

from mclab._core.moments import RunningMoments
from mclab._core.results import Interval
from mclab.intervals._notes import varies


def robust_variance_ratio(x: RunningMoments, y: RunningMoments, level: float) -> Interval | None:
    """The F interval for Var x / Var y, with its degrees of freedom cut for heavy tails.

    A sample variance has the relative variance (kurtosis − (n − 3)/(n − 1))/n, and a χ² variable
    has 2/freedom. None if either sample is constant.
    """
    if not (varies(x) and varies(y)):
        return None
    freedom = [2 * m.n / (max(m.kurtosis, 3) - (m.n - 3) / (m.n - 1)) for m in (x, y)]
    ratio, tail = (x.std / y.std) ** 2, (1 - level) / 2
    upper, lower = (float(special.fdtri(*freedom, p)) for p in (1 - tail, tail))
    return Interval(ratio, ratio / upper, ratio / lower, level, "adjusted F")
