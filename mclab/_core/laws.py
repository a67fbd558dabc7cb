"""Helpers for a distribution: SciPy's, frozen or of the newer kind, or any with their methods."""

import math
import textwrap
from typing import Any

import numpy as np

from mclab._core import arguments
from mclab._core.types import Array

RENAMED = {"ppf": "icdf", "isf": "iccdf", "sf": "ccdf", "std": "standard_deviation"}
LONGEST_SHOWN = 80


class _Newer:
    """A distribution such as `stats.Normal()` with the older names, and one of pmf and pdf."""

    def __init__(self, law: Any) -> None:
        self._law = law

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        discrete = any(kind.__name__ == "DiscreteDistribution" for kind in type(self._law).__mro__)
        if name.removeprefix("log") == ("pdf" if discrete else "pmf"):
            raise AttributeError(name)
        return getattr(self._law, RENAMED.get(name, name))

    def __repr__(self) -> str:
        return repr(self._law)


def as_law(law: Any) -> Any:
    """Give a newer SciPy distribution a frozen one's methods; return anything else as it is."""
    is_newer = hasattr(law, "icdf") and not hasattr(law, "ppf") and not isinstance(law, type)
    return _Newer(law) if is_newer else law


def require_law(name: str, law: Any, *methods: str) -> Any:
    """Check that `law` has these methods, and return `as_law(law)`. `logpdf` may replace `pdf`."""
    if isinstance(law, type) or getattr(law, "numargs", False):
        raise TypeError(f"{name} is a family of distributions: call it, with its parameters.")
    law = as_law(law)
    missing = [
        m for m in methods if not (hasattr(law, m) or (m == "pdf" and hasattr(law, "logpdf")))
    ]
    if missing:
        kind = "continuous distribution" if "pdf" in methods else "distribution"
        raise TypeError(
            f"{name} must be a {kind} of one variable, such as scipy.stats.uniform(0, 1), but "
            f"{_shown(law)} has no {' or '.join(missing)} method."
        )
    if any(math.isnan(end) for end in support(law)):
        raise ValueError(f"{name} has invalid parameters: its support is NaN.")
    return law


def support(law: Any) -> tuple[float, float]:
    low, high = law.support() if hasattr(law, "support") else law.ppf(np.array([0.0, 1.0]))
    if np.ndim(low) or np.ndim(high):
        raise ValueError(
            f"A distribution must be of one variable, but {_shown(law)} has arrays for parameters. "
            "Make one distribution for each variable."
        )
    return float(low), float(high)


def _shown(law: Any) -> str:
    """Return a distribution as the user wrote it, since a frozen one's repr is only an address."""
    if hasattr(law, "dist") and hasattr(law, "kwds"):
        named = (f"{name}={arguments.shown(value)}" for name, value in law.kwds.items())
        return f"{law.dist.name}({', '.join([*map(arguments.shown, law.args), *named])})"
    if isinstance(law, _Newer):
        return textwrap.shorten(str(law._law), LONGEST_SHOWN, placeholder=" ...")
    if repr(law) == object.__repr__(law):
        return type(law).__name__.removesuffix("_frozen")
    return arguments.shown(law)


def is_discrete(law: Any) -> bool:
    return hasattr(law, "logpmf") and not hasattr(law, "pdf")


def log_density(law: Any, x: Array) -> Array:
    with np.errstate(divide="ignore"):
        if is_discrete(law):
            return np.asarray(law.logpmf(x))
        return np.asarray(law.logpdf(x) if hasattr(law, "logpdf") else np.log(law.pdf(x)))
