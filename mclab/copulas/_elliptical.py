"""What the Gaussian and Student copulas share: they are built on correlated normal variables."""

import math
from functools import cached_property
from typing import Any, Self

import numpy as np

from mclab._core.types import Array
from mclab.copulas._base import Copula
from mclab.copulas._correlation import Correlation, as_matrix, checked_correlation


class Elliptical(Copula):
    """The base class of the Gaussian and Student copulas, which have a correlation `rho`."""

    rho: Correlation | Any

    def __post_init__(self) -> None:
        rho = checked_correlation(self.rho)
        object.__setattr__(self, "rho", rho)
        object.__setattr__(self, "dim", 2 if isinstance(rho, float) else len(rho))

    @property
    def tau(self) -> Any:
        """Kendall's τ; with more than two variables, the matrix of it for each pair."""
        if isinstance(self.rho, float):
            return 2 / math.pi * math.asin(self.rho)
        return 2 / np.pi * np.arcsin(self.rho)

    def survival(self) -> Self:
        return self

    @cached_property
    def _cholesky_factor(self) -> Array:
        return np.asarray(np.linalg.cholesky(as_matrix(self.rho)), dtype=float)

    def _correlate(self, independent: Array) -> Array:
        return independent @ self._cholesky_factor.T

    @property
    def _rho(self) -> float:
        """The correlation as a float, for the formulas of a pair."""
        return float(self.rho)  # type: ignore[arg-type]

    @property
    def _conditional_std(self) -> float:
        """The standard deviation of one normal variable given the other."""
        return math.sqrt((1 - self._rho) * (1 + self._rho))
