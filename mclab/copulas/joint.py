"""A joint distribution, from a copula and its margins. In the copula, a = −ln u and b = −ln v."""

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from mclab._core import arguments, laws
from mclab._core.types import Array, Seed
from mclab.copulas._numerics import float_if_scalar, inside

UNDERFLOW = -680


class Dependence(Protocol):
    """What a joint distribution needs of its copula."""

    dim: int
    _fills_the_square: bool

    def sample(self, n: int, *, rng: Seed = None) -> Array: ...

    def cdf(self, u: ArrayLike, v: ArrayLike) -> Any: ...

    def _points_from_uniforms(self, uniforms: Array) -> Array: ...

    def _logpdf_from_logs(self, a: Array, b: Array) -> Array: ...


@dataclass(frozen=True)
class Joint:
    """The distribution of (X, Y, …) whose distribution function is C(F(x), G(y), …)."""

    copula: Dependence
    margins: tuple[Any, ...]

    def __post_init__(self) -> None:
        if (dim := self.copula.dim) != len(self.margins):
            raise ValueError(
                f"This copula joins {dim} variables, so it takes {dim} marginals, "
                f"not {len(self.margins)}."
            )
        names = ["first", "second", *(f"others[{i}]" for i in range(dim - 2))]
        named = zip(names, self.margins, strict=True)
        margins = tuple(laws.require_law(name, margin, "cdf", "ppf") for name, margin in named)
        object.__setattr__(self, "margins", margins)

    def sample(self, n: int, *, rng: Seed = None) -> Array:
        """`n` points, one a row."""
        columns = zip(self.margins, self.copula.sample(n, rng=rng).T, strict=True)
        return np.column_stack([margin.ppf(u) for margin, u in columns])

    def cdf(self, x: ArrayLike, y: ArrayLike) -> Any:
        """P(X ≤ x, Y ≤ y)."""
        return self.copula.cdf(*self._marginal_cdfs(x, y))

    def logpdf(self, x: ArrayLike, y: ArrayLike) -> Any:
        """ln c(F(x), G(y)) + ln f(x) + ln g(y), and −inf outside the support."""
        logs = map(_minus_log_cdf, self.margins, (x, y), self._marginal_cdfs(x, y))
        dependence = self.copula._logpdf_from_logs(*np.broadcast_arrays(*logs))
        with np.errstate(invalid="ignore"):
            own = np.broadcast_arrays(*map(self._marginal_logpdf, (0, 1), (x, y)))
            # So far out that a tail underflows, the copula seems to be at its pole.
            lost = (np.min(own, axis=0) < UNDERFLOW) & np.isposinf(dependence)
            zero = lost | np.isneginf([dependence, *own]).any(axis=0)
            total = np.where(zero, -np.inf, dependence + sum(own))
        return float_if_scalar(total)

    def pdf(self, x: ArrayLike, y: ArrayLike) -> Any:
        """The density."""
        return float_if_scalar(np.exp(self.logpdf(x, y)))

    def support(self) -> list[tuple[float, float]]:
        """The range of each coordinate."""
        return [laws.support(margin) for margin in self.margins]

    def _marginal_logpdf(self, index: int, values: ArrayLike) -> Array:
        laws.require_law("For a density, each margin", self.margins[index], "pdf")
        return laws.log_density(self.margins[index], np.asarray(values, dtype=float))

    def _marginal_cdfs(self, x: ArrayLike, y: ArrayLike) -> list[Array]:
        require_pair(self.copula)
        points = (arguments.numbers("x", x), arguments.numbers("y", y))
        return [np.clip(law.cdf(at), 0, 1) for law, at in zip(self.margins, points, strict=True)]


def require_pair(copula: Dependence) -> None:
    """Raise ValueError if the copula joins more than two variables."""
    if copula.dim > 2:
        raise ValueError(
            f"This copula joins {copula.dim} variables, and its distribution function, density and "
            "conditionals are given for pairs only. Use sample, or make the copula of one pair."
        )


def copula_points(joint: Joint, uniforms: Array) -> Array:
    """The points of its copula that these independent uniforms stand for, one a row."""
    return joint.copula._points_from_uniforms(inside(uniforms))


def leaves_a_corner(joint: Joint) -> bool:
    """Whether some pairs of values that the margins allow never come together."""
    return not joint.copula._fills_the_square


def _minus_log_cdf(law: Any, x: ArrayLike, level: Array) -> Array:
    """−ln F(x), from the upper tail where F(x) itself would round to 1."""
    with np.errstate(divide="ignore"):
        if not hasattr(law, "sf") or not (level > 0.999).any():
            return np.asarray(-np.log(level))
        return np.where(level > 0.999, -np.log1p(-np.clip(law.sf(x), 0, 1)), -np.log(level))
