"""Models that take all their inputs as one array, with a row for each point."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.types import Array


def by_rows(model: Callable[[Array], ArrayLike]) -> Callable[..., ArrayLike]:
    """Turn a model of one array into a function `f(x, y, …)`, which every integrator takes.

    Parameters
    ----------
    model : callable
        Takes an array of shape (n, d), with a row for each point and a column for each input.
        Returns n values.

    Examples
    --------
    >>> from mclab.integration import crude
    >>> crude(by_rows(lambda x: x.max(axis=1)), [(0, 1)] * 9, 10_000, rng=1)
    0.8991 ± 0.0018 (95 %, n = 10,000)
    """
    arguments.function("model", model, "x")

    def f(*coordinates: Array) -> ArrayLike:
        rows = _not_square(np.column_stack(coordinates))
        values = arguments.flat_if_one_column(np.asanyarray(model(rows)))
        if values.shape != (len(rows),):
            raise ValueError(
                f"model must return one value for each row, but gave shape {values.shape} for an "
                f"array of shape {rows.shape}. The first input is x[:, 0]; sum with axis=1."
            )
        return values[: np.size(coordinates[0])]

    return f


def _not_square(rows: Array) -> Array:
    """Repeat the first row of a square array, in which rows could be mistaken for columns."""
    return np.vstack([rows, rows[:1]]) if rows.shape[0] == rows.shape[1] else rows


def values_by_rows(f: Callable[..., ArrayLike], points: Array) -> Any:
    """Return the values of `f` as a model of one array; None if it is not such a model."""
    with suppress(Exception), np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        return np.asarray(by_rows(f)(*points), dtype=float)
    return None


def needs_one_argument(f: Any) -> bool:
    """Whether `f` has one required argument, so that any others have defaults."""
    with suppress(TypeError, ValueError):
        signature = inspect.signature(f, follow_wrapped=False)
        [name] = signature.bind("x").arguments
        return signature.parameters[name].kind != inspect.Parameter.VAR_POSITIONAL
    return False
