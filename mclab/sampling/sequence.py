"""Sobol's or Halton's points from SciPy, a batch at a time."""

import numpy as np

from mclab._core import arguments
from mclab._core.types import Array

METHODS = ("sobol", "halton")
MOST_POINTS = 2**30


class Sequence:
    """Successive points, scrambled unless `rng` is None."""

    def __init__(self, method: str, d: int, rng: np.random.Generator | None) -> None:
        from scipy.stats import qmc

        self._is_sobol = method == "sobol"
        kind = qmc.Sobol if self._is_sobol else qmc.Halton
        self._engine = kind(arguments.whole("d", d, minimum=1), scramble=rng is not None, rng=rng)
        if rng is None and not self._is_sobol:
            self._engine.fast_forward(1)  # past the origin

    def next(self, n: int) -> Array:
        if not self._is_sobol:
            return np.asarray(np.clip(self._engine.random(n), 2.0**-54, 1 - 2.0**-53))
        # SciPy warns of an unbalanced first call. The callers explain that in their own terms.
        head = 1 if self._engine.num_generated == 0 and n.bit_count() > 1 else n
        points = self._engine.random(head)
        if head < n:
            points = np.vstack([points, self._engine.random(n - head)])
        return np.asarray(points + 0.5 / MOST_POINTS)  # the centres of its finest cells
