"""Running moments that can be merged without losing digits."""

import math
import sys
from dataclasses import dataclass, field
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.types import Array


@dataclass(frozen=True)
class RunningMoments:
    """The count, mean, spread and shape of values that need not be kept.

    Summarise each batch with `of`, and merge summaries with `+`. `RunningMoments()` is the
    summary of no values. Sums are taken about the mean, so a large offset costs no accuracy
    (the pairwise update of Chan, Golub and LeVeque, extended to higher powers by Pébay).

    Examples
    --------
    >>> both = RunningMoments.of([1e9, 1e9 + 1]) + RunningMoments.of([1e9 + 2])
    >>> both.n, both.mean, both.variance
    (3, 1000000001.0, 1.0)
    """

    n: int = 0
    mean: float = math.nan
    minimum: float = math.inf
    maximum: float = -math.inf
    # Sums of the 2nd, 3rd and 4th powers of the deviations, in units of `_unit_for`.
    _sums: tuple[float, float, float] = field(default=(0.0, 0.0, 0.0), repr=False)

    @classmethod
    def of(cls, values: ArrayLike) -> Self:
        """Summarise a flat list of finite numbers."""
        return cls._of_checked(arguments.sample("values", values, minimum=0))

    @classmethod
    def _of_checked(cls, x: Array) -> Self:
        """Summarise a flat array of floats that are known to be finite."""
        if x.size == 0:
            return cls()
        low, high = float(x.min()), float(x.max())
        if (largest := max(-low, high)) > arguments.LARGEST_VALUE:
            raise ValueError(
                f"A value of size {largest:.3g} is too large for its variance to be a float: "
                f"keep values within ±{arguments.LARGEST_VALUE:g}, by rescaling or by taking logs."
            )
        if low == high:
            return cls(x.size, low, low, high)
        if x[0] in (low, high) and x[-1] in (low, high):  # hits and misses need only be counted
            lows, highs = int(np.count_nonzero(x == low)), int(np.count_nonzero(x == high))
            if lows + highs == x.size:
                return cls(lows, low, low, low) + cls(highs, high, high, high)
        mean, unit = float(x.sum()) / x.size, _unit_for(low, high)
        deviations = x - mean
        if not 1e-30 < unit < 1e30:  # otherwise their powers fit, and only the sums need scaling
            deviations /= unit
            unit = 1.0
        squares = np.square(deviations)
        # einsum, not dot: BLAS sums in an order that depends on its number of threads.
        third = float(np.einsum("i,i", squares, deviations)) / unit**3
        fourth = float(np.einsum("i,i", squares, squares)) / unit**4
        return cls(x.size, mean, low, high, (float(squares.sum()) / unit**2, third, fourth))

    def __add__(self, other: Self) -> Self:
        if not isinstance(other, RunningMoments):
            return NotImplemented
        if self.n == 0 or other.n == 0:
            return self if self.n else other
        n = self.n + other.n
        p, q = self.n / n, other.n / n
        low, high = min(self.minimum, other.minimum), max(self.maximum, other.maximum)
        unit = _unit_for(low, high)
        gap = other.mean - self.mean
        left = self._sums_about(-q * gap / unit, unit)
        right = other._sums_about(p * gap / unit, unit)
        sums = (left[0] + right[0], left[1] + right[1], left[2] + right[2])
        return type(self)(n, self.mean + q * gap, low, high, sums)

    def _sums_about(self, shift: float, unit: float) -> tuple[float, float, float]:
        """The sums of powers of (deviation + shift) in a new unit, by the binomial theorem."""
        ratio = self._unit / unit if self.minimum < self.maximum else 0.0
        s2, s3, s4 = self._sums[0] * ratio**2, self._sums[1] * ratio**3, self._sums[2] * ratio**4
        return (
            s2 + self.n * shift**2,
            s3 + 3 * shift * s2 + self.n * shift**3,
            s4 + 4 * shift * s3 + 6 * shift**2 * s2 + self.n * shift**4,
        )

    @property
    def _unit(self) -> float:
        """The power of two that the deviations are divided by, so that their powers fit a float."""
        return _unit_for(self.minimum, self.maximum)

    @property
    def variance(self) -> float:
        """The unbiased sample variance, with n − 1 as its divisor."""
        return self._scaled_variance * self._unit**2

    @property
    def std(self) -> float:
        """The sample standard deviation."""
        return math.sqrt(self._scaled_variance) * self._unit

    @property
    def _scaled_variance(self) -> float:
        if self.n < 2:
            raise ValueError(f"A variance needs at least 2 values, and there are {self.n}.")
        return self._sums[0] / (self.n - 1)

    @property
    def std_error(self) -> float:
        """The estimated standard deviation of the mean."""
        return self.std / math.sqrt(self.n)

    @property
    def skewness(self) -> float:
        """The third standardised moment; 0 when the values do not vary."""
        s2, s3, _ = self._sums
        return s3 / s2 * math.sqrt(self.n / s2) if s2 else 0.0

    @property
    def kurtosis(self) -> float:
        """The fourth standardised moment (3 for normal values); 0 when they do not vary."""
        s2, _, s4 = self._sums
        return self.n * s4 / s2**2 if s2 else 0.0


def _unit_for(low: float, high: float) -> float:
    """Return a power of two near the range, so that scaling is exact and fourth powers fit."""
    return math.ldexp(1.0, math.frexp(high - low)[1])


def standardised(x: Array, moments: RunningMoments) -> Array:
    """Return `x` scaled to mean 0 and standard deviation 1, given its moments."""
    return (x - moments.mean) / moments.std


def moments_of(x: Array) -> RunningMoments:
    """Return `RunningMoments.of(x)`, without checking that the floats are finite."""
    return RunningMoments._of_checked(x)


def varies(moments: RunningMoments) -> bool:
    """Whether the values differ by more than rounding."""
    rounding = max(32 * sys.float_info.epsilon * abs(moments.mean), sys.float_info.min)
    return moments.maximum - moments.minimum > rounding
