"""The integral of the copula project, and the densities that it samples from."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.types import Array

PROJECT_BOUNDS = ((2.0, 4.0), (0.0, 1.0))


def project_integrand(x: Array, y: Array) -> Array:
    """f(x, y) = (xy)²/(x + y), to be integrated over `PROJECT_BOUNDS`.

    Examples
    --------
    >>> project_integrand(4.0, 1.0)
    3.2
    """
    return (x * y) ** 2 / (x + y)


@dataclass(frozen=True)
class PowerLaw:
    """The distribution on [`low`, `high`] whose density is proportional to x to the `power`.

    It has the `pdf`, `cdf`, `ppf` and `support` of a frozen SciPy distribution. `power` must be
    above −1, and `low` at least 0.

    Examples
    --------
    >>> PowerLaw(1, 2, 4).pdf([1, 3])
    array([0. , 0.5])
    """

    power: float
    low: float = 0.0
    high: float = 1.0

    def __post_init__(self) -> None:
        if arguments.number("power", self.power) <= -1:
            raise ValueError(f"power must be above -1, not {self.power}.")
        if not 0 <= arguments.number("low", self.low) < arguments.number("high", self.high):
            raise ValueError(f"0 <= low < high must hold, not low={self.low}, high={self.high}.")

    @property
    def _mass_below_low(self) -> float:
        return float((self.low / self.high) ** (self.power + 1))

    def pdf(self, x: ArrayLike) -> Any:
        x = arguments.numbers("x", x)
        with np.errstate(divide="ignore"):
            shape = (np.clip(x, self.low, self.high) / self.high) ** self.power
        scale = (self.power + 1) / (self.high * (1 - self._mass_below_low))
        return np.where((self.low <= x) & (x <= self.high), scale * shape, 0.0)[()]

    def cdf(self, x: ArrayLike) -> Any:
        ratio = np.clip(arguments.numbers("x", x), self.low, self.high) / self.high
        return np.maximum(ratio ** (self.power + 1) - self._mass_below_low, 0) / (
            1 - self._mass_below_low
        )

    def ppf(self, u: ArrayLike) -> Any:
        u = arguments.numbers("u", u)
        if (u < 0).any() or (u > 1).any():
            raise ValueError("u must be from 0 to 1.")
        x = self.high * (self._mass_below_low + u * (1 - self._mass_below_low)) ** (
            1 / (self.power + 1)
        )
        return np.clip(x, self.low, self.high)

    def support(self) -> tuple[float, float]:
        return self.low, self.high
