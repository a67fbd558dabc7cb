"""Checks that the samplers share."""

import math
from typing import Any

from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.seeds import as_uniforms, open_uniforms
from mclab._core.types import Array, Seed


def count(size: int) -> int:
    return arguments.whole("size", size, minimum=0)


def uniforms(rng: Seed, size: int) -> Array:
    return open_uniforms(as_uniforms(rng), count(size))


def one_each(name: str, values: Any, size: int) -> Array:
    """What a caller's function returned for `size` inputs."""
    result = arguments.flat_if_one_column(arguments.numbers(f"The result of {name}", values))
    if result.shape != (size,):
        raise ValueError(
            f"{name} must give one value for each of {size}, but gave shape {result.shape}."
        )
    return result.astype(float, copy=False)


def chances(name: str, values: ArrayLike, classes: int) -> Array:
    p = arguments.sample(name, values, minimum=1)
    if p.size != classes:
        raise ValueError(f"{name} must have {classes} entries, one for each choice, not {p.size}.")
    if p.min() < 0:
        raise ValueError(f"{name} must not be negative, but has {p.min():g}.")
    if abs((total := math.fsum(p)) - 1) > 1e-9:
        raise ValueError(f"{name} must sum to 1, not {total:.10g}: divide them by their sum.")
    return p
