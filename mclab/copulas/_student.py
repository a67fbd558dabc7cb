"""Student's copula. Its formulas take a = −ln u, b = −ln v and c = −ln P(V ≤ v | U = u)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy import special

from mclab._core import arguments
from mclab._core.seeds import ABOVE_ZERO, as_uniforms, is_generator
from mclab._core.types import Array, Seed
from mclab.copulas._base import ROWS_AT_ONCE
from mclab.copulas._correlation import Correlation
from mclab.copulas._elliptical import Elliptical
from mclab.copulas._numerics import inside

FEWEST_DF, MOST_DF = 0.5, 1e8
EDGE = 1e-50  # nearer than this to 0 or 1, the square of a quantile could overflow


@dataclass(frozen=True)
class Student(Elliptical):
    """The copula of correlated normal variables that are all divided by one random scale.

    A small scale makes them all large at once, so both tails are tied, even with no correlation.
    Its `cdf` is accurate to about 10⁻⁹ in absolute terms.

    Parameters
    ----------
    rho : float, or a correlation matrix
        As for `Gaussian`.
    df : float
        The degrees of freedom, from ½ up. The fewer, the stronger the tie; with very many, this is
        the Gaussian copula.

    Examples
    --------
    >>> round(Student(0.5, 4).tail_dependence[0], 3)
    0.253
    >>> Student([[1, 0.5, 0.2], [0.5, 1, 0], [0.2, 0, 1]], df=4).sample(1000, rng=1).shape
    (1000, 3)
    """

    rho: Correlation | Any
    df: float

    def __post_init__(self) -> None:
        super().__post_init__()
        if not FEWEST_DF <= (df := arguments.number("df", self.df)) <= MOST_DF:
            raise ValueError(f"df must be from {FEWEST_DF} to {MOST_DF:g}, not {self.df}.")
        object.__setattr__(self, "df", df)

    def sample(self, n: int, *, rng: Seed = None) -> Array:
        """`n` points, one a row, strictly inside the cube."""
        source = as_uniforms(rng)
        if not is_generator(source):  # inverting is far slower
            return super().sample(n, rng=source)
        points = source.standard_normal((arguments.whole("n", n, minimum=0), self.dim))
        scales = np.sqrt(source.chisquare(self.df, (len(points), 1)) / self.df)
        for start in range(0, len(points), ROWS_AT_ONCE):
            rows = slice(start, start + ROWS_AT_ONCE)
            points[rows] = inside(
                special.stdtr(self.df, self._correlate(points[rows]) / scales[rows])
            )
        return points

    def _points_from_uniforms(self, uniforms: Array) -> Array:
        """Turn independent uniforms into points, through uncorrelated Student variables.

        Given k of those, the next is a Student variable with df + k, rescaled.
        """
        y, squares = np.empty_like(uniforms), np.zeros(len(uniforms))
        for k, u in enumerate(uniforms.T):
            y[:, k] = special.stdtrit(self.df + k, np.maximum(u, ABOVE_ZERO))
            y[:, k] *= np.sqrt((self.df + squares) / (self.df + k))
            squares += y[:, k] ** 2
        return inside(special.stdtr(self.df, self._correlate(y)))

    @property
    def tail_dependence(self) -> tuple[Any, Any]:
        """The tail dependence, equal in both tails; beyond two variables, a matrix, by pair."""
        rho = np.asarray(self.rho)
        tie = 2 * special.stdtr(self.df + 1, -np.sqrt((self.df + 1) * (1 - rho) / (1 + rho)))
        return (tie, tie) if tie.ndim else (float(tie), float(tie))

    @classmethod
    def _from_checked_tau(cls, tau: float) -> Self:
        raise TypeError(
            "Kendall's τ does not fix df. Take the correlation from the Gaussian copula, as in "
            "Student(Gaussian.fit(x, y).rho, df=4), and choose df by the sum of logpdf."
        )

    def _t_score(self, a: Array, df: float) -> Any:
        """The quantile of Student's t at u = e^(−a), computed from the nearer tail."""
        tail = np.maximum(np.minimum(np.exp(-a), -np.expm1(-a)), EDGE)
        return np.copysign(special.stdtrit(df, tail), math.log(2) - a)

    def _conditional_scale(self, x: Array) -> Any:
        """The scale of the second Student variable, given that the first is x."""
        return self._conditional_std * np.sqrt((self.df + x * x) / (self.df + 1))

    def _log_cdf_over_uv(self, a: Array, b: Array) -> Any:
        """Return ln(C(u, v) / uv), by integrating dC/dρ from ρ = −1, where C is known."""
        from scipy.integrate import quad_vec

        x, y = self._t_score(a, self.df), self._t_score(b, self.df)

        def cdf_slope_at_arcsin_rho(angle: float) -> Any:
            form = (x - y * math.sin(angle)) ** 2 / math.cos(angle) ** 2 + y * y
            return np.exp(-self.df / 2 * np.log1p(form / self.df)) / (2 * math.pi)

        rise = quad_vec(
            cdf_slope_at_arcsin_rho, -math.pi / 2, math.asin(self._rho), epsabs=1e-11, norm="max"
        )[0]
        return np.log(np.maximum(np.exp(-a) + np.expm1(-b), 0) + rise) + a + b

    def _log_density(self, a: Array, b: Array) -> Any:
        x, y = self._t_score(a, self.df), self._t_score(b, self.df)
        width = self._conditional_scale(x)
        given = _student_logpdf((y - self._rho * x) / width, self.df + 1)
        return given - np.log(width) - _student_logpdf(y, self.df)

    def _log_conditional_cdf(self, a: Array, b: Array) -> Any:
        x, y = self._t_score(a, self.df), self._t_score(b, self.df)
        return np.log(special.stdtr(self.df + 1, (y - self._rho * x) / self._conditional_scale(x)))

    def _minus_log_conditional_ppf(self, a: Array, c: Array) -> Any:
        x = self._t_score(a, self.df)
        y = self._rho * x + self._conditional_scale(x) * self._t_score(c, self.df + 1)
        return -np.log(special.stdtr(self.df, y))


def _student_logpdf(t: Array, df: float) -> Any:
    return -(df + 1) / 2 * np.log1p(t * t / df) - math.log(df) / 2 - special.betaln(df / 2, 0.5)
