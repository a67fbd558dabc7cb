"""Control variates."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.moments import RunningMoments, moments_of
from mclab._core.results import Estimate
from mclab._core.seeds import open_uniforms
from mclab._core.types import Array, Seed, Uniforms
from mclab._experiments.blocks import summarise
from mclab._experiments.streams import Streams
from mclab._notes.controls import integral_notes, rounding_notes
from mclab.integration._box import Bounds, BoxFunction
from mclab.integration._function import Integrand
from mclab.intervals.student import student

FITTING_POINTS = 4_000


@dataclass(frozen=True, repr=False)
class ControlEstimate(Estimate):
    """An `Estimate` that also has each control's coefficient, in `coefficients`."""

    coefficients: tuple[float, ...]


def control_variate(
    f: Integrand,
    bounds: Bounds,
    n: int,
    *,
    controls: Sequence[tuple[Integrand, float]],
    coefficients: ArrayLike | None = None,
    level: float = 0.95,
    rng: Seed = None,
    workers: int = 1,
) -> ControlEstimate:
    """Integrate f − Σ βₖ·(hₖ − its mean), which varies less than `f` if the hₖ resemble it.

    Parameters
    ----------
    f, bounds, n, level, rng, workers
        As for `crude`. The controls are taken to be cheap, and are not counted in `n`.
    controls : list of (callable, float)
        Each control h, with its exact integral over the box.
    coefficients : float or list of float, optional
        By default they are fitted by least squares on the first 4,000 points. No point meets a
        coefficient that it helped to fit, so the estimate stays unbiased. A constant control gets
        0, and collinear ones share their coefficient.

    Examples
    --------
    >>> found = control_variate(np.exp, [(0, 1)], 10_000, controls=[(lambda x: 1 + x, 1.5)], rng=1)
    >>> round(found.coefficients[0], 1), round(found.variance, 3)
    (1.7, 0.004)
    """
    g = BoxFunction(f, bounds)
    functions, integrals = _checked(controls, bounds)
    fewest = 2 * (len(functions) + 2) if coefficients is None else 2
    n, level = arguments.whole("n", n, minimum=fewest), arguments.confidence_level(level)

    def observe(rng: Uniforms, size: int) -> tuple[Array, Array]:
        """f, and the controls less their means, one to a row."""
        u = open_uniforms(rng, (size, g.dim))
        return g.at_unit(u), np.array([h.at_unit(u) for h in functions]) - integrals[:, np.newaxis]

    streams = Streams(rng, workers)
    [(y, centred)] = streams.map(lambda rng, _: observe(rng, min(n, FITTING_POINTS)), 1)
    if coefficients is None:
        beta, half = _fit(y, centred), y.size // 2
        first = _residuals(y[:half], centred[:, :half], _fit(y[half:], centred[:, half:]))
        second = _residuals(y[half:], centred[:, half:], _fit(y[:half], centred[:, :half]))
        moments = RunningMoments.of(np.append(first, second))
    else:
        beta = arguments.sample("coefficients", np.ravel(coefficients), minimum=1)
        if beta.size != len(functions):
            raise ValueError(
                f"coefficients must have one entry for each of {len(functions)} controls."
            )
        moments = RunningMoments.of(_residuals(y, centred, beta))
    seen = _Seen(moments, tuple(map(moments_of, centred)))
    if n > y.size:
        rows = g.in_pieces(lambda rng, size: np.vstack(observe(rng, size)).T)

        def summary(rng: Uniforms, size: int) -> _Seen:
            table = np.asarray(rows(rng, size)).T
            residuals = RunningMoments.of(_residuals(table[0], table[1:], beta))
            return _Seen(residuals, tuple(map(moments_of, table[1:])))

        seen += summarise(summary, n - y.size, streams)
    interval = student(moments := seen.residuals, level)
    notes = rounding_notes(moments, float(np.abs(y).max())) or interval.notes
    interval = replace(interval, notes=notes + integral_notes(seen.controls, integrals, beta))
    return ControlEstimate(
        moments.mean, moments.std_error, n, moments.variance, interval, tuple(beta.tolist())
    )


@dataclass(frozen=True)
class _Seen:
    residuals: RunningMoments
    controls: tuple[RunningMoments, ...]  # each less its claimed integral

    def __add__(self, other: _Seen) -> _Seen:
        controls = tuple(map(operator.add, self.controls, other.controls))
        return _Seen(self.residuals + other.residuals, controls)


def _checked(controls: Any, bounds: Bounds) -> tuple[list[BoxFunction], Array]:
    pairs = isinstance(controls, Sequence) and controls
    if not pairs or not all(isinstance(pair, Sequence) and len(pair) == 2 for pair in controls):
        raise TypeError(
            "controls must be a list of (function, integral) pairs, such as [(lambda x: x, 0.5)]."
        )
    functions = [BoxFunction(h, bounds, f"controls[{k}]") for k, (h, _) in enumerate(controls)]
    return functions, np.array([arguments.number("A control's integral", i) for _, i in controls])


def _residuals(y: Array, centred: Array, beta: Array) -> Array:
    return np.asarray(y - np.einsum("k,kn->n", beta, centred))


def _fit(y: Array, centred: Array) -> Array:
    spread = np.ptp(centred, axis=1)
    useful = spread > 1e-14 * np.abs(centred).max(axis=1)
    columns = (centred - centred.mean(axis=1, keepdims=True))[useful].T / spread[useful]
    beta = np.zeros(len(centred))
    beta[useful] = np.linalg.lstsq(columns, y - y.mean(), rcond=1e-10)[0] / spread[useful]
    return beta
