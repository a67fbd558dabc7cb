"""Sobol's or Halton's points from SciPy, as many at a time as are asked for."""

import pickle
from typing import Any

import numpy as np

from mclab._core import arguments
from mclab._core.seeds import ABOVE_ZERO, BELOW_ONE, root_seed, warn_if_spawned
from mclab._core.types import Array

METHODS = ("sobol", "halton")
MOST_POINTS = 2**30


class Sequence:
    """A Sobol or Halton sequence that gives its points in turn, scrambled unless `rng` is None."""

    def __init__(self, method: str, d: int, rng: np.random.Generator | None) -> None:
        from scipy.stats import qmc

        self._is_sobol = method == "sobol"
        kind = qmc.Sobol if self._is_sobol else qmc.Halton
        own = None if rng is None else _for_scipy(rng)
        self._engine = kind(arguments.whole("d", d, minimum=1), scramble=rng is not None, rng=own)
        if rng is None and not self._is_sobol:
            self._engine.fast_forward(1)  # past the origin

    def next(self, n: int) -> Array:
        if not self._is_sobol:
            return np.asarray(np.clip(self._engine.random(n), ABOVE_ZERO, BELOW_ONE))
        # SciPy warns of an unbalanced first call. The callers explain that in their own terms.
        head = 1 if self._engine.num_generated == 0 and n.bit_count() > 1 else n
        points = self._engine.random(head)
        if head < n:
            points = np.vstack([points, self._engine.random(n - head)])
        return np.asarray(points + 0.5 / MOST_POINTS)  # the centres of its finest cells


def _for_scipy(rng: np.random.Generator) -> np.random.Generator:
    """Return a generator whose seed follows the state of `rng`, since SciPy reads only seeds.

    An unused generator stands for its seed, and gives the same points as that seed would.
    """
    bits: Any = rng.bit_generator
    seed = bits.seed_seq
    is_seeded = isinstance(seed, np.random.SeedSequence)
    is_unused = is_seeded and pickle.dumps(type(bits)(seed).state) == pickle.dumps(bits.state)
    from_state = root_seed(rng)  # which advances it, so that the next call differs
    if not is_unused:
        return np.random.default_rng(from_state)
    warn_if_spawned(seed)  # SciPy scrambles with its first child
    same = np.random.SeedSequence(seed.entropy, spawn_key=seed.spawn_key, pool_size=seed.pool_size)
    return np.random.Generator(type(bits)(same))
