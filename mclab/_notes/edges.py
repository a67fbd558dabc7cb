"""Notes on a function that is unbounded at an edge of its box, where few points fall."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from mclab._core.coded_text import Note, Notes
from mclab._core.moments import RunningMoments, moments_of
from mclab._core.seeds import BELOW_ONE
from mclab._core.types import Array
from mclab._notes.shape import values_per_squared_skewness

UNBOUNDED, STEEP = 0.2, 2  # as `growth` measures: a logarithm has 1, and exp(Φ⁻¹(u)) about 3
NEAR = 0.05
DOMINATES = 0.5  # the extremes' effect on a replicate's mean, as a share of its deviation
SQUARED_SKEWNESS = 6  # typical of such extremes; a few values understate their own
FEW_IN_A_STRATUM, FEW_IF_STEEP = 50, 1_000

OnCube = Callable[[Array], Array]


class Peak(NamedTuple):
    """The largest absolute value seen, and its point of the unit cube. Merge two with `max`."""

    size: float = -math.inf
    point: tuple[float, ...] = ()


def peak_of(sizes: Array, points: Array) -> Peak:
    """Return the largest of `sizes`, with its point."""
    place = sizes.argmax()
    return Peak(float(sizes[place]), tuple(points[place].tolist()))


def growth(f: OnCube, peak: Peak) -> float:
    """Measure how fast f grows from `peak` towards the edge: near 0 if f is bounded there.

    The peak is moved 1,000 times closer to the edge, twice, and this is f's second rise over its
    first. The edge is the nearest face, or the corner of all that are near.
    """
    gaps = 0.5 - np.abs(np.array(peak.point) - 0.5)
    return max(
        _growth_along(f, peak, gaps <= reach) for reach in {gaps.min(), max(gaps.min(), NEAR)}
    )


def _growth_along(f: OnCube, peak: Peak, moved: Any) -> float:
    """Return f's `growth` when only the coordinates marked in `moved` approach their faces."""
    point = np.array(peak.point)
    faces = np.round(point)
    u = np.where(moved, faces + (point - faces) * np.array([[1], [1e-3], [1e-6]]), point)
    try:
        first, second = np.abs(np.diff(f(np.clip(u, 1e-300, BELOW_ONE))))
    except Exception:  # as when it overflows
        return math.inf
    return float(second / first) if first > 1e-6 * abs(peak.size) else 0.0


def replicate_edge_notes(
    f: OnCube, peaks: list[Peak], extremes: Array, means: RunningMoments, n: int, level: float
) -> Notes:
    """Give a note if f looks unbounded, and its extreme points make the replicates' error.

    Each replicate has one point in the last cell. `peaks` and the rows of `extremes`, which have a
    column for each replicate, are for f and −f.
    """
    needed = values_per_squared_skewness(level) * SQUARED_SKEWNESS
    dominant = [moments_of(row).std * means.n / n > DOMINATES * means.std for row in extremes]
    suspects = (peak for peak, is_dominant in zip(peaks, dominant, strict=True) if is_dominant)
    if means.n >= needed or not any(growth(f, peak) > UNBOUNDED for peak in suspects):
        return ()
    text = (
        "f looks unbounded: each replicate's error comes from its most extreme point, and "
        f"{means.n} such skewed values give too narrow an interval. Give replicates="
        f"{2 ** int(needed).bit_length()}, or state the problem for integration.expectation."
    )
    return (Note("unbounded-integrand", text),)


def stratum_edge_notes(rise: float, freedom: float) -> Notes:
    """Give a note if f looks unbounded, and a few points at an edge make the strata's variance.

    `rise` is f's `growth`; `freedom` is about the number of points that hold the variance.
    """
    if freedom > FEW_IF_STEEP or rise < (UNBOUNDED if freedom < FEW_IN_A_STRATUM else STEEP):
        return ()
    text = (
        f"f looks unbounded, and the error bar depends on about {freedom:,.0f} points at an edge, "
        'so it may be too narrow. Give allocation="neyman", or use fewer strata.'
    )
    return (Note("unbounded-integrand", text),)
