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
    """A checked function together with the box that it is integrated over."""

    def __init__(self, f: Integrand, bounds: Bounds, name: str = "f") -> None:
        self.low, self.high = ends = _checked_bounds(bounds)
        super().__init__(f, len(self.low), name)
        # Exactly, since a product of floats can overflow on its way to a modest value.
        volume = math.prod(Fraction(high) - Fraction(low) for low, high in np.hstack(ends).tolist())
        if not 1e-300 < volume < 1e300:
            raise ValueError("bounds give a volume beyond the range of floats: rescale the box.")
        self.volume = float(volume)

    def points(self, u: Array) -> Array:
        """Map points of the unit cube, one to a row, to points of the box, one to a column."""
        points = np.multiply(u.T, self.high - self.low, order="C")
        points += self.low
        return points

    def contains(self, points: Array) -> Any:
        """Return, for each point, whether it is in the box."""
        return ((self.low <= points) & (points <= self.high)).all(axis=0)

    def at_unit(self, u: Array) -> Array:
        """Return the volume times f at points of the unit cube, so that the integral is kept."""
        return self.volume * self(self.points(u))


def _checked_bounds(bounds: Bounds) -> tuple[Array, Array]:
    """Check `bounds`, and return the low ends and the high ends, each as a column."""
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
