"""Arithmetic that keeps its digits at the edges of the square, in terms of a = −ln u."""

from typing import Any

import numpy as np

from mclab._core.seeds import BELOW_ONE
from mclab._core.types import Array

# Stand-ins for a at u = 1 and at u = 0, with which the formulas reach their limits with no NaN.
NEAR, FAR = 1e-305, 1e150


def log1m_exp(x: Any) -> Any:
    """ln(1 − eˣ) for x ≤ 0."""
    return np.where(x > -0.7, np.log(-np.expm1(x)), np.log1p(-np.exp(x)))


def log_abs_expm1(x: Any) -> Any:
    """ln|eˣ − 1|."""
    return np.maximum(x, 0) + log1m_exp(-np.abs(x))


def minus_log(u: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.asarray(np.clip(-np.log(u), NEAR, FAR))


def mirror(a: Array) -> Array:
    """Turn a = −ln u into −ln(1 − u)."""
    return np.where(a <= NEAR, FAR, np.clip(-log1m_exp(-a), NEAR, FAR))


def inside(u: Any) -> Array:
    """Clip `u` so that it is strictly between 0 and 1."""
    return np.asarray(np.clip(u, 1e-300, BELOW_ONE))


def float_if_scalar(values: Any) -> Any:
    return float(values) if np.ndim(values) == 0 else values
