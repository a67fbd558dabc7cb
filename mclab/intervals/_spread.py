"""Intervals for a variance, and for a ratio of two variances."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from numpy.typing import ArrayLike
from scipy import special

from mclab._core import arguments
from mclab._core.moments import RunningMoments, varies
from mclab._core.noted_data import keeps_data_notes
from mclab._core.results import Interval
from mclab._notes.spread import variance_advice, variance_notes
from mclab.intervals._sides import risks
from mclab.intervals.f_ratio import f_interval


@keeps_data_notes
def variance(x: ArrayLike, *, level: float = 0.95, side: str = "two-sided") -> Interval:
    """The χ² interval for the variance of independent *normal* values.

    It is wrong for non-normal values at any sample size, so heavier tails get a note, which prints
    a wider interval.

    Examples
    --------
    >>> variance(range(10))
    9 in [4, 31] (95 %, χ²)
    """
    risk = risks(level, side)
    values = arguments.sample("x", x)
    moments = RunningMoments.of(values)
    remedy = partial(variance_advice, [values], moments.variance, risk.two_sided_level, side)
    notes = variance_notes("x", values, moments, remedy)
    half, squares = (moments.n - 1) / 2, moments.variance * (moments.n - 1) / 2
    tail = (1 - risk.two_sided_level) / 2
    low = float(squares / special.gammainccinv(half, tail))
    high = float(squares / special.gammaincinv(half, tail))
    return risk.on_side(Interval(moments.variance, low, high, risk.level, "χ²", notes), 0.0)


@keeps_data_notes
def variance_ratio(
    x: ArrayLike, y: ArrayLike, *, level: float = 0.95, side: str = "two-sided"
) -> Interval:
    """The F interval for Var x / Var y, from two independent samples of *normal* values.

    Examples
    --------
    >>> import numpy as np
    >>> variance_ratio(*np.random.default_rng(1).normal(size=(2, 200)))
    1.07 in [0.81, 1.41] (95 %, F)
    """
    risk = risks(level, side)
    samples = arguments.sample("x", x), arguments.sample("y", y)
    top, bottom = map(RunningMoments.of, samples)
    if not varies(bottom):
        raise ValueError("y is constant, so a ratio to its variance is undefined.")
    found = f_interval(top, bottom, top.n - 1, bottom.n - 1, risk.two_sided_level)
    remedy = partial(variance_advice, samples, found.estimate, found.level, side)
    notes = variance_notes("x", samples[0], top, remedy)
    notes += variance_notes("y", samples[1], bottom, remedy)
    return risk.on_side(replace(found, notes=notes), 0.0)
