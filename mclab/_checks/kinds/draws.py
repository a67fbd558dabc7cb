"""What the checks of a function `f(rng, size, …)` have in common."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from mclab._checks.kinds import base, patterns, pictures, statistics
from mclab._checks.kinds.base import Case, Kind, Trial, three_digits, where
from mclab._checks.probe import Observation, Request
from mclab._checks.replies import Reply
from mclab._checks.verdict import Wrong
from mclab._core import arguments
from mclab._core.types import Array

DRAWS = 50_000
REFERENCE_DRAWS = 4 * DRAWS
TRACED_DRAWS = 2_000
FEW = 23  # odd, so that an answer which works in pairs must mind the last draw

# From each batch of uniforms that an answer took, its draws and the case, to words for a fault.
Method = Callable[..., str | None]


class Draws(Kind):
    """Shape, support and reproducibility on a few draws; then each case on many."""

    def __init__(
        self,
        cases: Sequence[Case],
        *,
        tests_per_case: int,
        uniforms_only: bool,
        uniforms: int | None,
        methods: Sequence[Method | None],
    ) -> None:
        self._cases = base.checked_cases(cases)
        if uniforms is not None:
            arguments.whole("uniforms", uniforms, minimum=1)
        self._methods = [method for method in methods if method is not None]
        if not all(map(callable, self._methods)):
            raise TypeError("method must be a function called as method(uniforms, draws, …).")
        self._uniforms = uniforms
        self._uniforms_only = uniforms_only or uniforms is not None or bool(self._methods)
        self._alpha = base.TEST_BUDGET / (len(self._cases) * tests_per_case)
        self._references: dict[int, tuple[int, Array]] = {}  # the last of each case, with its seed

    @abstractmethod
    def _require_in_support(self, x: Array, index: int) -> None: ...

    @abstractmethod
    def _judge_draws(self, trial: Trial, index: int, x: Array) -> None: ...

    @abstractmethod
    def _summary(self) -> str: ...

    def _require_likeness(self, trial: Trial, index: int, x: Array) -> None:
        """Compare the draws with the solution's, if `_judge_draws` has left their law free."""

    def validate(self, solution: Callable[..., Any], statement: str) -> None:
        base.require_signature(solution, ["rng", "size"], self._cases)

    def judge(self, trial: Trial) -> str:
        seeds = [trial.seed("few", which) for which in (1, 1, 2)]
        few = trial.run(replace(self._request(trial, 0, FEW, *seeds), watch=True))
        self._numbers(few.replies[0], FEW, 0)
        for index, case in enumerate(self._cases):
            seen = self._run_many(trial, index)
            trial.evidence[index] = x = self._numbers(seen.replies[0], DRAWS, index)
            self._require_in_support(x, index)
            if index == 0:
                if x.min() == x.max():
                    raise Wrong(f"{where(case)}every draw is {x[0]:g}.", case=0)
                base.require_reproducible(few, partial(self._depends_on_seed, trial, seen))
            self._judge_draws(trial, index, x)
            self._require_economy(seen, index)
            self._require_likeness(trial, index, x)
        for index in range(len(self._cases) if self._methods else 0):
            self._require_method(trial, index)
        return self._summary()

    def cases(self, trial: Trial) -> Sequence[Case]:
        return self._cases

    def first_call(self, trial: Trial) -> Request:
        return self._request(trial, 0, FEW, 0)

    def pattern(self, trial: Trial, index: int) -> str:
        return patterns.in_draws(trial.evidence[index], self._reference(trial, index)[:DRAWS])

    def _try_case(self, trial: Trial, index: int) -> Array:
        return self._numbers(self._run_many(trial, index).replies[0], DRAWS, index)

    def _alike(self, own: Array, typical: Array) -> bool:
        return statistics.look_alike(own, typical)

    def _depends_on_seed(self, trial: Trial, first: Observation) -> bool:
        return not base.same(first.replies[0], self._run_many(trial, 0, "other").replies[0])

    def _reference(self, trial: Trial, index: int) -> Array:
        """Many draws of the solution. A whole class is judged against the same ones."""
        seed = trial.seed("reference", index)
        if self._references.get(index, (None,))[0] != seed:
            [draws] = trial.of_solution(self._request(trial, index, REFERENCE_DRAWS, seed))
            self._references[index] = seed, draws.astype(float).ravel()
        return self._references[index][1]

    def _request(self, trial: Trial, index: int, size: int, *seeds: int) -> Request:
        values = trial.in_order({"size": size, **self._cases[index]})
        return Request([(seed, values) for seed in seeds], self._uniforms_only)

    def _run_many(self, trial: Trial, index: int, purpose: str = "many") -> Observation:
        return trial.run(self._request(trial, index, DRAWS, trial.seed(purpose, index)))

    def _numbers(self, reply: Reply, size: int, index: int) -> Array:
        opening = where({"size": size, **self._cases[index]})
        x = base.numbers_of(reply, (size,), f"a flat array of {size:,} draws", opening)
        if np.abs(x := np.asarray(x, dtype=float)).max() > arguments.LARGEST_VALUE:
            raise Wrong(f"{opening}it returns values as large as {np.abs(x).max():.3g}.")
        return np.asarray(x)

    def _require_independent(self, x: Array, index: int) -> None:
        pairings = statistics.pairings(x)
        for partner, (first, second) in pairings.items():
            if statistics.dependence(first, second) < self._alpha / len(pairings):
                raise Wrong(
                    f"{where(self._cases[index])}the draws are not independent: each depends on "
                    f"{partner}. Their order matters, so they must not be sorted or grouped by "
                    "kind, nor share random numbers.",
                    picture=partial(pictures.pairs, first, second, partner),
                )

    def _require_economy(self, seen: Observation, index: int) -> None:
        # The margin lets an answer redraw the odd uniform that is exactly 0.
        if self._uniforms and (used := seen.uniform_count / DRAWS) > self._uniforms + 0.01:
            raise Wrong(
                f"{where(self._cases[index])}it uses {used:.3g} uniforms for each draw, and the "
                f"method asked for uses {self._uniforms}."
            )

    def _require_method(self, trial: Trial, index: int) -> None:
        request = self._request(trial, index, TRACED_DRAWS, trial.seed("method", index))
        seen = trial.run(replace(request, remember=True))
        x = self._numbers(seen.replies[0], TRACED_DRAWS, index)
        uniforms = [np.array(batch) for batch in seen.uniforms if batch]
        for method in self._methods:
            if fault := method(uniforms, x, **self._cases[index]):
                raise Wrong(fault)


