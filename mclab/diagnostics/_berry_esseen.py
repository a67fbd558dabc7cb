"""The Berry–Esseen bound on how far the distribution of a mean can be from normal."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from mclab._core import arguments, laws
from mclab.diagnostics._check import standardised_sample

SHEVTSOVA = 0.4748


def berry_esseen(law: Any, n: int, *, constant: float = SHEVTSOVA) -> float:
    """A bound on the gap between the normal cdf and that of the standardised mean of `n` values.

    It is `constant`·E|X − μ|³/(σ³√n), for independent values with one distribution.

    Parameters
    ----------
    law : SciPy distribution, or array_like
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
    is_newer = hasattr(law, "icdf")
    if is_newer or hasattr(law, "rvs"):
        laws.require_law("law", law, "ppf")
    if not is_newer and not hasattr(law, "expect"):
        z = standardised_sample(law, minimum=2)
        return constant * float(np.mean(np.abs(z) ** 3) / np.mean(z**2) ** 1.5) / math.sqrt(n)
    moments = (law.mean(), law.variance(), law.skewness()) if is_newer else law.stats("mvs")
    mean, variance, skewness = map(float, moments)
    if not (variance > 0 and math.isfinite(mean + variance + skewness)):
        raise ValueError("law must vary, and have a finite third moment, for the bound to apply.")
    # |z|³ = z³ + 2·max(−z, 0)³, and the lower half is usually the easier to integrate.
    std = math.sqrt(variance)
    lower_half = _mean_below(laws.as_law(law), mean, lambda x: ((mean - x) / std) ** 3)
    return constant * (skewness + 2 * lower_half) / math.sqrt(n)


def _mean_below(law: Any, end: float, f: Callable[[Any], Any]) -> float:
    """Return E[f(X); X ≤ end], the part of the mean of f(X) that comes from X ≤ end."""
    if hasattr(law, "expect"):
        return float(law.expect(f, ub=math.floor(end) if hasattr(law.dist, "pmf") else end))
    if laws.is_discrete(law):
        counts = np.arange(law.ppf(1e-15), math.floor(end) + 1)
        return float(np.sum(f(counts) * law.pmf(counts)))
    from scipy.integrate import quad

    return float(quad(lambda u: f(law.ppf(u)), 0, law.cdf(end))[0])
