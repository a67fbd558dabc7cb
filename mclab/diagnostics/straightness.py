"""A normality test that measures how straight a sample's normal quantile plot is."""

import math

import numpy as np
from scipy import special

from mclab._core.types import Array


def straightness_p_value(z: Array) -> float:
    """Return the p-value of Shapiro and Francia's test on standardised values (Royston, 1993)."""
    n = z.size
    scores = special.ndtri((np.arange(1, n + 1) - 0.375) / (n + 0.25))
    straightness = np.sum(np.sort(z) * scores) ** 2 / ((n - 1) * np.sum(scores * scores))
    u, v = math.log(n), math.log(math.log(n))
    mean, std = -1.2725 + 1.0521 * (v - u), 1.0308 - 0.26758 * (v + 2 / u)
    return float(special.ndtr((mean - math.log(max(1 - straightness, 1e-300))) / std))
