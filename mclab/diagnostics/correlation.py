"""Correlations within one series."""

import numpy as np

from mclab._core.types import Array


def correlation_at(z: Array, lag: int) -> float:
    """Return the autocorrelation at `lag` of the standardised values `z`."""
    return float(np.einsum("i,i", z[:-lag], z[lag:])) / (z.size - 1)
