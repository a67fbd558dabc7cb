"""The Gaussian copula."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy import special

from mclab._core import arguments
from mclab._core.types import Array
from mclab.copulas._base import FAR, NEAR, Copula


@dataclass(frozen=True)
class Gaussian(Copula):
    """The copula of two normal variables with correlation ρ, which has no tail dependence.

    Its `cdf` is accurate to about 10⁻¹⁵ in absolute terms, so smaller values have no digits.

    Parameters
    ----------
    rho : float
        Strictly between −1 and 1.

    Examples
    --------
    >>> round(Gaussian(0.5).cdf(0.5, 0.5), 6)
    0.333333
    """

    rho: float

    def __post_init__(self) -> None:
        if not -1 < (rho := arguments.number("rho", self.rho)) < 1:
            raise ValueError(f"rho must be strictly between -1 and 1, not {self.rho}.")
        object.__setattr__(self, "rho", rho)

    @property
    def tau(self) -> float:
        return 2 / math.pi * math.asin(self.rho)

    @classmethod
    def _with_tau(cls, tau: float) -> Self:
        return cls(math.sin(math.pi / 2 * tau))

    def survival(self) -> Self:
        return self

    @property
    def _spread(self) -> float:
        """The standard deviation of one variable given the other."""
        return math.sqrt((1 - self.rho) * (1 + self.rho))

    def _residual(self, x: Array, y: Array) -> Any:
        return (y - self.rho * x) / self._spread

    def _log_ratio(self, a: Array, b: Array) -> Any:
        """The normal pair's distribution function, by Owen's T function."""
        x, y = (np.where(score == 0, 1e-100, score) for score in (_score(a), _score(b)))
        owen = special.owens_t(x, self._residual(x, y) / x)
        owen += special.owens_t(y, self._residual(y, x) / y)
        value = (np.exp(-a) + np.exp(-b) - (x * y < 0)) / 2 - owen
        return np.log(np.maximum(value, 0)) + a + b

    def _log_density(self, a: Array, b: Array) -> Any:
        x, y = _score(a), _score(b)
        form = self.rho * (2 * x * y - self.rho * (x * x + y * y))
        return form / (2 * self._spread**2) - math.log(self._spread)

    def _log_conditional(self, a: Array, b: Array) -> Any:
        return special.log_ndtr(self._residual(_score(a), _score(b)))

    def _invert(self, a: Array, c: Array) -> Any:
        return -special.log_ndtr(self.rho * _score(a) + self._spread * _score(c))


def _score(a: Array) -> Any:
    """Φ⁻¹(u), with the two edges equally far away."""
    return np.where(a <= NEAR, -special.ndtri_exp(-FAR), special.ndtri_exp(-a))
