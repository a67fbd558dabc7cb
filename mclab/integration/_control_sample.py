"""Drawing a control variate's residuals in blocks, and the interval and notes that they give."""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from mclab._core.moments import RunningMoments, moments_of
from mclab._core.results import Interval
from mclab._core.types import Array, Seed, Uniforms
from mclab._experiments.blocks import summarise
from mclab._experiments.streams import Streams
from mclab._notes.controls import integral_notes, rounding_notes
from mclab.integration._box import BoxFunction
from mclab.intervals.student import student

Observe = Callable[[Uniforms, int], tuple[Array, Array]]  # gives f, and the centred controls


class ControlSample:
    """The first `size` points, kept for fitting, and the moments of all the residuals so far."""

    _moments: _Moments  # from `add_first_residuals` on

    def __init__(
        self, g: BoxFunction, observe: Observe, size: int, rng: Seed, workers: int
    ) -> None:
        self._streams = Streams(rng, workers)
        self._draw_table = g.in_pieces(lambda rng, size: np.vstack(observe(rng, size)))
        [self.first_points] = self._streams.map(lambda rng, _: observe(rng, size), 1)

    def add_first_residuals(self, residuals: Array) -> None:
        self._moments = _Moments.of(residuals, self.first_points[1])

    def draw_residuals(self, n: int, formula: Callable[[Array, Array], Array]) -> None:
        """Add the residuals `formula(y, centred)` of `n` new points."""
        draw_table = self._draw_table  # so that workers are not sent all of `self`

        def draw_residual_moments(rng: Uniforms, size: int) -> _Moments:
            table = np.asarray(draw_table(rng, size))
            return _Moments.of(formula(table[0], table[1:]), table[1:])

        if n:
            self._moments += summarise(draw_residual_moments, n, self._streams)

    @property
    def residuals(self) -> RunningMoments:
        return self._moments.residuals

    def interval(self, level: float, integrals: Array, beta: Array) -> Interval:
        """Return Student's interval for the residuals, with notes on rounding and `integrals`."""
        interval = student(self.residuals, level)
        largest_value = float(np.abs(self.first_points[0]).max())
        notes = rounding_notes(self.residuals, largest_value) or interval.notes
        notes += integral_notes(self._moments.controls, integrals, beta)
        return replace(interval, notes=notes + self._streams.notes)


@dataclass(frozen=True)
class _Moments:
    """The moments of the residuals, and of each control minus its claimed integral."""

    residuals: RunningMoments
    controls: tuple[RunningMoments, ...]

    @classmethod
    def of(cls, residuals: Array, centred: Array) -> _Moments:
        return cls(RunningMoments.of(residuals), tuple(map(moments_of, centred)))

    def __add__(self, other: _Moments) -> _Moments:
        controls = tuple(map(operator.add, self.controls, other.controls))
        return _Moments(self.residuals + other.residuals, controls)
