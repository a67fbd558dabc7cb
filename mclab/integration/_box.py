"""A function on a box, with the checks of that box."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from mclab._core import arguments
from mclab._core.types import Array
from mclab.integration._function import CheckedFunction, Integrand

Bounds: TypeAlias = Sequence[Sequence[float]] | Array


class BoxFunction(CheckedFunction):
    def __init__(self, f: Integrand, bounds: Bounds, name: str = "f") -> None:
        self.low, self.high = ends = _checked(bounds)
        super().__init__(f, len(self.low), name)
        # Exactly, since a product of floats can overflow on its way to a modest value.
        volume = math.prod(Fraction(high) - Fraction(low) for low, high in np.hstack(ends).tolist())
        if not 1e-300 < volume < 1e300:
            raise ValueError("bounds give a volume beyond the range of floats: rescale the box.")
        self.volume = float(volume)

    def points(self, u: Array) -> Array:
        """The points of the box for points of the unit cube, given one to a row."""
        points = np.multiply(u.T, self.high - self.low, order="C")
        points += self.low
        return points

    def holds(self, points: Array) -> Any:
        return ((self.low <= points) & (points <= self.high)).all(axis=0)

    def at_unit(self, u: Array) -> Array:
        """The function on the unit cube with the same integral, at points given one to a row."""
        return self.volume * self(self.points(u))


def _checked(bounds: Bounds) -> tuple[Array, Array]:
    try:
        pairs = np.array(bounds, dtype=float)
    except (TypeError, ValueError):
        pairs = np.empty(0)
    if pairs.ndim != 2 or pairs.shape[1] != 2 or not pairs.size:
        raise ValueError(
            "bounds must be a list of (low, high) pairs, such as [(0, 1)] in one dimension, "
            f"not {arguments.shown(bounds)}."
        )
    for axis, (low, high) in enumerate(pairs):
        if not (math.isfinite(low) and math.isfinite(high)):
            raise ValueError(
                f"bounds[{axis}] must be finite, not ({low:g}, {high:g}). Change variables, or "
                "write the integral as an expectation for integration.expectation."
            )
        if low >= high:
            raise ValueError(f"bounds[{axis}] must have low below high, not ({low:g}, {high:g}).")
    return pairs[:, :1], pairs[:, 1:]
