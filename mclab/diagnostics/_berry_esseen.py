"""How far a mean can be from normal."""

import math
from typing import Any

import numpy as np

from mclab._core import arguments
from mclab.diagnostics._check import scores

SHEVTSOVA = 0.4748


def berry_esseen(law: Any, n: int, *, constant: float = SHEVTSOVA) -> float:
    """A bound on the gap between the normal cdf and that of the standardised mean of `n` values.

    It is `constant`·E|X − μ|³/(σ³√n), for independent values with one law.

    Parameters
    ----------
    law : frozen SciPy distribution, or array_like
        From a sample, the third moment is only an estimate, and usually too low.
    constant : float
        By default Shevtsova's of 2011. Older texts give 3.

    Examples
    --------
    >>> from scipy import stats
    >>> round(berry_esseen(stats.bernoulli(0.5), 100), 5)
    0.04748
    """
    n, constant = arguments.whole("n", n, minimum=1), arguments.positive("constant", constant)
    if not hasattr(law, "expect"):
        z = scores(law, minimum=2)
        return constant * float(np.mean(np.abs(z) ** 3) / np.mean(z**2) ** 1.5) / math.sqrt(n)
    mean, variance, skewness = map(float, law.stats("mvs"))
    if not (variance > 0 and math.isfinite(mean + variance + skewness)):
        raise ValueError("law must vary, and have a finite third moment, for the bound to apply.")
    # |z|³ = z³ + 2·max(−z, 0)³, and the lower half is usually the easier to integrate.
    std = math.sqrt(variance)
    upper = math.floor(mean) if hasattr(law.dist, "pmf") else mean
    lower_half = law.expect(lambda x: ((mean - x) / std) ** 3, ub=upper)
    return constant * (skewness + 2 * float(lower_half)) / math.sqrt(n)
