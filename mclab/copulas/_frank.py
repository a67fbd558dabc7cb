"""Frank's copula. Its formulas take a = −ln u, b = −ln v and c = −ln P(V ≤ v | U = u)."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy import special

from mclab._core.types import Array
from mclab.copulas._base import LARGEST_THETA, NEGLIGIBLE_THETA, Copula, checked_theta
from mclab.copulas._numerics import log1m_exp, log_abs_expm1


@dataclass(frozen=True)
class Frank(Copula):
    """C(u, v) = −ln(1 + (e^(−θu) − 1)(e^(−θv) − 1)/(e^(−θ) − 1))/θ, with no tail dependence.

    Parameters
    ----------
    theta : float
        Of either sign. At 0 the pair is independent.

    Examples
    --------
    >>> round(Frank.from_tau(0.5).theta, 3)
    5.736
    """

    theta: float

    def __post_init__(self) -> None:
        theta = checked_theta(self.theta, -LARGEST_THETA, f"at least {-LARGEST_THETA:g}")
        object.__setattr__(self, "theta", theta)

    @property
    def tau(self) -> float:
        t = abs(self.theta)
        if t < 0.1:  # the closed form cancels here
            return self.theta * (1 / 9 - t**2 / 900 + t**4 / 52920)
        rest = -math.expm1(-t)
        integral = math.pi**2 / 6 + t * math.log(rest) - float(special.spence(rest))
        return math.copysign(1 - 4 / t + 4 * integral / t**2, self.theta)

    @classmethod
    def _from_checked_tau(cls, tau: float) -> Self:
        from scipy.optimize import brentq

        if abs(tau) >= cls(LARGEST_THETA).tau:
            raise ValueError(f"τ = {tau} is too close to ±1 for Frank's copula.")
        size = brentq(lambda theta: cls(theta).tau - abs(tau), 0, LARGEST_THETA, xtol=1e-300)
        return cls(math.copysign(size, tau))

    def survival(self) -> Self:
        return self

    def _g(self, t: Any) -> Any:
        """ln|e^(−θt) − 1|."""
        return log_abs_expm1(-self.theta * t)

    def _log_terms(self, a: Array, b: Array) -> tuple[Any, Any]:
        """The logs of two terms of one sign, whose sum is e^(−θC)·(1 − e^(−θ))."""
        u, v = np.exp(-a), np.exp(-b)
        return self._g(v) - self.theta * u, self._g(-np.expm1(-b)) - self.theta * v

    def _scaled_log1p(self, log_term: Any, when_large: Any) -> Any:
        """−ln(1 − sign(θ)·e^log_term)/θ. `when_large` is that logarithm, for a term near 1."""
        if self.theta < 0:
            return np.logaddexp(0, log_term) / -self.theta
        return np.where(log_term < -0.7, log1m_exp(log_term), when_large) / -self.theta

    def _log_cdf_over_uv(self, a: Array, b: Array) -> Any:
        if abs(self.theta) < NEGLIGIBLE_THETA:
            return 0 * a
        log_term = self._g(np.exp(-a)) + self._g(np.exp(-b)) - self._g(1.0)
        return (
            np.log(
                self._scaled_log1p(log_term, np.logaddexp(*self._log_terms(a, b)) - self._g(1.0))
            )
            + a
            + b
        )

    def _log_density(self, a: Array, b: Array) -> Any:
        if abs(self.theta) < NEGLIGIBLE_THETA:
            return 0 * a
        top = math.log(abs(self.theta)) + self._g(1.0) - self.theta * (np.exp(-a) + np.exp(-b))
        return top - 2 * np.logaddexp(*self._log_terms(a, b))

    def _log_conditional_cdf(self, a: Array, b: Array) -> Any:
        if abs(self.theta) < NEGLIGIBLE_THETA:
            return -b
        first, second = self._log_terms(a, b)
        return -np.logaddexp(0, second - first)

    def _minus_log_conditional_ppf(self, a: Array, c: Array) -> Any:
        """Return −ln v, where e^(−θv) = (z·e^(−θ) + w)/(z + w), w = (1 − z)·e^(−θu), z = e^(−c)."""
        if abs(self.theta) < NEGLIGIBLE_THETA:
            return c
        log_w = log1m_exp(-c) - self.theta * np.exp(-a)
        below = np.logaddexp(-c, log_w)
        above = np.logaddexp(-c - self.theta, log_w)
        return -np.log(self._scaled_log1p(self._g(1.0) - c - below, above - below))
