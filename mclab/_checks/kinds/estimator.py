"""Checking that draws have the right mean, and a small enough variance."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mclab._checks.kinds import pictures, statistics
from mclab._checks.kinds.base import NO_PARAMETERS, Case, Trial, at, where
from mclab._checks.kinds.draws import DRAWS, Draws, outside_range
from mclab._checks.verdict import Wrong
from mclab._core.types import Array


class Estimator(Draws):
    """For an answer `f(rng, size, …)` that returns `size` independent unbiased estimates.

    Their law is free. `mean`, `variance` and `support` may each be a function of a case's
    parameters.

    Parameters
    ----------
    mean : float
        The value to estimate.
    variance : float
        The largest variance that a right answer's draws may have.
    support : (float, float)
        A finite range that holds every right answer's draws. The bound on false rejections needs
        it, and the narrower it is, the finer the tests.
    cases : list of dict
        The parameter values to try.
    uniforms : int, optional
        Give the answer an `rng` that has only uniforms, and allow this many for each draw. Set it
        for variance reduction, or an average of many crude draws would pass.
    """

    _tests_per_case = 3  # independence, bias and variance

    def __init__(
        self,
        *,
        mean: Any,
        variance: Any,
        support: Any,
        cases: Sequence[Case] = (NO_PARAMETERS,),
        uniforms: int | None = None,
    ) -> None:
        super().__init__(cases, False, uniforms)
        self._mean, self._variance, self._support = mean, variance, support
        for case in self._cases:
            low, high = at(support, case)
            if not (np.isfinite([low, high]).all() and low < at(mean, case) < high):
                raise ValueError(f"support must be finite and hold the mean, not ({low}, {high}).")
            if not at(variance, case) > 0:
                raise ValueError(f"variance must be positive, not {at(variance, case)}.")

    def _outside(self, x: Array, case: Case) -> str:
        return outside_range(x, *at(self._support, case))

    def _judge_draws(self, trial: Trial, index: int, x: Array) -> None:
        case = self._cases[index]
        mean, variance = at(self._mean, case), at(self._variance, case)
        reach = max(abs(end - mean) for end in at(self._support, case))
        self._require_independent(x, index)
        # The larger variance, so that a crude but unbiased answer is not told that it is biased.
        if statistics.bias(x, mean, max(variance, float(x.var())), reach) < self._alpha:
            raise Wrong(
                f"{where(case)}it is biased: the mean is {x.mean():#.3g} where {mean:#.3g} is due.",
                case=index,
                figure=pictures.running_mean(x, mean),
            )
        seen, due = np.mean(((x - mean) / reach) ** 2), variance / reach**2
        if seen > due and statistics.hoeffding(seen, due, x.size) < self._alpha:
            raise Wrong(
                f"{where(case)}the mean is right, but the variance of a draw is {x.var():#.3g} "
                f"where at most {variance:#.3g} is due.",
                case=index,
            )

    def _summary(self) -> str:
        return f"{DRAWS:,} draws show no dependence and no bias, and their variance is low enough."
