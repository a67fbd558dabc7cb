"""A distribution of one variable or several: its draws, quantiles and density."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import special

from mclab._core import laws
from mclab._core.seeds import BELOW_ONE, open_uniforms
from mclab._core.types import Array, Uniforms
from mclab.copulas import Copula
from mclab.copulas.joint import Joint, copula_points, require_pair


class Law:
    """Independent margins, or a copula with margins. Points are held one coordinate to a row."""

    def __init__(
        self, given: Any, name: str, *, counts: bool = False, density: bool = True
    ) -> None:
        if isinstance(given, Copula):
            raise TypeError(f"{name} is a bare copula: give it margins, with .with_margins(…).")
        self.joint = given if isinstance(given, Joint) else None
        if self.joint and density:
            require_pair(self.joint.copula)
        margins = given.margins if self.joint else given
        self.margins = [*map(laws.as_law, margins if isinstance(margins, Sequence) else [margins])]
        self.discrete = [counts and not self.joint and laws.is_discrete(m) for m in self.margins]
        for axis, margin in enumerate(self.margins):
            if hasattr(margin, "dim") and not hasattr(margin, "ppf"):
                raise TypeError(
                    f"{name} takes distributions of one variable each, in a list. For dependent "
                    "variables, give a copula, such as copulas.Gaussian(matrix).with_margins(…)."
                )
            needed = ["ppf"]
            if density:
                needed.append("logpmf" if self.discrete[axis] else "pdf")
            laws.require_law(f"{name}[{axis}]", margin, *needed)

    def quantiles(self, u: Array) -> Array:
        """Return each margin's quantiles at its column of `u`."""
        return np.array([law.ppf(x) for law, x in zip(self.margins, u.T, strict=True)])

    def at_scores(self, z: Array) -> Array:
        """Map independent normal scores, a point to a row, to points of this distribution."""
        if self.joint:
            return self.quantiles(copula_points(self.joint, special.ndtr(z)))
        return np.array([*map(_quantiles_at_scores, self.margins, z.T)])

    def sample(self, rng: Uniforms, size: int) -> Array:
        if self.joint:
            points = self.joint.sample(size, rng=rng).T
        else:
            points = self.quantiles(open_uniforms(rng, (size, len(self.margins))))
        if np.isnan(points).any():
            raise ValueError("A distribution's ppf gave NaN: check its parameters.")
        return points

    def log_density(self, points: Array) -> Array:
        if self.joint:
            return np.asarray(self.joint.logpdf(*points))
        return np.asarray(sum(map(laws.log_density, self.margins, points)))


def _quantiles_at_scores(law: Any, z: Array) -> Array:
    """Return the quantiles of `law` at the normal scores `z`."""
    x = np.array(law.ppf(np.minimum(special.ndtr(z), BELOW_ONE)), dtype=float)
    far = z > 5  # a continuous law is read from above there, since 1 − u has no digits left
    if hasattr(law, "isf") and not laws.is_discrete(law) and far.any():
        x[far] = law.isf(special.ndtr(-z[far]))
    return x
