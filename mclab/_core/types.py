"""The type aliases used in signatures."""

from collections.abc import Callable
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]


class Uniforms(Protocol):
    """Any source of uniform numbers on [0, 1)."""

    def random(self, size: Any = None) -> Any: ...


Seed: TypeAlias = int | np.integer[Any] | np.random.SeedSequence | Uniforms | None

# The first argument is a NumPy Generator, or the caller's own source of uniforms.
Draw: TypeAlias = Callable[[Any, int], ArrayLike]
