"""The distribution that importance sampling draws its points from."""

import math
from typing import Any

import numpy as np

from mclab._core import laws
from mclab._core.arguments import shown_point
from mclab._core.seeds import open_uniforms
from mclab._core.types import Array, Uniforms
from mclab.copulas.joint import leaves_a_corner
from mclab.integration._box import BoxFunction
from mclab.integration._function import CheckedFunction
from mclab.integration._law import Law

PROBES = 1_024
REMEDY = "Widen the proposal, or mix in uniform points with defensive=0.1."


class Proposal:
    """A distribution that covers a box, mixed with the uniform one on it if `defensive`."""

    def __init__(self, given: Any, box: BoxFunction, defensive: float) -> None:
        self._law = Law(given, "proposal")
        if len(self._law.margins) != box.dim:
            raise ValueError(
                f"proposal must have one distribution for each of the box's {box.dim} coordinates, "
                f"not {len(self._law.margins)}."
            )
        self._box, self._defensive = box, defensive
        if not defensive:
            self._require_cover()

    def sample(self, rng: Uniforms, size: int) -> Array:
        points = self._law.sample(rng, size)
        if self._defensive:
            u = open_uniforms(rng, (size, self._box.dim + 1))
            points = np.where(u[:, -1] < self._defensive, self._box.points(u[:, :-1]), points)
        return points

    def log_density(self, points: Array, *, strict: bool = True) -> Array:
        """Return the log-density at points of the box; if `strict`, zero density is an error."""
        own = self._law.log_density(points)
        if self._defensive:
            flat = math.log(self._defensive) - math.log(self._box.volume)
            with np.errstate(divide="ignore"):
                own = np.logaddexp(np.log1p(-self._defensive) + own, flat)
        positive = own > -np.inf
        if strict and not positive.all():
            raise ValueError(
                "The proposal's support leaves out part of the box: it has no density at "
                f"{shown_point(points[:, np.argmin(positive)])}. {REMEDY}"
            )
        return np.asarray(own)

    def _require_cover(self) -> None:
        """Raise ValueError if part of the box is never drawn: that would be a hidden bias."""
        box = self._box
        for axis, margin in enumerate(self._law.margins):
            (start, end), low, high = laws.support(margin), box.low[axis, 0], box.high[axis, 0]
            if max(start - low, high - end) > 1e-12 * (high - low) + 4 * math.ulp(high):
                raise ValueError(
                    f"The proposal's support leaves out part of the box: in coordinate {axis} it "
                    f"is ({start:g}, {end:g}), and the bounds are ({low:g}, {high:g}). {REMEDY}"
                )
        if self._law.joint and leaves_a_corner(self._law.joint):
            raise ValueError(
                f"The proposal's support may leave out part of the box: {self._law.joint.copula} "
                f"never visits one corner of its square. {REMEDY}"
            )
        # A gap in the middle shows only in the density.
        self.log_density(box.points(np.random.default_rng(0).random((PROBES, box.dim))))


def require_reach(f: CheckedFunction, law: Law, proposal: Law) -> None:
    """Raise ValueError if `proposal` is seen to miss a place where neither `law` nor `f` is 0."""
    rng = np.random.default_rng(0)
    tails = 10.0 ** rng.uniform(-15, 0, (PROBES, f.dim))
    far = law.quantiles(np.where(rng.random(tails.shape) < 0.5, tails, 1 - tails))
    points = np.hstack([law.sample(rng, PROBES), far])
    never_drawn = proposal.log_density(points) == -np.inf
    points = points[:, never_drawn & (law.log_density(points) > -np.inf)]
    values = f(points) if points.size else np.empty(0)
    if values.any():
        place = shown_point(points[:, np.flatnonzero(values)[0]])
        raise ValueError(
            f"The proposal's support leaves out {place}, "
            "where neither the law nor f is zero. Widen the proposal."
        )
