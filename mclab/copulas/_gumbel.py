"""Gumbel's copula. Its formulas take a = −ln u, b = −ln v and c = −ln P(V ≤ v | U = u)."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from mclab._core.types import Array
from mclab.copulas._base import Copula, checked_theta
from mclab.copulas._numerics import FAR, NEAR, log1m_exp

NEWTON_STEPS = 100  # a budget; ten or so are enough


@dataclass(frozen=True)
class Gumbel(Copula):
    """C(u, v) = exp(−(a^θ + b^θ)^(1/θ)) with a = −ln u, b = −ln v: it ties large values together.

    Parameters
    ----------
    theta : float
        At least 1, which is independence.

    Examples
    --------
    >>> Gumbel.from_tau(0.5)
    Gumbel(theta=2.0)
    """

    theta: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "theta", checked_theta(self.theta, 1, "at least 1"))

    @property
    def tau(self) -> float:
        return 1 - 1 / self.theta

    @property
    def tail_dependence(self) -> tuple[float, float]:
        return 0.0, 2 - 2 ** (1 / self.theta)

    @classmethod
    def _from_checked_tau(cls, tau: float) -> Self:
        if tau < 0:
            raise ValueError(
                f"Gumbel's copula has no negative dependence, and τ is {tau:.3g}: "
                "use Frank or Gaussian."
            )
        return cls(1 / (1 - tau))

    def _parts(self, a: Array, b: Array) -> tuple[Any, Any, Any]:
        """The smaller and the larger of a and b, and ln((a^θ + b^θ)^(1/θ) / the larger)."""
        small, large = np.minimum(a, b), np.maximum(a, b)
        return small, large, np.log1p((small / large) ** self.theta) / self.theta

    def _log_cdf_over_uv(self, a: Array, b: Array) -> Any:
        small, large, growth = self._parts(a, b)
        return small - large * np.expm1(growth) if self.theta > 1 else 0 * a

    def _log_density(self, a: Array, b: Array) -> Any:
        if self.theta == 1:
            return 0 * a
        small, large, growth = self._parts(a, b)
        powers = (self.theta - 1) * (np.log(small) - np.log(large) - 2 * growth)
        inside = (
            self._log_cdf_over_uv(a, b)
            + powers
            + np.log1p((self.theta - 1) / large / np.exp(growth))
        )
        return np.where((small <= NEAR) | (large >= FAR), np.where(a == b, FAR, -FAR), inside)

    def _log_conditional_cdf(self, a: Array, b: Array) -> Any:
        if self.theta == 1:
            return -b
        _, large, growth = self._parts(a, b)
        powers = (self.theta - 1) * (np.log(a) - np.log(large) - growth)
        return (a - large) - large * np.expm1(growth) + powers

    def _minus_log_conditional_ppf(self, a: Array, c: Array) -> Any:
        """Return −ln v given u and c, through Newton's method on a(eᵈ − 1) + (θ − 1)d = c.

        The left side is convex, so the steps fall towards the root from above.
        """
        if self.theta == 1:
            return c
        d = np.minimum(np.minimum(np.log1p(c / a), c / (self.theta - 1)), 705)
        for _ in range(NEWTON_STEPS):
            step = (a * np.expm1(d) + (self.theta - 1) * d - c) / (a * np.exp(d) + self.theta - 1)
            d = d - np.maximum(step, 0)
            if (step <= 1e-14 * d).all():
                break
        return np.where(a >= FAR, FAR, a * np.exp(d + log1m_exp(-self.theta * d) / self.theta))
