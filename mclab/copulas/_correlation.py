"""A correlation, or a matrix of them, as the Gaussian and Student copulas take it."""

from typing import Any

import numpy as np

from mclab._core import arguments
from mclab._core.types import Array

Correlation = float | tuple[tuple[float, ...], ...]
ROUNDING = 1e-6  # of single precision


def checked_correlation(given: Any) -> Correlation:
    """Check a correlation or a matrix, and return a float for a pair, or else nested tuples."""
    if not isinstance(given, list | tuple) and np.ndim(given) == 0:
        return arguments.correlation("rho", given)
    matrix = arguments.numbers("The correlation matrix", given).astype(float)
    if fault := _why_not_a_correlation_matrix(matrix):
        raise ValueError(f"This is not a correlation matrix that a copula can have: {fault}")
    matrix = (matrix + matrix.T) / 2
    np.fill_diagonal(matrix, 1)
    return float(matrix[0, 1]) if len(matrix) == 2 else tuple(map(tuple, matrix.tolist()))


def _why_not_a_correlation_matrix(m: Array) -> str:
    if m.ndim != 2 or m.shape[0] != m.shape[1] or len(m) < 2:
        return (
            f"it must be square, and at least 2 by 2, but has shape {m.shape}. For data with a "
            "column for each variable, np.corrcoef(data.T) makes one."
        )
    if abs(m.diagonal() - 1).max() > ROUNDING:
        i = np.argmax(abs(m.diagonal() - 1))
        return (
            f"its diagonal must be all 1, but [{i}, {i}] is {m[i, i]:.9g}. If it is a covariance "
            "matrix, divide each entry by the two standard deviations."
        )
    if abs(m - m.T).max() > ROUNDING:
        i, j = np.unravel_index(np.argmax(abs(m - m.T)), m.shape)
        both = f"[{i}, {j}] is {m[i, j]:.9g} and [{j}, {i}] is {m[j, i]:.9g}"
        return f"it must be symmetric, but {both}."
    off = abs(m - np.eye(len(m)))
    if off.max() >= 1:
        i, j = np.unravel_index(np.argmax(off), m.shape)
        return f"[{i}, {j}] is {m[i, j]:g}, and must be strictly between -1 and 1."
    if (least := np.linalg.eigvalsh(m)[0]) < -ROUNDING:
        return (
            f"it is not positive definite (its least eigenvalue is {least:.2g}), so no variables "
            "have all these correlations at once. Shrink them: (1 - s) * matrix + s * np.eye("
            f"{len(m)}) is valid for s above {-least / (1 - least):.3g}."
        )
    if least < 1e-12:
        return (
            "it is singular, and so not positive definite: one variable is a combination of the "
            "others. Leave that one out, or estimate the matrix from more data."
        )
    return ""


def as_matrix(rho: Correlation) -> Array:
    return np.array([[1, rho], [rho, 1]] if isinstance(rho, float) else rho, dtype=float)
