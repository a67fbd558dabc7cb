"""Clayton's copula. Its formulas take a = −ln u, b = −ln v and c = −ln P(V ≤ v | U = u)."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from mclab._core import arguments
from mclab._core.types import Array
from mclab.copulas._base import NEGLIGIBLE_THETA, Copula, checked_theta
from mclab.copulas._numerics import inside


@dataclass(frozen=True, repr=False)
class Clayton(Copula):
    """C(u, v) = max(u^(−θ) + v^(−θ) − 1, 0)^(−1/θ), which ties small values together.

    Parameters
    ----------
    theta : float
        Above −1. At 0 the pair is independent. Below 0 the dependence is negative, and a region
        near (0, 0) is never visited.
    dim : int
        The number of variables. Each pair of them has this copula. Beyond 2, θ must be 0 or more.

    Examples
    --------
    >>> copula = Clayton(2)
    >>> copula.tau, round(copula.cdf(0.5, 0.5), 4), copula.sample(1000, rng=1).shape
    (0.5, 0.378, (1000, 2))
    """

    theta: float
    dim: int = 2

    def __post_init__(self) -> None:
        theta = checked_theta(self.theta, math.nextafter(-1, 0), "above -1")
        object.__setattr__(self, "theta", theta)
        object.__setattr__(self, "_fills_the_square", theta >= 0)
        object.__setattr__(self, "dim", arguments.whole("dim", self.dim, minimum=2))
        if theta < 0 and self.dim > 2:
            raise ValueError(f"theta must be at least 0 for dim={self.dim}, not {theta:g}.")

    def __repr__(self) -> str:
        dim = f", dim={self.dim}" if self.dim > 2 else ""
        return f"Clayton(theta={self.theta!r}{dim})"

    def _points_from_uniforms(self, uniforms: Array) -> Array:
        """Turn independent uniforms z into points, by inverting each conditional cdf in turn.

        Given k of them, u^(−θ) = 1 + s·(z^(−θ/(1+kθ)) − 1), where s = 1 + Σ(uᵢ^(−θ) − 1).
        """
        if self.dim == 2:
            return self._pairs_from_uniforms(uniforms)
        if self._is_independent:
            return uniforms
        log_s = np.zeros(len(uniforms))
        for k, z in enumerate(uniforms.T):
            power = -self.theta / (1 + k * self.theta) * np.log(z)
            z[:] = np.exp(-np.logaddexp(0, log_s + power + np.log(-np.expm1(-power))) / self.theta)
            log_s += power
        return inside(uniforms)

    def _pairs_from_uniforms(self, uniforms: Array) -> Array:
        """Replace each z by its v. The usual case is faster without the guards for the edges."""
        if self.theta >= NEGLIGIBLE_THETA:
            with np.errstate(all="ignore"):
                log_u, log_z = np.log(uniforms).T
                term = np.exp(-self.theta * log_u)
                term *= np.expm1(-self.theta / (1 + self.theta) * log_z)
            if term.min(initial=1) > 0 and term.max(initial=1) < math.inf:
                uniforms[:, 1] = inside(np.exp(np.log1p(term) / -self.theta))
                return uniforms
        return super()._points_from_uniforms(uniforms)

    @property
    def tau(self) -> float:
        return self.theta / (self.theta + 2)

    @property
    def tail_dependence(self) -> tuple[float, float]:
        return (2 ** (-1 / self.theta) if self.theta > NEGLIGIBLE_THETA else 0.0), 0.0

    @classmethod
    def _from_checked_tau(cls, tau: float) -> Self:
        return cls(2 * tau / (1 - tau))

    @property
    def _is_independent(self) -> bool:
        return abs(self.theta) < NEGLIGIBLE_THETA

    def _log_scaled_sum(self, a: Array, b: Array) -> Any:
        """ln(u^(−θ) + v^(−θ) − 1) − θ·max(a, b), computed without overflow."""
        term = np.exp(-self.theta * np.abs(a - b)) * -np.expm1(-self.theta * np.minimum(a, b))
        return np.log1p(np.fmax(term, -1))

    def _log_cdf_over_uv(self, a: Array, b: Array) -> Any:
        if self._is_independent:
            return 0 * a
        # C/uv = (1 − (1 − u^θ)(1 − v^θ))^(−1/θ), unless that difference has lost its digits.
        product = np.expm1(-self.theta * a) * np.expm1(-self.theta * b)
        far = np.minimum(a, b) - self._log_scaled_sum(a, b) / self.theta
        return np.where(product < 0.5, -np.log1p(-product) / self.theta, far)

    def _log_density(self, a: Array, b: Array) -> Any:
        if self._is_independent:
            return 0 * a
        theta, log_sum = self.theta, self._log_scaled_sum(a, b)
        within = (
            math.log1p(theta) + np.minimum(a, b) - theta * np.abs(a - b) - (2 + 1 / theta) * log_sum
        )
        return np.where(log_sum == -np.inf, -np.inf, within)

    def _log_conditional_cdf(self, a: Array, b: Array) -> Any:
        if self._is_independent:
            return -b
        return (1 + self.theta) * (np.minimum(a - b, 0) - self._log_scaled_sum(a, b) / self.theta)

    def _minus_log_conditional_ppf(self, a: Array, c: Array) -> Any:
        """Return −ln v, where v^(−θ) = 1 + u^(−θ)·(z^(−θ/(1+θ)) − 1) and z = e^(−c)."""
        if self._is_independent:
            return c
        theta, power = self.theta, self.theta / (1 + self.theta) * c
        term = np.exp(theta * a) * np.expm1(power)
        found = np.log1p(term)
        if theta < 0:  # near −1, write 1 + term as a sum of two positive numbers
            found = np.where(
                term > -0.5, found, np.log(np.exp(theta * a + power) - np.expm1(theta * a))
            )
        elif not np.isfinite(term).all():
            found = np.logaddexp(0, theta * a + power + np.log(-np.expm1(-power)))
        return found / theta
