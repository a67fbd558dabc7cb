"""Correlations within one series."""

import numpy as np

from mclab._core.types import Array


def correlation_at(z: Array, lag: int) -> float:
    """The autocorrelation of standardised values."""
    return float(np.einsum("i,i", z[:-lag], z[lag:])) / (z.size - 1)
