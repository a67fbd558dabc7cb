"""The law that importance sampling draws its points from."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from mclab._core import laws
from mclab._core.seeds import open_uniforms
from mclab._core.types import Array, Uniforms
from mclab.copulas import Copula
from mclab.copulas._joint import Joint
from mclab.integration._box import BoxFunction, as_text

PROBES = 1_024
REMEDY = "Widen the proposal, or mix in uniform points with defensive=0.1."


class Proposal:
    """Independent margins, or a copula with margins; mixed with the uniform law if `defensive`."""

    def __init__(self, given: Any, box: BoxFunction, defensive: float) -> None:
        if isinstance(given, Copula):
            raise TypeError("proposal is a bare copula: give it margins, with .with_margins(…).")
        self._joint = given if isinstance(given, Joint) else None
        margins = given.margins if self._joint else given
        self._margins = list(margins) if isinstance(margins, Sequence) else [margins]
        for axis, margin in enumerate(self._margins):
            laws.require_law(f"proposal[{axis}]", margin, "ppf", "pdf")
        if len(self._margins) != box.dim:
            raise ValueError(
                f"proposal must have one distribution for each of the box's {box.dim} coordinates, "
                f"not {len(self._margins)}."
            )
        self._box, self._defensive = box, defensive
        if not defensive:
            self._require_cover()

    def sample(self, rng: Uniforms, size: int) -> Array:
        if self._joint:
            points = self._joint.sample(size, rng=rng).T
        else:
            u = open_uniforms(rng, (size, self._box.dim))
            points = np.array([law.ppf(x) for law, x in zip(self._margins, u.T, strict=True)])
        if np.isnan(points).any():
            raise ValueError("The proposal's ppf gave NaN: check its parameters.")
        if self._defensive:
            u = open_uniforms(rng, (size, self._box.dim + 1))
            points = np.where(u[:, -1] < self._defensive, self._box.points(u[:, :-1]), points)
        return points

    def log_density(self, points: Array) -> Array:
        """At points of the box."""
        if self._joint:
            own = self._joint.logpdf(*points)
        else:
            own = sum(map(laws.log_density, self._margins, points))
        if self._defensive:
            flat = math.log(self._defensive) - math.log(self._box.volume)
            with np.errstate(divide="ignore"):
                own = np.logaddexp(np.log1p(-self._defensive) + own, flat)
        if not (positive := own > -np.inf).all():
            raise ValueError(
                "The proposal's support leaves out part of the box: it has no density at "
                f"{as_text(points[:, np.argmin(positive)])}. {REMEDY}"
            )
        return np.asarray(own)

    def _require_cover(self) -> None:
        """A part of the box that is never drawn would bias the estimate, with no sign of it."""
        box = self._box
        for axis, margin in enumerate(self._margins):
            (start, end), low, high = laws.support(margin), box.low[axis, 0], box.high[axis, 0]
            if max(start - low, high - end) > 1e-12 * (high - low) + 4 * math.ulp(high):
                raise ValueError(
                    f"The proposal's support leaves out part of the box: in coordinate {axis} it "
                    f"is ({start:g}, {end:g}), and the bounds are ({low:g}, {high:g}). {REMEDY}"
                )
        if self._joint and not self._joint.copula._fills_the_square:
            raise ValueError(
                f"The proposal's support may leave out part of the box: {self._joint.copula} "
                f"never visits one corner of its square. {REMEDY}"
            )
        # A gap in the middle shows only in the density.
        self.log_density(box.points(np.random.default_rng(0).random((PROBES, box.dim))))