def stray(x: Array, low: float, high: float) -> float | None:
    """A value outside the range, by more than rounding."""
    slack = 1e-9 * max((abs(end) for end in (low, high) if np.isfinite(end)), default=0.0)
    if x.min() < low - slack:
        return float(x.min())
    return float(x.max()) if x.max() > high + slack else None


def plainest_difference(x: Array, due: Array, mean: float, std: float) -> str:
    """Between draws and the right law, of which `due` is a sample."""
    if np.isfinite(std) and abs(x.mean() - mean) > 6 * std / np.sqrt(x.size):
        return f"the mean is {three_digits(x.mean())} instead of {three_digits(mean)}"
    if np.isfinite(std) and abs(x.std() - std) > 0.04 * std:
        return f"the standard deviation is {three_digits(x.std())} instead of {three_digits(std)}"
    cuts = statistics.cut_points(np.quantile(due, statistics.GRID, method="inverted_cdf"))
    seen, right = (np.mean(values[:, np.newaxis] <= cuts, axis=0) for values in (x, due))
    worst = np.argmax(np.abs(seen - right))
    return (
        f"the shape is wrong: {100 * seen[worst]:.1f} % of the draws are at most "
        f"{cuts[worst]:.3g}, instead of {100 * right[worst]:.1f} %"
    )
