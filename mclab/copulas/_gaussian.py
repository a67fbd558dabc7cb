"""The Gaussian copula. Its formulas take a = −ln u, b = −ln v and c = −ln P(V ≤ v | U = u)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy import special

from mclab._core.types import Array
from mclab.copulas._correlation import Correlation
from mclab.copulas._elliptical import Elliptical
from mclab.copulas._numerics import FAR, NEAR, inside


@dataclass(frozen=True)
class Gaussian(Elliptical):
    """The copula of correlated normal variables, which has no tail dependence.

    Its `cdf` is accurate to about 10⁻¹⁵ in absolute terms, so smaller values have no digits.

    Parameters
    ----------
    rho : float, or a correlation matrix
        For a pair, their correlation, strictly between −1 and 1. For any number of variables, the
        matrix of their correlations, which must be positive definite.

    Examples
    --------
    >>> round(Gaussian(0.5).cdf(0.5, 0.5), 6)
    0.333333
    """

    rho: Correlation | Any

    @classmethod
    def _from_checked_tau(cls, tau: float) -> Self:
        return cls(math.sin(math.pi / 2 * tau))

    def _points_from_uniforms(self, uniforms: Array) -> Array:
        if self.dim == 2:
            return super()._points_from_uniforms(uniforms)
        return inside(special.ndtr(self._correlate(special.ndtri(uniforms))))

    def _residual(self, x: Array, y: Array) -> Any:
        """Return y standardised by its mean and its standard deviation given x."""
        return (y - self._rho * x) / self._conditional_std

    def _log_cdf_over_uv(self, a: Array, b: Array) -> Any:
        """Return ln(C(u, v) / uv), with the normal pair's distribution function by Owen's T."""
        x, y = (
            np.where(score == 0, 1e-100, score) for score in (_normal_score(a), _normal_score(b))
        )
        owen = special.owens_t(x, self._residual(x, y) / x)
        owen += special.owens_t(y, self._residual(y, x) / y)
        value = (np.exp(-a) + np.exp(-b) - (x * y < 0)) / 2 - owen
        return np.log(np.maximum(value, 0)) + a + b

    def _log_density(self, a: Array, b: Array) -> Any:
        x, y = _normal_score(a), _normal_score(b)
        form = self._rho * (2 * x * y - self._rho * (x * x + y * y))
        return form / (2 * self._conditional_std**2) - math.log(self._conditional_std)

    def _log_conditional_cdf(self, a: Array, b: Array) -> Any:
        return special.log_ndtr(self._residual(_normal_score(a), _normal_score(b)))

    def _minus_log_conditional_ppf(self, a: Array, c: Array) -> Any:
        return -special.log_ndtr(
            self._rho * _normal_score(a) + self._conditional_std * _normal_score(c)
        )


def _normal_score(a: Array) -> Any:
    """The standard normal quantile of u = e^(−a); finite and opposite at u = 0 and u = 1."""
    return np.where(a <= NEAR, -special.ndtri_exp(-FAR), special.ndtri_exp(-a))
