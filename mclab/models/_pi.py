"""π from darts thrown at a quarter disc."""

from __future__ import annotations

import numpy as np

from mclab._core import arguments
from mclab._core.seeds import as_uniforms
from mclab._core.types import Array, Seed


def pi_darts(rng: Seed, size: int) -> Array:
    """The scores of `size` darts on the unit square: 4 inside the quarter disc, 0 outside.

    Their expectation is π and their variance π(4 − π). Each dart takes two uniforms in turn, x then
    y, as a C loop would. The arguments are those of a `draw` for `mclab.estimate`.

    Examples
    --------
    >>> import mclab
    >>> mclab.estimate(pi_darts, 1_000_000, rng=1)
    3.1414 ± 0.0032 (95 %, n = 1,000,000)
    """
    squares = np.square(as_uniforms(rng).random((arguments.whole("size", size, minimum=0), 2)))
    return np.asarray(4.0 * (squares[:, 0] + squares[:, 1] <= 1))
