"""A user's log-density, with every check of its values."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.arguments import shown_point
from mclab._core.types import Array


class LogDensity:
    """A user's log-density, whose values are checked on each call. Each point is a row.

    The caller silences NumPy's warnings, since the errors here say more.
    """

    def __init__(self, function: Callable[[Array], ArrayLike]) -> None:
        arguments.function("log_density", function, "x")
        self._function = function

    def __call__(self, x: Array) -> Array:
        log_p = self._evaluate(x)
        if not log_p.max() < np.inf:
            worst = np.argmin(log_p < np.inf)
            raise ValueError(
                f"log_density is {log_p[worst]} at {shown_point(x[worst])}. Where the density is "
                "zero, return -np.inf, as in np.where(x[:, 0] > 0, …, -np.inf)."
            )
        return log_p

    def at_start(self, x: Array) -> Array:
        """Return the log-density at the starting points, after checks that are made only once."""
        log_p = self(x)
        if log_p.min() == -np.inf:
            raise ValueError(
                f"The density is zero at the start {shown_point(x[np.argmin(log_p)])}: start "
                "where it is positive. If it only underflows there, add logarithms, and do not "
                "take the logarithm of a product."
            )
        if len(x) > 1 and not self._is_row_by_row(x):
            raise ValueError(
                "log_density must treat each row of x as one point, but its value for one row "
                "depends on the others. Write x[:, 0] for the first coordinate, and sum with "
                "axis=-1."
            )
        return log_p

    def _is_row_by_row(self, x: Array) -> bool:
        """Whether moving the first point leaves the log-density of the others as it was.

        With as many chains as coordinates, a function of one point returns the right shape.
        """
        moved = x.copy()
        moved[0] += 1e-3 * (1 + abs(x[0]))
        return np.allclose(self.where_defined(x)[1:], self.where_defined(moved)[1:], 1e-9, 1e-12)

    def where_defined(self, x: Array) -> Array:
        """Return the log-density, or −inf where it fails, for points far from the chains."""
        try:
            log_p = self._evaluate(x)
        except (ArithmeticError, ValueError, IndexError):
            return np.full(len(x), -np.inf)
        return np.where(log_p < np.inf, log_p, -np.inf)

    def _evaluate(self, x: Array) -> Array:
        """Call the user's function, and check only the shape of its result."""
        try:
            result: Any = self._function(x.copy())
        except (ArithmeticError, ValueError) as error:
            error.add_note(
                f"log_density was given the points {', '.join(map(shown_point, x[:4]))}. A "
                "proposal may land anywhere: where the density is zero, return -np.inf."
            )
            raise
        log_p = np.array(result, dtype=float, ndmin=int(len(x) == 1))
        if log_p.shape not in (x.shape[:1], (len(x), 1)):
            raise ValueError(
                f"log_density must return one value for each of the {len(x)} chains, but gave "
                f"shape {log_p.shape} for x of shape {x.shape}. Write x[:, 0] for the first "
                "coordinate, and sum with axis=-1."
            )
        return log_p.reshape(-1)
