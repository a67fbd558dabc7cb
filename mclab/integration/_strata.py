"""Cutting a box into strata, and sharing points among them."""

import math
from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mclab._core import arguments
from mclab._core.types import Array
from mclab.integration._box import BoxFunction

MOST_STRATA = 10**6
FEWEST_EACH = 2  # one point would leave a stratum with no variance


class Strata:
    """A grid on the unit cube. Its cells are numbered with the last axis running fastest."""

    def __init__(self, given: Any, box: BoxFunction) -> None:
        axes = [given] * box.dim if isinstance(given, Real) else given
        if not isinstance(axes, Sequence | np.ndarray) or len(axes) != box.dim:
            raise ValueError(
                f"strata must be a number, or have one entry for each of {box.dim} coordinates, "
                f"not {arguments.shown(given)}."
            )
        self._edges = [
            _edges(*each) for each in zip(axes, box.low[:, 0], box.high[:, 0], strict=True)
        ]
        count = math.prod(edges.size - 1 for edges in self._edges)
        if count > MOST_STRATA:
            raise ValueError(f"strata makes more than {MOST_STRATA:,} cells: cut fewer axes.")
        self.chances = np.ones(count)
        for edges, slices in self._slices(np.arange(count)):
            self.chances *= np.diff(edges)[slices]

    def _slices(self, cells: NDArray[np.intp]) -> list[tuple[Array, NDArray[np.intp]]]:
        """Return, for each axis, its edges and the number of the slice that each cell is in."""
        found = []
        for edges in reversed(self._edges):
            cells, slices = np.divmod(cells, edges.size - 1)
            found.append((edges, slices))
        return found[::-1]

    def within(self, cells: NDArray[np.intp], u: Array) -> Array:
        """Move each row of the uniforms `u` into its cell, in place."""
        for column, (edges, slices) in zip(u.T, self._slices(cells), strict=True):
            column[:] = edges[slices] + column * np.diff(edges)[slices]
        return u


def _edges(given: Any, low: float, high: float) -> Array:
    """Return one axis's edges on [0, 1], from a number of slices or from a list of cuts."""
    if isinstance(given, Real):
        if (count := arguments.whole("strata", given, minimum=1)) > MOST_STRATA:
            raise ValueError(f"strata makes more than {MOST_STRATA:,} cells.")
        return np.linspace(0, 1, count + 1)
    cuts = arguments.sample("The cuts of strata", given, minimum=0)
    edges = np.concatenate([[low], cuts, [high]])
    if (np.diff(edges) <= 0).any():
        raise ValueError(
            f"The cuts must increase, strictly inside ({low:g}, {high:g}), not {given}."
        )
    return np.asarray((edges - low) / (high - low))


def proportional_counts(n: int, weights: Array) -> NDArray[np.int64]:
    """Split `n` into whole numbers in proportion to `weights`, each of them at least two."""
    if n < FEWEST_EACH * weights.size:
        raise ValueError(
            f"{n:,} points cannot give two to each of {weights.size:,} strata: "
            "raise n, or use fewer strata."
        )
    ideal, floored = n * weights / weights.sum(), np.zeros(weights.size, dtype=bool)
    while (ideal < FEWEST_EACH - 1e-9).any():
        floored |= ideal < FEWEST_EACH
        rest = (n - FEWEST_EACH * floored.sum()) * weights / weights[~floored].sum()
        ideal = np.where(floored, FEWEST_EACH, rest)
    counts = np.floor(ideal + 1e-9).astype(np.int64)
    counts[np.argsort(counts - ideal, kind="stable")[: n - counts.sum()]] += 1
    return np.asarray(counts)


def checked_counts(allocation: ArrayLike, strata: int, n: int) -> NDArray[np.int64]:
    """Check a user's `allocation`, and return it as an array."""
    counts = [
        arguments.whole("Each count of allocation", c, minimum=2) for c in np.ravel(allocation)
    ]
    if len(counts) != strata or sum(counts) != n:
        raise ValueError(
            f"allocation must have {strata} counts that sum to n = {n}, "
            f"not {len(counts)} that sum to {sum(counts)}."
        )
    return np.array(counts, dtype=np.int64)
