"""Standard Brownian motion at given times."""

from __future__ import annotations

import warnings

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from mclab._core import arguments
from mclab._core.seeds import as_uniforms, is_generator, open_uniforms
from mclab._core.types import Array, Seed
from mclab._notes.inputs import uniforms_for_normals_notes
from mclab.paths._constructions import bridge, increments, pca

METHODS = {"increments": increments, "bridge": bridge, "pca": pca}
VALUES_AT_ONCE = 2**18
MOST_FOR_PCA, FINEST_FOR_PCA = 4_096, 1e-10  # for the time and the digits of its eigenvectors


def brownian(times: ArrayLike, size: int, *, method: str = "increments", rng: Seed = None) -> Array:
    """Independent paths of standard Brownian motion, which starts from 0 at time 0.

    Parameters
    ----------
    times : array_like
        Increasing, and not negative. They need not be evenly spaced.
    size : int
        The number of paths. For a mean over very many, call this in the `draw` of
        `mclab.estimate`, which asks for a block at a time.
    method : {"increments", "bridge", "pca"}
        All give the same distribution. The last two let the first random numbers decide most of
        the path, which helps only with even points: see `from_normals`.
    rng : seed or source of uniforms, optional

    Returns
    -------
    array of shape (size, len(times))

    Examples
    --------
    >>> brownian([0, 0.5, 1], 2, rng=1).round(2)
    array([[ 0.  ,  0.24,  0.83],
           [ 0.  ,  0.23, -0.69]])
    """
    t = _checked_times(times, method)
    shape = arguments.whole("size", size, minimum=0), int(np.sum(t > 0))
    source = as_uniforms(rng)
    if is_generator(source):
        return _build_paths(t, source.standard_normal(shape), method)
    return _build_paths(t, special.ndtri(open_uniforms(source, shape)), method)


def from_normals(times: ArrayLike, normals: ArrayLike, *, method: str = "increments") -> Array:
    """The Brownian paths that these standard normal values make.

    Use it for quasi-Monte Carlo, for antithetic paths, or for common random numbers.

    Parameters
    ----------
    times, method
        As for `brownian`.
    normals : array_like
        A row for each path, and a column for each time after 0. Turn uniform points into normal
        ones first, with `scipy.stats.norm.ppf`.

    Examples
    --------
    >>> from_normals([0.25, 0.5, 0.75, 1], [[2, 0, 0, 0]], method="bridge")
    array([[0.5, 1. , 1.5, 2. ]])
    """
    t, z = _checked_times(times, method), arguments.numbers("normals", normals)
    if z.ndim != 2 or z.shape[1] != np.sum(t > 0):
        raise ValueError(
            f"normals must have a row for each path and {np.sum(t > 0)} columns, one for each "
            f"time after 0, but has shape {z.shape}."
        )
    for note in uniforms_for_normals_notes(z):  # an array has no place for them
        warnings.warn(note, stacklevel=2)
    return _build_paths(t, z.astype(float, order="C"), method)


def _build_paths(times: Array, z: Array, method: str) -> Array:
    """Turn the normals `z` into paths, a few rows at a time. This may overwrite `z`."""
    later = times[times > 0]
    paths = z if later.size == times.size else np.zeros((len(z), times.size))
    if not later.size:
        return paths
    rows = max(VALUES_AT_ONCE // times.size, 256)
    for start in range(0, len(z), rows):
        block = slice(start, start + rows)
        paths[block, -later.size :] = METHODS[method](later, z[block])
    return paths


def _checked_times(times: ArrayLike, method: str) -> Array:
    t = arguments.sample("times", times, minimum=1)
    if t.min() < 0:
        raise ValueError(f"times must not be negative, but has {t.min():g}.")
    back = np.flatnonzero(np.diff(t) <= 0)
    if back.size:
        raise ValueError(
            f"times must increase, but {t[back[0]]:g} is followed by {t[back[0] + 1]:g}."
        )
    if arguments.one_of("method", method, METHODS) == "pca" and (
        t.size > MOST_FOR_PCA or (np.diff(t[t > 0], prepend=0) < FINEST_FOR_PCA * t[-1]).any()
    ):
        raise ValueError(
            f'method="pca" takes at most {MOST_FOR_PCA:,} times, and no gap below '
            f'{FINEST_FOR_PCA:g} of the last: use "bridge".'
        )
    return t
