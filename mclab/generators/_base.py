"""What all the generators share: argument checks, and uniforms from integers."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, Self, overload

import numpy as np
from numpy.typing import NDArray

from mclab._core import arguments
from mclab._core.types import Array


class IntegerGenerator(ABC):
    """One stream of integers, the same whatever sizes it is drawn in."""

    _divisor: int  # an output over this is a uniform

    @abstractmethod
    def _next(self, n: int) -> NDArray[np.integer[Any]]: ...

    @abstractmethod
    def _skip(self, k: int) -> None: ...

    def raw(self, n: int) -> NDArray[np.integer[Any]]:
        """The next `n` integers."""
        return self._next(arguments.whole("n", n, minimum=0))

    @overload
    def random(self, size: None = None) -> float: ...
    @overload
    def random(self, size: int | Sequence[int]) -> Array: ...
    def random(self, size: int | Sequence[int] | None = None) -> float | Array:
        """Uniforms on [0, 1): one float, or an array of shape `size` filled row by row."""
        if size is None:
            return int(self._next(1)[0]) / self._divisor
        lengths = size if isinstance(size, tuple | list) else [size]
        shape = [arguments.whole("size", length, minimum=0) for length in lengths]
        return (self._next(math.prod(shape)) / self._divisor).reshape(shape)

    def jump(self, k: int) -> Self:
        """Skip the next `k` outputs, and return this same generator."""
        self._skip(arguments.whole("k", k, minimum=0))
        return self
