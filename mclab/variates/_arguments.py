"""Checks that the samplers share."""

import math
from typing import Any

from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.seeds import as_uniforms, open_uniforms
from mclab._core.types import Array, Seed


def checked_size(size: int) -> int:
    return arguments.whole("size", size, minimum=0)


def draw_uniforms(rng: Seed, size: int) -> Array:
    return open_uniforms(as_uniforms(rng), checked_size(size))


def checked_result(name: str, values: Any, size: int) -> Array:
    """Return what the user's function gave as floats, after checking that it gave `size`."""
    result = arguments.flat_if_one_column(arguments.numbers(f"The result of {name}", values))
    if result.shape != (size,):
        raise ValueError(
            f"{name} must give one value for each of {size}, but gave shape {result.shape}."
        )
    return result.astype(float, copy=False)


def checked_probabilities(name: str, values: ArrayLike, classes: int) -> Array:
    p = arguments.sample(name, values, minimum=1)
    if p.size != classes:
        raise ValueError(f"{name} must have {classes} entries, one for each choice, not {p.size}.")
    if p.min() < 0:
        raise ValueError(f"{name} must not be negative, but has {p.min():g}.")
    total = math.fsum(p)
    if abs(total - 1) > 1e-9:
        raise ValueError(f"{name} must sum to 1, not {total:.10g}: divide them by their sum.")
    return p
