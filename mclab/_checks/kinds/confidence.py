"""Checking an interval by its coverage."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from mclab._checks.kinds import base, pictures, statistics
from mclab._checks.kinds.base import Case, Kind, Trial, where
from mclab._checks.probe import Request
from mclab._checks.verdict import Wrong
from mclab._core import arguments
from mclab._core.types import Array

STUDIES = 1_000
COMPARED = 100
LIKENESS, LIKENESS_RUNS = 0.08, 401
WIDEST = 1.5  # times the solution's width, in the median


class Confidence(Kind):
    """For an answer `f(x, level)` or `f(rng, x, level)` that returns an interval `(low, high)`.

    Parameters
    ----------
    sample : callable
        `sample(rng)` returns one data set `x`.
    truth : float
        The value that the interval aims at.
    levels : list of float
        The levels to try. Low ones, such as 0.8, tell methods apart best.
    slack : float
        How far a right answer's true coverage may be from the level; 0 for an exact method.
    like_solution_on : list of arrays
        Data sets on which the answer's typical ends must be the solution's, to within 8 % of the
        width. Coverage alone cannot tell one sound method from another.
    """

    def __init__(
        self,
        *,
        sample: Callable[[np.random.Generator], Any],
        truth: float,
        levels: Sequence[float] = (0.8, 0.95),
        slack: float = 0.0,
        like_solution_on: Sequence[Array] = (),
    ) -> None:
        arguments.function("sample", sample, "rng")
        self._sample, self._truth = sample, arguments.number("truth", truth)
        self._cases = base.checked_cases([{"level": arguments.confidence_level(x)} for x in levels])
        self._slack = arguments.probability("slack", slack)
        self._probes = tuple(like_solution_on)

    def validate(self, solution: Callable[..., Any], statement: str) -> None:
        base.require_signature(solution, ["rng"] * _is_random(solution) + ["x"], self._cases)

    def judge(self, trial: Trial) -> str:
        [(seed, values)] = self._request(trial, 0, 1).calls
        seeds = [seed, seed, trial.seed("other")] if seed is not None else [None] * 3
        few = trial.run(Request([(each, values) for each in seeds], watch=True))
        self._ends(few.replies, 0)
        trial.evidence = self._ends(trial.run(self._request(trial, 0, COMPARED)).replies, 0)
        if (np.diff(trial.evidence) <= 1e-9 * np.abs(trial.evidence).max()).all():
            raise Wrong("The intervals have no width.", case=0)
        if seed is not None:
            base.require_reproducible(few, lambda: self._depends_on_seed(trial, values))
        for index, case in enumerate(self._cases):
            ends = self._ends(trial.run(self._request(trial, index, STUDIES)).replies, index)
            trial.evidence = ends[:COMPARED]
            self._require_coverage(ends, index)
            due = np.array(trial.of_solution(self._request(trial, index, COMPARED)), dtype=float)
            if np.median(np.diff(trial.evidence)) > WIDEST * np.median(np.diff(due)):
                raise Wrong(f"{where(case)}the intervals are much wider than needed.", case=index)
        for x in self._probes:
            self._require_likeness(trial, x)
        return f"In {STUDIES:,} studies at each level, the intervals cover as they should."

    def behaves_like(self, trial: Trial, mistake: Trial, case: int) -> bool:
        try:
            ends = self._ends(mistake.run(self._request(mistake, case, COMPARED)).replies, case)
        except Wrong:
            return False
        scale = 0.07 * np.median(np.abs(np.diff(ends))) + 1e-9 * np.abs(ends).max()
        return bool(np.abs(np.median(ends - trial.evidence, axis=0)).max() <= scale)

    def _request(self, trial: Trial, index: int, studies: int) -> Request:
        rng = np.random.default_rng(trial.seed("data", index))
        seeds = [trial.seed(index, study) for study in range(studies)]
        random = _is_random(trial.solution)
        return Request(
            [(s if random else None, {"x": self._sample(rng), **self._cases[index]}) for s in seeds]
        )

    def _require_likeness(self, trial: Trial, x: Array) -> None:
        runs = range(LIKENESS_RUNS)
        seeds = [trial.seed("like", i) for i in runs] if _is_random(trial.solution) else [None]
        request = Request([(seed, {"x": x, **self._cases[-1]}) for seed in seeds])
        got = np.median(self._ends(trial.run(request).replies, -1), axis=0)
        due = np.median(trial.of_solution(request), axis=0)
        if np.abs(got - due).max() > LIKENESS * (due[1] - due[0]):
            raise Wrong(
                f"It covers well, but it is not the method asked for: on a sample of {len(x)} "
                f"values it gives about ({got[0]:.3g}, {got[1]:.3g}) where ({due[0]:.3g}, "
                f"{due[1]:.3g}) is due."
            )

    def _depends_on_seed(self, trial: Trial, values: dict[str, Any]) -> bool:
        replies = trial.run(Request([(trial.seed("again", i), values) for i in range(200)])).replies
        return not all(base.same(reply, replies[0]) for reply in replies)

    def _ends(self, replies: list[Any], index: int) -> Array:
        opening = where(self._cases[index])
        pairs = [base.numbers_of(reply, (2,), "a pair `(low, high)`", opening) for reply in replies]
        ends = np.array(pairs, dtype=float)
        if (ends[:, 0] > ends[:, 1] + 1e-9 * np.abs(ends[:, 1])).any():
            raise Wrong(f"{opening}the ends come in the wrong order: return `(low, high)`.")
        return np.sort(ends)

    def _require_coverage(self, ends: Array, index: int) -> None:
        case: Case = self._cases[index]
        share = np.mean((ends[:, 0] <= self._truth) & (self._truth <= ends[:, 1]))
        nearest = np.clip(share, case["level"] - self._slack, case["level"] + self._slack)
        if 2 * statistics.hoeffding(share, nearest, STUDIES) >= base.TEST_BUDGET / len(self._cases):
            return
        raise Wrong(
            f"{where(case)}{100 * share:.0f} % of the intervals hold the truth, where "
            f"{100 * case['level']:g} % are due.",
            case=index,
            figure=pictures.ladder(ends[:COMPARED], self._truth),
        )


def _is_random(solution: Callable[..., Any]) -> bool:
    return "rng" in inspect.signature(solution).parameters
