"""The parts from which typical mistakes build their intervals for a mean."""

import numpy as np
from scipy import stats

from mclab._core.types import Array


def around_mean(x: Array, half_width: float) -> tuple[float, float]:
    return x.mean() - half_width, x.mean() + half_width


def student_half_width(
    x: Array, *, n: int | None = None, freedom: int | None = None, ddof: int = 1
) -> float:
    """Return t·S/√n at 95 %; `n` and t's degrees of `freedom` are by default those of `x`."""
    t = stats.t.ppf(0.975, freedom or x.size - 1)
    return float(t * x.std(ddof=ddof) / np.sqrt(n or x.size))
