"""An expectation under a distribution, with no box."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from mclab._core import arguments, laws
from mclab._core.results import Estimate
from mclab._core.seeds import ABOVE_ZERO, BELOW_ONE
from mclab._core.types import Array, Seed, Uniforms
from mclab._experiments.estimate import mean_of
from mclab._notes.designs import unstretched_notes
from mclab._notes.regions import Probed, unvisited_region_notes
from mclab.integration._antithetic import antithetic
from mclab.integration._function import CheckedFunction, Integrand
from mclab.integration._importance import by_importance, probed, weighted
from mclab.integration._law import Law
from mclab.integration._proposal import require_reach
from mclab.integration._quasi import quasi


def expectation(
    f: Integrand,
    law: Any,
    n: int,
    *,
    proposal: Any = None,
    method: str = "crude",
    replicates: int = 16,
    stretch: bool = True,
    level: float = 0.95,
    rng: Seed = None,
    workers: int = 1,
) -> Estimate:
    """Estimate E[f(X)] for X of any distribution, from points of that distribution or of another.

    Parameters
    ----------
    f, n, level, rng, workers
        As for `crude`.
    law : distribution, list of independent ones, or `copula.with_margins(…)`
    proposal : the same, optional
        For importance sampling, what to draw from; discrete where `law` is. It must reach
        wherever neither `law` nor `f` is zero, which is checked by trying `f` at a few thousand
        more points. With the crude method, the result is then an `ImportanceEstimate`.
    method : {"crude", "antithetic", "quasi"}
        Independent points; pairs from u and 1 − u; or scrambled Sobol points.
    replicates : int
        For "quasi", the number of scramblings. Give `n` as this times a power of two.
    stretch : bool
        For "quasi": send more points to the tails, with smaller weights. Give False if `f` is
        bounded and has several inputs, which can halve the error. Keep True if `f` is unbounded,
        has one input, or marks a rare event.

    Examples
    --------
    >>> from scipy import stats
    >>> round(expectation(np.exp, stats.norm(), 2**14, method="quasi", rng=1).value, 4)  # √e
    1.6487
    >>> found = expectation(lambda z: z > 10, stats.norm(), 10**5, proposal=stats.norm(10), rng=1)
    >>> 7.61985e-24 in found.interval
    True
    """
    method = arguments.one_of("method", method, ("crude", "antithetic", "quasi"))
    arguments.flag("stretch", stretch)
    target = Law(law, "law", counts=True, density=proposal is not None)
    p = target if proposal is None else _checked_proposal(target, proposal)
    g = CheckedFunction(f, len(target.margins))

    def terms(points: Array) -> Array:
        """Return f at each point, times the ratio of the target's density to the proposal's."""
        if p is target:
            return g(points)
        found = np.zeros(points.shape[1])
        log_law = target.log_density(points)
        possible = log_law > -np.inf
        if possible.any():
            points = points[:, possible]
            found[possible] = weighted(g(points), log_law[possible] - p.log_density(points))
        return found

    def draw_terms(rng: Uniforms, size: int) -> Array:
        return terms(p.sample(rng, size))

    def terms_on_cube(*u: Array) -> Array:
        return terms(p.at_scores(_normal_scores(u)))

    def f_at_normal_scores(z: Array) -> Probed:
        return probed(g, z, target.at_scores, lambda x: target.log_density(x) - p.log_density(x))

    if p is not target:
        require_reach(g, target, p)
    cube = [(0, 1)] * g.dim
    options: dict[str, Any] = {"level": level, "rng": rng, "workers": workers}
    if method == "antithetic":
        found = antithetic(terms_on_cube, cube, n, **options)
    elif method == "quasi":
        on_cube = _with_flat_tails(terms, p) if stretch else terms_on_cube
        found = quasi(on_cube, cube, n, replicates=replicates, **options)
    elif p is target:
        found = mean_of(g.in_pieces(draw_terms), n, **options)
    else:
        return by_importance(
            g.in_pieces(draw_terms), f_at_normal_scores, g.dim, n, defended=False, **options
        )
    notes = () if p is target else unvisited_region_notes(f_at_normal_scores, g.dim, found)
    notes = notes or found.notes
    if method == "quasi" and not stretch and _unbounded_axes(p).any():
        notes = unstretched_notes(notes)
    return replace(found, interval=replace(found.interval, notes=notes))


def _checked_proposal(target: Law, proposal: Any) -> Law:
    p = Law(proposal, "proposal", counts=True)
    if len(p.margins) != len(target.margins):
        raise ValueError(f"proposal must have {len(target.margins)} coordinates, as law has.")
    if p.discrete != target.discrete:
        raise ValueError("proposal must be discrete where law is, and continuous where law is.")
    return p


def _normal_scores(u: tuple[Array, ...]) -> Array:
    return np.asarray(special.ndtri(np.clip(np.column_stack(u), ABOVE_ZERO, BELOW_ONE)))


def _unbounded_axes(p: Law) -> NDArray[np.bool_]:
    return np.array([not np.isfinite(laws.support(margin)).all() for margin in p.margins])


def _with_flat_tails(terms: Callable[[Array], Array], p: Law) -> Integrand:
    """Return a function on the unit cube with the mean of `terms`, but flat near the faces.

    Evenly spread points need that, or the one farthest out would make all the error. So each
    unbounded axis is stretched, and its far points get small weights.
    """
    is_unbounded = _unbounded_axes(p)
    stretch = 1 + is_unbounded / (2 * math.sqrt(max(is_unbounded.sum(), 1)))

    def stretched_terms(*u: Array) -> Array:
        z = _normal_scores(u)
        weights = np.prod(stretch * np.exp(z * z * (1 - stretch**2) / 2), axis=1)
        return np.asarray(level + (terms(p.at_scores(z * stretch)) - level) * weights)

    # The weights have mean 1, so any level may be taken out first. A typical one adds least error.
    level = np.median(terms(p.at_scores(np.random.default_rng(0).normal(size=(15, stretch.size)))))
    return stretched_terms
