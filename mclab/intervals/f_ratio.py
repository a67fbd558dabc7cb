"""F intervals for a ratio of variances, from running moments."""

from dataclasses import replace

from scipy import special

from mclab._core.moments import RunningMoments, varies
from mclab._core.results import Interval


def robust_variance_ratio(x: RunningMoments, y: RunningMoments, level: float) -> Interval | None:
    """Return an F interval for Var x / Var y that allows for heavy tails; None for a constant.

    A sample variance has the relative variance (kurtosis − (n − 3)/(n − 1))/n, and a χ² variable
    has 2/freedom.
    """
    if not (varies(x) and varies(y)):
        return None
    top, bottom = (2 * m.n / (max(m.kurtosis, 3) - (m.n - 3) / (m.n - 1)) for m in (x, y))
    return replace(f_interval(x, y, top, bottom, level), method="adjusted F")


def f_interval(
    x: RunningMoments, y: RunningMoments, top: float, bottom: float, level: float
) -> Interval:
    """Return the F interval for Var x / Var y, with `top` and `bottom` degrees of freedom."""
    ratio, tail = (x.std / y.std) ** 2, (1 - level) / 2
    low, high = special.fdtri(bottom, top, tail), 1 / special.fdtri(top, bottom, tail)
    return Interval(ratio, ratio * float(low), ratio * float(high), level, "F")
