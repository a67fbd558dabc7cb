"""Using a distribution: a frozen SciPy one, or anything with the same methods."""

import math
from typing import Any

import numpy as np

from mclab._core import arguments
from mclab._core.types import Array


def require_law(name: str, law: Any, *methods: str) -> None:
    """`pdf` among the methods is met by `logpdf` too."""
    missing = [
        m for m in methods if not (hasattr(law, m) or (m == "pdf" and hasattr(law, "logpdf")))
    ]
    if missing:
        raise TypeError(
            f"{name} must be a continuous distribution such as scipy.stats.uniform(0, 1), but a "
            f"{type(law).__name__} has no {' or '.join(missing)} method."
        )
    if any(math.isnan(end) for end in support(law)):
        raise ValueError(f"{name} has invalid parameters: its support is NaN.")


def support(law: Any) -> tuple[float, float]:
    low, high = law.support() if hasattr(law, "support") else law.ppf(np.array([0.0, 1.0]))
    if np.ndim(low) or np.ndim(high):
        raise ValueError(f"A distribution must be of one variable, not {arguments.shown(law)}.")
    return float(low), float(high)


def is_discrete(law: Any) -> bool:
    return hasattr(law, "logpmf") and not hasattr(law, "pdf")


def log_density(law: Any, x: Array) -> Array:
    with np.errstate(divide="ignore"):
        if is_discrete(law):
            return np.asarray(law.logpmf(x))
        return np.asarray(law.logpdf(x) if hasattr(law, "logpdf") else np.log(law.pdf(x)))
