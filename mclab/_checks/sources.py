"""The generator that an answer gets when its method is the point of the exercise."""

from typing import Any, NoReturn

import numpy as np


class NotAUniform(AttributeError):
    """The answer asked for a ready-made distribution."""


class UniformsOnly:
    """Has `random` and `uniform`, nothing else, and keeps count of what it gave."""

    def __init__(self, seed: int, *, remember: bool) -> None:
        self._rng = np.random.default_rng(seed)
        self._count, self._remember = 0, remember
        self._given: list[float] = []

    def __repr__(self) -> str:
        return "<a source of uniforms only, which has rng.random(size)>"

    def random(self, size: Any = None, dtype: Any = np.float64, out: Any = None) -> Any:
        u = self._rng.random(size, dtype, out)
        self._count += 1 if isinstance(u, float) else u.size
        if self._remember:
            self._given += np.ravel(u).tolist()
        return u

    def uniform(self, low: Any = 0.0, high: Any = 1.0, size: Any = None) -> Any:
        if size is None:
            size = np.broadcast_shapes(np.shape(low), np.shape(high)) or None
        return low + np.subtract(high, low) * self.random(size)

    def __getattr__(self, name: str) -> NoReturn:
        raise NotAUniform(
            f"`rng.{name}` is not available here. The method is the point of this exercise, so "
            "`rng` gives only uniforms, through `rng.random(size)`."
        )
