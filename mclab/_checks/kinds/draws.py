"""What the checks of a function `f(rng, size, …)` have in common."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from mclab._checks.kinds import base, pictures, statistics
from mclab._checks.kinds.base import Case, Kind, Trial, where
from mclab._checks.probe import Observation, Reply, Request
from mclab._checks.verdict import Wrong
from mclab._core import arguments
from mclab._core.types import Array

DRAWS = 50_000
FEW = 23  # odd, so that an answer which works in pairs must mind the last draw


class Draws(Kind):
    """Shape, support and reproducibility on a few draws; then each case on many."""

    _tests_per_case: int

    def __init__(self, cases: Sequence[Case], uniforms_only: bool, uniforms: int | None) -> None:
        self._cases = base.checked_cases(cases)
        if uniforms is not None:
            arguments.whole("uniforms", uniforms, minimum=1)
        self._uniforms, self._uniforms_only = uniforms, uniforms_only or uniforms is not None
        self._alpha = base.TEST_BUDGET / (len(self._cases) * self._tests_per_case)

    @abstractmethod
    def _outside(self, x: Array, case: Case) -> str:
        """Words for a value that the law cannot give, or nothing."""

    @abstractmethod
    def _judge_draws(self, trial: Trial, index: int, x: Array) -> None: ...

    @abstractmethod
    def _summary(self) -> str: ...

    def _judge_method(self, trial: Trial, few: Observation) -> None:
        """Look at how the uniforms of a small call were used."""

    def validate(self, solution: Callable[..., Any], statement: str) -> None:
        base.require_signature(solution, ["rng", "size"], self._cases)

    def judge(self, trial: Trial) -> str:
        seeds = [trial.seed("few", which) for which in (1, 1, 2)]
        few = trial.run(self._request(trial, 0, FEW, *seeds, watch=True))
        self._numbers(few.replies[0], FEW, 0)
        seen = self._run_many(trial, 0)
        x = self._in_support(trial, seen, 0)
        if x.min() == x.max():
            raise Wrong(f"{where(self._cases[0])}every draw is {x[0]:g}.", case=0)
        base.require_reproducible(
            few, lambda: not base.same(x, self._run_many(trial, 0, "other").replies[0])
        )
        for index in range(len(self._cases)):
            if index:
                x = self._in_support(trial, seen := self._run_many(trial, index), index)
            self._judge_draws(trial, index, x)
            self._require_economy(seen, index)
        self._judge_method(trial, few)
        return self._summary()

    def behaves_like(self, trial: Trial, mistake: Trial, case: int) -> bool:
        try:
            x = self._numbers(self._run_many(mistake, case).replies[0], DRAWS, case)
        except Wrong:
            return False
        return statistics.against_sample(trial.evidence, x) > 0.01

    def _request(
        self, trial: Trial, index: int, size: int, *seeds: int, watch: bool = False
    ) -> Request:
        values = trial.in_order({"size": size, **self._cases[index]})
        return Request([(seed, values) for seed in seeds], self._uniforms_only, watch)

    def _run_many(self, trial: Trial, index: int, purpose: str = "many") -> Observation:
        return trial.run(self._request(trial, index, DRAWS, trial.seed(purpose, index)))

    def _numbers(self, reply: Reply, size: int, index: int) -> Array:
        opening = where({"size": size, **self._cases[index]})
        x = base.numbers_of(reply, (size,), f"a flat array of {size:,} draws", opening)
        if np.abs(x := np.asarray(x, dtype=float)).max() > arguments.LARGEST_VALUE:
            raise Wrong(f"{opening}it returns values as large as {np.abs(x).max():.3g}.")
        return np.asarray(x)

    def _in_support(self, trial: Trial, seen: Observation, index: int) -> Array:
        trial.evidence = x = self._numbers(seen.replies[0], DRAWS, index)
        if problem := self._outside(x, self._cases[index]):
            raise Wrong(f"{where(self._cases[index])}it returns {problem}.", case=index)
        return x

    def _require_independent(self, x: Array, index: int) -> None:
        pairings = statistics.pairings(x)
        for partner, (first, second) in pairings.items():
            if statistics.dependence(first, second) < self._alpha / len(pairings):
                raise Wrong(
                    f"{where(self._cases[index])}the draws are not independent: each is tied to "
                    f"{partner}. Are they sorted, or do they share random numbers?",
                    figure=pictures.pairs(first, second, partner),
                )

    def _require_economy(self, seen: Observation, index: int) -> None:
        # The margin lets an answer redraw the odd uniform that is exactly 0.
        if self._uniforms and (used := seen.uniform_counts[0] / DRAWS) > self._uniforms + 0.01:
            raise Wrong(
                f"{where(self._cases[index])}it uses {used:.3g} uniforms for each draw, and the "
                f"method asked for uses {self._uniforms}."
            )


def outside_range(x: Array, low: float, high: float) -> str:
    slack = 1e-9 * max((abs(end) for end in (low, high) if np.isfinite(end)), default=0.0)
    if x.min() < low - slack:
        return f"{x.min():.4g}, and no draw can be below {low:g}"
    if x.max() > high + slack:
        return f"{x.max():.4g}, and no draw can be above {high:g}"
    return ""
