"""How well runs of correlated values have mixed. Each takes a table with a row for each run.

The definitions are those of Vehtari, Gelman, Simpson, Carpenter and Bürkner, Bayesian Analysis 16
(2021), with Geyer's rule for where to stop adding up autocorrelations.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy import special

from mclab._core.types import Array

Measure = Callable[[Array], float]

ROUNDING = 32 * np.finfo(float).eps
MANY_MOVES, RARE = 50, 0.001
# What is reported where they are not defined. Unlike NaN, these fail every test of mixing.
NO_R_HAT, NO_EFFECTIVE_SIZE = math.inf, 1.0


def _split_in_halves(x: Array) -> Array:
    """Return each run as two rows, so that a run which drifts disagrees with itself."""
    half = x.shape[1] // 2
    return np.concatenate([x[:, :half], x[:, -half:]])


def normal_scores(x: Array) -> Array:
    """Replace the values by the normal quantiles of their ranks, which no heavy tail affects."""
    _, which, counts = np.unique(x, return_inverse=True, return_counts=True)
    ranks = np.cumsum(counts) - (counts - 1) / 2
    return np.asarray(special.ndtri((ranks - 3 / 8) / (x.size + 1 / 4))[which].reshape(x.shape))


def _within_and_overall_variances(x: Array) -> tuple[float, float]:
    """Return the variance of one value: within a run, and with the gaps between the runs too."""
    n, within = x.shape[1], float(x.var(axis=1, ddof=1).mean())
    return within, within * (n - 1) / n + float(x.mean(axis=1).var(ddof=1))


def _r_hat(x: Array) -> float:
    """Return √(overall variance / variance within a run), which is near 1 if the runs agree."""
    if not np.ptp(x, axis=1).any():
        return math.inf if np.ptp(x) else 1.0
    within, overall = _within_and_overall_variances(x)
    return math.sqrt(overall / within)


def split_r_hat(x: Array) -> float:
    """Return the rank-normalised split R-hat: the worse of those for centres and for widths."""
    x = _split_in_halves(in_own_unit(x))
    return max(_r_hat(normal_scores(each)) for each in (x, abs(x - np.median(x))))


def effective_size(x: Array) -> float:
    """Return how many independent values would give a mean as precise as that of `x`."""
    x = _split_in_halves(in_own_unit(x))
    if not np.ptp(x):
        return float(x.size)
    x = (x - x.mean()) / np.ptp(x)
    n = x.shape[1]
    within, overall = _within_and_overall_variances(x)
    length = 2 ** (2 * n - 1).bit_length()
    power = abs(np.fft.rfft(x - x.mean(axis=1, keepdims=True), length)) ** 2
    rho = 1 - (within - np.fft.irfft(power.mean(axis=0), length)[:n] / n) / overall
    rho[0] = 1
    # Sums of two successive lags are positive and falling, until noise takes over.
    pairs = rho[: 2 * max((n - 1) // 2, 1)].reshape(-1, 2).sum(axis=1)
    last = int(np.argmax(np.append(pairs[:-1] <= 0, True)))
    rest = rho[2 * last] if pairs[last] >= 0 else max(rho[2 * last], 0)
    correlation_time = 2 * np.minimum.accumulate(pairs[:last]).sum() - 1 + rest
    return float(x.size / max(correlation_time, 1 / math.log10(x.size)))


def ensemble_effective_size(x: Array) -> float:
    """Return the effective size of walkers that may depend on each other, a row for each.

    Their mean at each step is one series, whose variance includes that dependence.
    """
    x = in_own_unit(x)
    means = x.mean(axis=0, keepdims=True)
    if len(still_chains(means)):
        return effective_size(x)
    return min(effective_size(x), effective_size(means) * float(x.var() / means.var()))


def still_chains(x: Array) -> NDArray[np.intp]:
    """Return the rows that never move by more than rounding, unless chance explains them.

    It can among many short runs of discrete values: they have many moves in all, but few each.
    """
    x = in_own_unit(x)
    if x.shape[1] % 2:
        x = np.delete(x, x.shape[1] // 2, axis=1)  # the halves leave this value out
    rounding = ROUNDING * abs(x).max(axis=1)
    is_still = np.ptp(x, axis=1) <= rounding
    if is_still.any() and not is_still.all():
        moves = np.sum(abs(np.diff(x)) > rounding[:, None], axis=1)
        chance = math.exp(-moves[~is_still].mean() / 2)  # of no trip away and back
        if moves.sum() >= MANY_MOVES and special.bdtrc(is_still.sum() - 1, len(x), chance) > RARE:
            is_still[:] = False
    return np.flatnonzero(is_still)


def unit_of(x: Array) -> float:
    """Return a power of two near the largest size in `x`. Dividing by it changes no digit."""
    return math.ldexp(0.5, math.frexp(max(-x.min(), x.max()))[1])


def in_own_unit(x: Array) -> Array:
    """Return `x` scaled to a size near 1, so that its squares neither overflow nor underflow."""
    return x / unit_of(x)
