"""A function of several coordinates, with every check of its values."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.arguments import shown_point
from mclab._core.types import Array, Draw
from mclab.integration._rows import needs_one_argument, values_by_rows

Integrand: TypeAlias = Callable[..., ArrayLike]

COORDINATES_AT_ONCE = 2**18
FOR_ONE_ARRAY = "If {0} takes one array, with a row for each point, give integration.by_rows({0})."


class CheckedFunction:
    """A user's function, whose values are checked on each call. Each point is a column."""

    def __init__(self, f: Integrand, dim: int, name: str = "f") -> None:
        coordinates = "xyz"[:dim] if dim <= 3 else [f"x{i + 1}" for i in range(dim)]
        self._f, self.dim, self._name = f, dim, name
        # As in model(x, strike=100), which would get the second coordinate as its strike.
        self._may_be_misread = dim > 1 and needs_one_argument(f)
        try:
            arguments.function(name, f, *coordinates)
        except TypeError as error:
            if self._may_be_misread:
                raise TypeError(f"{error} {FOR_ONE_ARRAY.format(name)}") from None
            raise

    def __call__(self, points: Array) -> Array:
        points.flags.writeable = False  # they are needed again, for weights and for messages
        size = points.shape[1]
        with np.errstate(all="ignore"):  # the error below says more than NumPy's warning
            result: Any = self._evaluate(points)
        values = arguments.flat_if_one_column(np.asarray(result))
        if values.shape != (size,):
            self._refuse_model_of_one_array(points)
            got = f"shape {values.shape}" if values.ndim else arguments.shown(values.item())
            raise ValueError(
                f"{self._name} must return one value for each point, but gave {got} for "
                f"{size} points. Work element by element; for a constant, write c + 0 * x."
            )
        if np.ma.is_masked(result):
            point = shown_point(points[:, int(result.mask.argmax())])
            raise ValueError(
                f"{self._name}{point} is masked, "
                "so it has no value there. If it counts as zero, return result.filled(0)."
            )
        if values.dtype.kind not in "biuf":
            values = arguments.numbers(f"The result of {self._name}", values)
        values = values.astype(float, copy=False)
        if self._may_be_misread:
            self._refuse_model_of_one_array(points, values)
        finite = np.isfinite(values)
        if not finite.all():
            raise ValueError(
                f"{self._name} must be finite, but "
                f"{shown_value(points, values, np.argmin(finite), self._name)}."
            )
        return values

    def where_defined(self, points: Array) -> Array:
        """Return the function's values, with 0 for any that is not finite."""
        values = np.ma.filled(self._evaluate(points.copy()), 0).astype(float).reshape(-1)
        return np.where(np.isfinite(values), values, 0)

    def _evaluate(self, points: Array) -> ArrayLike:
        """Call the function, and explain the error if it works only on single numbers."""
        try:
            return self._f(*points)
        except (TypeError, ValueError, IndexError) as error:
            if "read-only" in str(error):
                return self._f(*points.copy())
            self._refuse_model_of_one_array(points)
            if isinstance(error, IndexError) or not self._takes_scalars(points[:, 0].tolist()):
                raise
            raise TypeError(
                f"{self._name} works on single numbers, but not on arrays of them. Write it "
                "with NumPy (np.sin for math.sin, np.where for if), or give "
                "np.vectorize(f, otypes=[float]), which is slower."
            ) from error

    def _refuse_model_of_one_array(self, points: Array, values: Array | None = None) -> None:
        """Raise TypeError if the function works on one array, unless it then gives `values` too."""
        by_rows = values_by_rows(self._f, points) if needs_one_argument(self._f) else None
        # Equal values that do not vary, such as all zeros, may be equal by chance.
        self._may_be_misread = by_rows is not None and bool((by_rows == by_rows[:1]).all())
        if by_rows is None:
            return
        if values is None or not np.allclose(by_rows, values, atol=0, equal_nan=True):
            raise TypeError(
                f"{self._name} is given one array for each coordinate, but seems to expect one "
                f"array of shape (n, {self.dim}). {FOR_ONE_ARRAY.format(self._name)}"
            )

    def _takes_scalars(self, point: list[float]) -> bool:
        try:
            return np.ndim(self._f(*point)) == 0
        except Exception:
            return False

    @property
    def rows_at_once(self) -> int:
        return max(1, COORDINATES_AT_ONCE // self.dim)

    def in_pieces(self, draw: Draw) -> Draw:
        """Wrap `draw` so that it makes a large block of points a piece at a time, to save memory.

        If `draw` returns several rows of values, each row's pieces are joined.
        """
        rows = self.rows_at_once

        def draw_in_pieces(rng: Any, size: int) -> ArrayLike:
            if size <= rows:
                return draw(rng, size)
            parts = [draw(rng, min(rows, size - start)) for start in range(0, size, rows)]
            return np.concatenate(parts, axis=-1)

        return draw_in_pieces


def shown_value(points: Array, values: Array, index: Any, name: str = "f") -> str:
    """Return the value at one point as an error shows it, such as "f(0.5) = inf"."""
    return f"{name}{shown_point(points[:, index])} = {values[index]:.6g}"
