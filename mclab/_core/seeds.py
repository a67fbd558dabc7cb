"""From the `rng` keyword to a generator, or to streams: numbered, independent generators."""

import random
from numbers import Integral
from typing import TypeGuard

import numpy as np

from mclab._core.arguments import shown, whole
from mclab._core.types import Array, Seed, Uniforms
from mclab._core.user_warnings import warn_user

# Uniforms are kept between these, where a logarithm or a quantile function is finite.
ABOVE_ZERO, BELOW_ONE = 2.0**-54, 1 - 2.0**-53
CHILDREN_REUSED = (
    "The seed of rng has already spawned children, and mclab uses its children from the first one "
    "on. So these random numbers are not independent of those that you get from the children. "
    "Pass a new child instead: rng=seed.spawn(1)[0], where seed is what you passed."
)


def is_generator(rng: object) -> TypeGuard[np.random.Generator]:
    """Whether `rng` is a real NumPy Generator, unlike a homework check's source of uniforms."""
    return isinstance(rng, np.random.Generator) and hasattr(rng, "bit_generator")


def is_single_stream(rng: object) -> bool:
    """Whether `rng` is a source of uniforms that cannot be split, such as GlibcRand."""
    # The standard library's random() takes no size.
    unusable = rng is random or is_generator(rng) or isinstance(rng, random.Random | type)
    return callable(getattr(rng, "random", None)) and not unusable


def as_uniforms(rng: Seed) -> Uniforms:
    """Return a source of uniforms as it is, and any other `rng` as a NumPy Generator."""
    return rng if is_single_stream(rng) else as_generator(rng)  # type: ignore[return-value]


def as_generator(rng: Seed) -> np.random.Generator:
    if is_generator(rng):
        return rng
    if is_single_stream(rng):
        raise TypeError(
            f"rng is a {type(rng).__name__}, a source of uniforms, and this needs NumPy's other "
            "distributions: give an integer seed or a NumPy Generator."
        )
    return np.random.default_rng(root_seed(rng))


def root_seed(rng: Seed) -> np.random.SeedSequence:
    """Return the SeedSequence for `rng`. A Generator advances; a seed stays as it is."""
    if isinstance(rng, np.random.SeedSequence):
        return rng
    if is_generator(rng):
        return np.random.SeedSequence(rng.integers(2**32, size=4).tolist())
    if rng is None:
        return np.random.SeedSequence()
    if isinstance(rng, Integral):
        return np.random.SeedSequence(whole("rng", rng, minimum=0))
    raise TypeError(
        "rng must be None, an integer, a SeedSequence, a NumPy Generator or an object with "
        f".random(size), not {shown(rng)}."
    )


def parent_seed(rng: Seed) -> np.random.SeedSequence:
    """Return `root_seed(rng)`, and warn if the user has already spawned its first child seed."""
    root = root_seed(rng)
    warn_if_spawned(root)
    return root


def warn_if_spawned(seed: np.random.SeedSequence) -> None:
    """Warn if the user already holds the first child of `seed`, which is about to be used."""
    if seed.n_children_spawned:
        warn_user(CHILDREN_REUSED)


def stream(root: np.random.SeedSequence, index: int) -> np.random.Generator:
    """Return the generator of `root`'s child number `index`, whatever `root` has spawned."""
    key = (*root.spawn_key, index)
    child = np.random.SeedSequence(root.entropy, spawn_key=key, pool_size=root.pool_size)
    return np.random.Generator(np.random.PCG64(child))


def open_uniforms(rng: Uniforms, shape: int | tuple[int, ...]) -> Array:
    """Draw uniforms that are never 0."""
    u = rng.random(shape)
    if type(rng) is np.random.Generator and u.min(initial=1) > 0:  # nothing to change, or to copy
        return np.asarray(u)
    return np.asarray(np.maximum(u, ABOVE_ZERO), dtype=float)
