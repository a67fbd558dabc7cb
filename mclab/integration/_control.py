"""Control variates."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.results import Estimate
from mclab._core.seeds import open_uniforms
from mclab._core.types import Array, Seed, Uniforms
from mclab.integration._box import Bounds, BoxFunction
from mclab.integration._control_sample import ControlSample
from mclab.integration._function import Integrand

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
    functions, integrals = _checked_controls(controls, bounds)
    fewest = 2 * (len(functions) + 2) if coefficients is None else 2
    n, level = arguments.whole("n", n, minimum=fewest), arguments.confidence_level(level)

    def observe(rng: Uniforms, size: int) -> tuple[Array, Array]:
        """Return f, and a row for each control minus its mean, at the same new points."""
        u = open_uniforms(rng, (size, g.dim))
        return g.at_unit(u), np.array([h.at_unit(u) for h in functions]) - integrals[:, np.newaxis]

    sample = ControlSample(g, observe, min(n, FITTING_POINTS), rng, workers)
    y, centred = sample.first_points
    if coefficients is None:
        beta = _least_squares(y, centred)
        sample.add_first_residuals(_cross_fitted_residuals(y, centred))
    else:
        beta = _checked_coefficients(coefficients, len(functions))
        sample.add_first_residuals(_residuals(y, centred, beta))
    sample.draw_residuals(n - y.size, partial(_residuals, beta=beta))

    z, interval = sample.residuals, sample.interval(level, integrals, beta)
    return ControlEstimate(z.mean, z.std_error, n, z.variance, interval, tuple(beta.tolist()))


def _residuals(y: Array, centred: Array, beta: Array) -> Array:
    """Return y − Σ βₖ·centredₖ at each point."""
    return np.asarray(y - np.einsum("k,kn->n", beta, centred))


def _cross_fitted_residuals(y: Array, centred: Array) -> Array:
    """Return the residuals of each half of the points, with β fitted on the other half."""
    half = y.size // 2
    first, second = (y[:half], centred[:, :half]), (y[half:], centred[:, half:])
    return np.append(
        _residuals(*first, _least_squares(*second)), _residuals(*second, _least_squares(*first))
    )


def _least_squares(y: Array, centred: Array) -> Array:
    """Return the β whose residuals vary least. A constant control gets 0."""
    spread = np.ptp(centred, axis=1)
    useful = spread > 1e-14 * np.abs(centred).max(axis=1)
    columns = (centred - centred.mean(axis=1, keepdims=True))[useful].T / spread[useful]
    beta = np.zeros(len(centred))
    beta[useful] = np.linalg.lstsq(columns, y - y.mean(), rcond=1e-10)[0] / spread[useful]
    return beta


def _checked_controls(controls: Any, bounds: Bounds) -> tuple[list[BoxFunction], Array]:
    """Check the argument `controls`, and return its functions and their integrals."""
    pairs = controls if isinstance(controls, Sequence) else []
    if not pairs or not all(isinstance(pair, Sequence) and len(pair) == 2 for pair in pairs):
        raise TypeError(
            "controls must be a list of (function, integral) pairs, such as [(lambda x: x, 0.5)]."
        )
    functions = [BoxFunction(h, bounds, f"controls[{k}]") for k, (h, _) in enumerate(pairs)]
    return functions, np.array([arguments.number("A control's integral", i) for _, i in pairs])


def _checked_coefficients(coefficients: ArrayLike, count: int) -> Array:
    beta = arguments.sample("coefficients", np.ravel(coefficients), minimum=1)
    if beta.size != count:
        raise ValueError(f"coefficients must have one entry for each of {count} controls.")
    return beta
