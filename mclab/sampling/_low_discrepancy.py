"""Sequences that fill the cube evenly. Sobol's and Halton's come from SciPy."""

from __future__ import annotations

import warnings

import numpy as np

from mclab._core import arguments
from mclab._core.seeds import as_generator
from mclab._core.types import Array, Seed
from mclab._notes.designs import sobol_size_notes
from mclab.sampling.sequence import Sequence


def sobol(n: int, d: int = 1, *, scramble: bool = True, rng: Seed = None) -> Array:
    """Sobol's first `n` points. They are balanced only if `n` is a power of two, or it warns.

    Scrambling makes each point uniform, and keeps the balance. Every point is moved by 2⁻³¹, so
    that none is 0.

    Examples
    --------
    >>> sobol(4, 2, scramble=False).round(2).tolist()
    [[0.0, 0.0], [0.5, 0.5], [0.75, 0.25], [0.25, 0.75]]
    """
    n = arguments.whole("n", n, minimum=1)
    for note in sobol_size_notes(n):  # an array has no place for them
        warnings.warn(note, stacklevel=2)
    return Sequence("sobol", d, as_generator(rng) if scramble else None).next(n)


def halton(n: int, d: int = 1, *, scramble: bool = True, rng: Seed = None) -> Array:
    """Halton's first `n` points: van der Corput's sequence in another prime base on each axis.

    Examples
    --------
    >>> halton(3, 2, scramble=False).round(3).tolist()
    [[0.5, 0.333], [0.25, 0.667], [0.75, 0.111]]
    """
    n = arguments.whole("n", n, minimum=1)
    return Sequence("halton", d, as_generator(rng) if scramble else None).next(n)


def van_der_corput(n: int, base: int = 2) -> Array:
    """The numbers 1 to `n` with their digits mirrored about the point, as a flat array.

    Examples
    --------
    >>> van_der_corput(5)
    array([0.5  , 0.25 , 0.75 , 0.125, 0.625])
    """
    rest = np.arange(arguments.whole("n", n, minimum=1)) + 1
    base = arguments.whole("base", base, minimum=2)
    x, place = np.zeros(rest.size), 1.0
    while rest.any():
        rest, digit = np.divmod(rest, base)
        place /= base
        x += digit * place
    return x
