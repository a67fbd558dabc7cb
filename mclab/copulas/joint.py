"""A copula with margins."""

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from mclab._core import arguments, laws
from mclab._core.types import Array, Seed

UNDERFLOW = -680


class Dependence(Protocol):
    """What a joint law needs of its copula."""

    _fills_the_square: bool

    def sample(self, n: int, *, rng: Seed = None) -> Array: ...

    def cdf(self, u: ArrayLike, v: ArrayLike) -> Any: ...

    def conditional_ppf(self, u: ArrayLike, z: ArrayLike) -> Any: ...

    def _logpdf_from_logs(self, a: Array, b: Array) -> Array: ...


@dataclass(frozen=True)
class Joint:
    """The law of (X, Y) whose distribution function is C(F(x), G(y))."""

    copula: Dependence
    margins: tuple[Any, Any]

    def __post_init__(self) -> None:
        named = zip(("first", "second"), self.margins, strict=True)
        margins = tuple(laws.require_law(name, margin, "cdf", "ppf") for name, margin in named)
        object.__setattr__(self, "margins", margins)

    def sample(self, n: int, *, rng: Seed = None) -> Array:
        """`n` pairs, one a row."""
        u, v = self.copula.sample(n, rng=rng).T
        return np.column_stack([self.margins[0].ppf(u), self.margins[1].ppf(v)])

    def cdf(self, x: ArrayLike, y: ArrayLike) -> Any:
        """P(X ≤ x, Y ≤ y)."""
        return self.copula.cdf(*self._levels(x, y))

    def logpdf(self, x: ArrayLike, y: ArrayLike) -> Any:
        """ln c(F(x), G(y)) + ln f(x) + ln g(y), and −inf outside the support."""
        logs = map(_minus_log_level, self.margins, (x, y), self._levels(x, y))
        dependence = self.copula._logpdf_from_logs(*np.broadcast_arrays(*logs))
        with np.errstate(invalid="ignore"):
            own = np.broadcast_arrays(*map(self._log_margin, (0, 1), (x, y)))
            # So far out that a tail underflows, the copula seems to be at its pole.
            lost = (np.min(own, axis=0) < UNDERFLOW) & np.isposinf(dependence)
            zero = lost | np.isneginf([dependence, *own]).any(axis=0)
            total = np.where(zero, -np.inf, dependence + sum(own))
        return total if total.ndim else float(total)

    def pdf(self, x: ArrayLike, y: ArrayLike) -> Any:
        """The density."""
        density = np.exp(self.logpdf(x, y))
        return density if density.ndim else float(density)

    def support(self) -> list[tuple[float, float]]:
        """The range of each coordinate."""
        return [laws.support(margin) for margin in self.margins]

    def _log_margin(self, index: int, values: ArrayLike) -> Array:
        laws.require_law("For a density, each margin", self.margins[index], "pdf")
        return laws.log_density(self.margins[index], np.asarray(values, dtype=float))

    def _levels(self, x: ArrayLike, y: ArrayLike) -> list[Array]:
        points = (arguments.numbers("x", x), arguments.numbers("y", y))
        return [np.clip(law.cdf(at), 0, 1) for law, at in zip(self.margins, points, strict=True)]


def leaves_a_corner(joint: Joint) -> bool:
    """Whether some pairs of values that the margins allow never come together."""
    return not joint.copula._fills_the_square


def _minus_log_level(law: Any, x: ArrayLike, level: Array) -> Array:
    """−ln F(x), from the upper tail where F(x) itself would round to 1."""
    with np.errstate(divide="ignore"):
        if not hasattr(law, "sf") or not (level > 0.999).any():
            return np.asarray(-np.log(level))
        return np.where(level > 0.999, -np.log1p(-np.clip(law.sf(x), 0, 1)), -np.log(level))
