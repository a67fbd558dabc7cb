"""Samples from a finite population."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mclab._core import arguments
from mclab._core.seeds import as_uniforms
from mclab._core.types import Seed


def simple_random(
    population: ArrayLike, n: int, *, replace: bool = False, rng: Seed = None
) -> NDArray[Any]:
    """`n` members of `population`, with every sample equally likely, in random order.

    Without replacement, give `population=N` to `intervals.mean` for the right interval.

    Examples
    --------
    >>> sorted(simple_random([3, 1, 2], 3, rng=1).tolist())
    [1, 2, 3]
    """
    members = np.asarray(population)
    if not members.ndim or not len(members):
        raise ValueError(f"population must list its members, not {arguments.shown(population)}.")
    n, source = arguments.whole("n", n, minimum=1), as_uniforms(rng)
    if replace:
        return np.asarray(members[(source.random(n) * len(members)).astype(np.intp)])
    if n > len(members):
        raise ValueError(f"n must be at most the population's {len(members)}, without replacement.")
    return np.asarray(members[np.argsort(source.random(len(members)), kind="stable")[:n]])
