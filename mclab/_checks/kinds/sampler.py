"""Checking that draws have a given law."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mclab._checks.kinds import pictures, statistics
from mclab._checks.kinds.base import NO_PARAMETERS, Case, Trial, at, where
from mclab._checks.kinds.draws import DRAWS, Draws, outside_range
from mclab._checks.probe import Observation
from mclab._checks.verdict import Wrong
from mclab._core import laws
from mclab._core.types import Array

REFERENCE_DRAWS = 4 * DRAWS


class Sampler(Draws):
    """For an answer `f(rng, size, …)` that returns `size` independent draws of a law.

    Parameters
    ----------
    law : SciPy distribution, or a function from a case's parameters to one, optional
        Anything with `cdf` and `ppf` will do. By default, the law of the solution's own draws.
    cases : list of dict
        The parameter values to try.
    uniforms_only : bool
        Give the answer an `rng` that has only `random` and `uniform`.
    uniforms : int, optional
        As `uniforms_only`, and allow at most this many uniforms for each draw.
    inversion : bool
        As `uniforms=1`; for a continuous `law`, each draw must also be F⁻¹(u) or F⁻¹(1 − u).
    """

    _tests_per_case = 2  # the law, and independence

    def __init__(
        self,
        *,
        law: Any = None,
        cases: Sequence[Case] = (NO_PARAMETERS,),
        uniforms_only: bool = False,
        uniforms: int | None = None,
        inversion: bool = False,
    ) -> None:
        super().__init__(cases, uniforms_only, 1 if inversion else uniforms)
        self._law, self._inversion = law, inversion

    def _outside(self, x: Array, case: Case) -> str:
        if (law := laws.as_law(at(self._law, case))) is None:
            return ""
        if problem := outside_range(x, *laws.support(law)):
            return problem
        if _is_discrete(law):
            values = np.unique(x)
            never = values[(law.pmf(values) == 0) & (law.pmf(values.round(9)) == 0)]
            return f"{never[0]:.4g}, a value that this law never takes" if never.size else ""
        return ""

    def _judge_draws(self, trial: Trial, index: int, x: Array) -> None:
        case = self._cases[index]
        if (law := laws.as_law(at(self._law, case))) is None:
            request = self._request(trial, index, REFERENCE_DRAWS, trial.seed("reference", index))
            due = trial.of_solution(request)[0].astype(float)
            if statistics.against_sample(x, due) < self._alpha:
                raise _wrong_law(x, due, due.mean(), due.std(), case, index)
        elif statistics.against_law(x, law) < self._alpha:
            due = law.ppf((np.arange(5_000) + 0.5) / 5_000)
            moments = law if hasattr(law, "std") else due
            raise _wrong_law(x, due, moments.mean(), moments.std(), case, index)
        self._require_independent(x, index)
        if law is not None and not _is_discrete(law):
            _require_fresh(x, law, case)

    def _judge_method(self, trial: Trial, few: Observation) -> None:
        law = laws.as_law(at(self._law, self._cases[0]))
        if not self._inversion or law is None or _is_discrete(law):
            return
        u = np.array([*few.uniforms[0], np.inf])
        levels = law.cdf(np.asarray(few.replies[0], dtype=float))[:, np.newaxis]
        if np.minimum(abs(levels - u), abs(levels - (1 - u))).min(axis=1).max() > 1e-5:
            raise Wrong(
                "The law is right, but this is not inversion: each draw should be the quantile "
                "function of one uniform."
            )

    def _summary(self) -> str:
        cases = f", for {len(self._cases)} sets of parameters" * (len(self._cases) > 1)
        return f"{DRAWS:,} draws have the right law and show no dependence{cases}."


def _is_discrete(law: Any) -> bool:
    return hasattr(getattr(law, "dist", law), "pmf")


def _wrong_law(x: Array, due: Array, mean: float, std: float, case: Case, index: int) -> Wrong:
    """Name the plainest difference."""
    if np.isfinite(std) and abs(x.mean() - mean) > 6 * std / np.sqrt(x.size):
        fault = f"the mean is {x.mean():#.3g} where {mean:#.3g} is due"
    elif np.isfinite(std) and abs(x.std() - std) > 0.04 * std:
        fault = f"the standard deviation is {x.std():#.3g} where {std:#.3g} is due"
    else:
        cuts = np.quantile(due, statistics.GRID, method="inverted_cdf")
        seen, right = (np.mean(values[:, np.newaxis] <= cuts, axis=0) for values in (x, due))
        worst = np.argmax(np.abs(seen - right))
        fault = (
            f"the shape is wrong: {100 * seen[worst]:.1f} % of the draws are at most "
            f"{cuts[worst]:.3g}, where {100 * right[worst]:.1f} % are due"
        )
    return Wrong(f"{where(case)}{fault}.", case=index, figure=pictures.laws(x, due))


def _require_fresh(x: Array, law: Any, case: Case) -> None:
    """Dependence that no pairing shows. By chance, neither has even a 10⁻³⁰ probability."""
    if (distinct := np.unique(x).size) < 0.8 * x.size:
        raise Wrong(
            f"{where(case)}only {distinct:,} of the {x.size:,} draws are different, and a "
            "continuous law has no ties. Are they rounded, or reused?"
        )
    counts = np.histogram(law.cdf(np.clip(x, *laws.support(law))), bins=50, range=(0, 1))[0]
    if np.ptp(counts) <= 4:
        raise Wrong(
            f"{where(case)}the draws are spread too evenly to be independent. "
            "Are they built on a grid?"
        )
