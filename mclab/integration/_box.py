"""A function on a box, with every check of its arguments and its values."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.types import Array, Draw

Integrand: TypeAlias = Callable[..., ArrayLike]
Bounds: TypeAlias = Sequence[Sequence[float]] | Array

COORDINATES_AT_ONCE = 2**18


class BoxFunction:
    """`f` on its box. Points are held one coordinate to a row."""

    def __init__(self, f: Integrand, bounds: Bounds) -> None:
        self.low, self.high = ends = _checked(bounds)
        self.dim = len(self.low)
        # Exactly, since a product of floats can overflow on its way to a modest value.
        volume = math.prod(Fraction(high) - Fraction(low) for low, high in np.hstack(ends).tolist())
        if not 1e-300 < volume < 1e300:
            raise ValueError("bounds give a volume beyond the range of floats: rescale the box.")
        self.volume = float(volume)
        names = "xyz"[: self.dim] if self.dim <= 3 else [f"x{i + 1}" for i in range(self.dim)]
        arguments.function("f", f, *names)
        self._f = f

    def points(self, u: Array) -> Array:
        """The points of the box for points of the unit cube, given one to a row."""
        points = np.multiply(u.T, self.high - self.low, order="C")
        points += self.low
        return points

    def holds(self, points: Array) -> Any:
        return ((self.low <= points) & (points <= self.high)).all(axis=0)

    def __call__(self, points: Array) -> Array:
        points.flags.writeable = False  # they are needed again, for weights and for messages
        size = points.shape[1]
        with np.errstate(all="ignore"):  # the error below says more than NumPy's warning
            values = np.asarray(self._evaluate(points))
        if values.shape != (size,):
            got = f"shape {values.shape}" if values.ndim else arguments.shown(values.item())
            raise ValueError(
                f"f must return one value for each point, but gave {got} for {size} points. "
                "Work element by element; for a constant, write c + 0 * x."
            )
        if values.dtype.kind not in "biuf":
            values = arguments.numbers("The result of f", values)
        if not (finite := np.isfinite(values := values.astype(float, copy=False))).all():
            raise ValueError(
                f"f must be finite, but {described(points, values, np.argmin(finite))}."
            )
        return values

    def _evaluate(self, points: Array) -> ArrayLike:
        try:
            return self._f(*points)
        except (TypeError, ValueError) as error:
            if "read-only" in str(error):
                return self._f(*points.copy())
            if not self._takes_scalars(points[:, 0].tolist()):
                raise
            raise TypeError(
                "f works on single numbers, but not on arrays of them. Write it with NumPy "
                "(np.sin for math.sin, np.where for if), or give np.vectorize(f, otypes=[float]), "
                "which is slower."
            ) from error

    def _takes_scalars(self, point: list[float]) -> bool:
        try:
            return np.ndim(self._f(*point)) == 0
        except Exception:
            return False

    def in_pieces(self, draw: Draw) -> Draw:
        """The same draws, made a few at a time if a whole block of points would be large."""
        rows = max(1, COORDINATES_AT_ONCE // self.dim)

        def pieces(rng: Any, size: int) -> ArrayLike:
            if size <= rows:
                return draw(rng, size)
            return np.concatenate([draw(rng, min(rows, size - i)) for i in range(0, size, rows)])

        return pieces


def as_text(point: Array) -> str:
    return f"({', '.join(f'{x:.6g}' for x in point)})"


def described(points: Array, values: Array, index: Any) -> str:
    return f"f{as_text(points[:, index])} = {values[index]:.6g}"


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
                "write the integral as an expectation for mclab.estimate."
            )
        if low >= high:
            raise ValueError(f"bounds[{axis}] must have low below high, not ({low:g}, {high:g}).")
    return pairs[:, :1], pairs[:, 1:]
