"""Importance sampling."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

import numpy as np

from mclab._core import arguments
from mclab._core.moments import RunningMoments, moments_of
from mclab._core.results import Estimate
from mclab._core.types import Array, Draw, Seed, Uniforms
from mclab._experiments.estimate import summarise
from mclab._experiments.progress import progress
from mclab._experiments.streams import Streams
from mclab._notes.proposals import weight_notes
from mclab.diagnostics.tails import largest, shape_of_tail, tail_length
from mclab.integration._box import Bounds, BoxFunction
from mclab.integration._function import CheckedFunction, Integrand
from mclab.integration._proposal import Law, Proposal, require_reach
from mclab.intervals.student import student


@dataclass(frozen=True, repr=False)
class ImportanceEstimate(Estimate):
    """An `Estimate` with two checks of its weights, which here are the terms |f|/p.

    Attributes
    ----------
    effective_sample_size : float
        (Σw)²/Σw². It is n for a proposal that is proportional to |f|.
    pareto_shape : float or None
        See `diagnostics.pareto_shape`. Above ½, a note says that the variance looks infinite.
    """

    effective_sample_size: float
    pareto_shape: float | None

    def _headline(self) -> str:
        shape = "" if self.pareto_shape is None else f", Pareto shape {self.pareto_shape:.2f}"
        return f"{super()._headline()}; effective size {self.effective_sample_size:,.0f}{shape}"


def importance(
    f: Integrand,
    bounds: Bounds,
    n: int,
    *,
    proposal: Any,
    defensive: float = 0.0,
    level: float = 0.95,
    rng: Seed = None,
    workers: int = 1,
) -> ImportanceEstimate:
    """Integrate `f` as the mean of f/p at `n` points drawn from a density p.

    Parameters
    ----------
    f, bounds, n, level, rng, workers
        As for `crude`.
    proposal : list of distributions, or `copula.with_margins(…)`
        One independent distribution for each coordinate, with `ppf` and `pdf`; or a dependent
        pair. It must cover the box, and may reach beyond: a point outside counts as 0, and `f`
        is not called there.
    defensive : float
        The share of the points to draw uniformly on the box. p is then the mixture's density, so
        no weight exceeds |f|·volume/`defensive`, and the proposal need not cover the box.

    Examples
    --------
    >>> from scipy import stats
    >>> importance(lambda x: x**2, [(0, 1)], 10_000, proposal=[stats.beta(2, 1)], rng=1)
    0.3316 ± 0.0023 (95 %, n = 10,000); effective size 8,884, Pareto shape -1.02
    """
    g = BoxFunction(f, bounds)
    p = Proposal(proposal, g, arguments.probability("defensive", defensive))

    def draw(rng: Uniforms, size: int) -> Array:
        points, terms = p.sample(rng, size), np.zeros(size)
        if (inside := g.holds(points)).any():
            points = points[:, inside]
            terms[inside] = _weighted(g(points), -p.log_density(points))
        return terms

    return _run(g.in_pieces(draw), n, level, rng, workers, defended=defensive > 0)


def expectation(
    f: Integrand,
    law: Any,
    n: int,
    *,
    proposal: Any,
    level: float = 0.95,
    rng: Seed = None,
    workers: int = 1,
) -> ImportanceEstimate:
    """Estimate E[f(X)] for X of any law, from points drawn from another.

    Parameters
    ----------
    f, n, level, rng, workers
        As for `crude`.
    law, proposal : distribution, list of independent ones, or `copula.with_margins(…)`
        Both continuous, or both discrete. The proposal must reach wherever neither the law nor `f`
        is zero. That is checked at some points of the law, out to its 10⁻¹⁵ tails.

    Examples
    --------
    >>> from scipy import stats
    >>> found = expectation(lambda z: z > 10, stats.norm(), 10**5, proposal=stats.norm(10), rng=1)
    >>> 7.61985e-24 in found.interval
    True
    """
    target, p = Law(law, "law", counts=True), Law(proposal, "proposal", counts=True)
    if len(p.margins) != len(target.margins):
        raise ValueError(f"proposal must have {len(target.margins)} coordinates, as law has.")
    if p.discrete != target.discrete:
        raise ValueError("proposal must be discrete where law is, and continuous where law is.")
    g = CheckedFunction(f, len(target.margins))

    def draw(rng: Uniforms, size: int) -> Array:
        points, terms = p.sample(rng, size), np.zeros(size)
        if (possible := (log_law := target.log_density(points)) > -np.inf).any():
            points = points[:, possible]
            terms[possible] = _weighted(g(points), log_law[possible] - p.log_density(points))
        return terms

    require_reach(g, target, p)
    return _run(g.in_pieces(draw), n, level, rng, workers, defended=False)


def _weighted(values: Array, log_ratio: Array) -> Array:
    """In logs, since a value and a density can both be far too small to be multiplied."""
    with np.errstate(divide="ignore"):
        return np.asarray(np.sign(values) * np.exp(np.log(abs(values)) + log_ratio))


def _run(
    draw: Draw, n: int, level: float, rng: Seed, workers: int, *, defended: bool
) -> ImportanceEstimate:
    n, level = arguments.whole("n", n, minimum=2), arguments.confidence_level(level)
    summary = partial(_Terms.of, keep=tail_length(n) + 1)
    with progress(n) as advance:
        return summarise(draw, n, Streams(rng, workers), advance, summary).estimate(level, defended)


@dataclass(frozen=True)
class _Terms:
    """What must be kept of the terms f/p, in constant memory."""

    moments: RunningMoments
    total_size: float
    top: Array
    keep: int

    @classmethod
    def of(cls, terms: Array, keep: int) -> Self:
        sizes = np.abs(terms)
        return cls(moments_of(terms), float(sizes.sum()), largest(sizes, keep), keep)

    def __add__(self, other: Self) -> Self:
        top = largest(np.concatenate([self.top, other.top]), self.keep)
        total_size = self.total_size + other.total_size
        return type(self)(self.moments + other.moments, total_size, top, self.keep)

    def estimate(self, level: float, defended: bool) -> ImportanceEstimate:
        moments, shape = self.moments, shape_of_tail(self.top)
        interval = student(moments, level)
        # In place of the notes on shape, whose advice is to draw more.
        interval = replace(interval, notes=weight_notes(shape, defended) or interval.notes)
        n = moments.n
        root_mean_square = math.hypot(moments.mean, moments.std * math.sqrt((n - 1) / n))
        effective = n * (self.total_size / n / root_mean_square) ** 2 if root_mean_square else 0.0
        return ImportanceEstimate(
            moments.mean, moments.std_error, n, moments.variance, interval, effective, shape
        )
