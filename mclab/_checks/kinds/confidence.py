"""Checking an interval by its coverage."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from mclab._checks.kinds import base, causes, patterns, pictures, statistics
from mclab._checks.kinds.base import Case, Kind, Trial, where
from mclab._checks.probe import Request
from mclab._checks.verdict import Wrong
from mclab._core import arguments
from mclab._core.types import Array

STUDIES = 1_000
COMPARED = 100
LIKENESS_RUNS = 201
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
        Data sets on which the answer's typical ends must be the solution's. Coverage alone
        cannot tell one sound method from another.
    likeness : float
        How far from the solution's those ends may be, as a share of the width.
    equivariant : bool
        Moving or rescaling the data must do the same to the ends, as it does for a mean. The
        answer is then also tried on negative, very small, very large and integer data.
    """

    def __init__(
        self,
        *,
        sample: Callable[[np.random.Generator], Any],
        truth: float,
        levels: Sequence[float] = (0.8, 0.95),
        slack: float = 0.0,
        like_solution_on: Sequence[Array] = (),
        likeness: float = 0.08,
        equivariant: bool = False,
    ) -> None:
        arguments.function("sample", sample, "rng")
        self._sample, self._truth = sample, arguments.number("truth", truth)
        self._cases = base.checked_cases([{"level": arguments.confidence_level(x)} for x in levels])
        self._slack = arguments.probability("slack", slack)
        self._probes = [{"x": x, **case} for x in like_solution_on for case in self._cases]
        self._likeness = arguments.probability("likeness", likeness)
        self._equivariant = equivariant

    def validate(self, solution: Callable[..., Any], statement: str) -> None:
        base.require_signature(solution, ["rng"] * _is_random(solution) + ["x"], self._cases)

    def judge(self, trial: Trial) -> str:
        [(seed, values)] = self._request(trial, 0, 1).calls
        seeds = [seed, seed, trial.seed("other")] if seed is not None else [None] * 3
        few = trial.run(Request([(each, values) for each in seeds], watch=True))
        self._ends(few.replies, 0)
        trial.evidence[0] = ends = self._try_case(trial, 0)
        if (np.diff(ends) <= 1e-9 * np.abs(ends).max()).all():
            raise Wrong("The intervals have no width.", case=0)
        if seed is not None:
            base.require_reproducible(few, lambda: self._depends_on_seed(trial, values))
        for index, case in enumerate(self._cases):
            ends = self._ends(trial.run(self._request(trial, index, STUDIES)).replies, index)
            trial.evidence[index] = ends[:COMPARED]
            self._require_coverage(ends, index)
            due = np.array(trial.of_solution(self._request(trial, index, COMPARED)), dtype=float)
            if np.median(np.diff(ends[:COMPARED])) > WIDEST * np.median(np.diff(due)):
                raise Wrong(f"{where(case)}the intervals are much wider than needed.", case=index)
        for index in range(len(self._cases), len(self.cases(trial))):
            self._require_likeness(trial, index)
        if self._equivariant:
            self._require_equivariance(trial)
        return f"In {STUDIES:,} studies at each level, the intervals cover as they should."

    def cases(self, trial: Trial) -> Sequence[Case]:
        return [*self._cases, *self._probes]

    def first_call(self, trial: Trial) -> Request:
        return self._request(trial, 0, 1)

    def pattern(self, trial: Trial, index: int) -> str:
        got, due = [], []
        for place in range(len(self._cases)):
            if (ends := self._evidence(trial, place)) is None:
                return ""
            got += list(ends)
            due += trial.of_solution(self._compared(trial, place))
        return patterns.in_results(got, due)

    def _try_case(self, trial: Trial, index: int) -> Array:
        return self._ends(trial.run(self._compared(trial, index)).replies, index % len(self._cases))

    def _compared(self, trial: Trial, index: int) -> Request:
        """Studies on new samples, or calls on one of the fixed samples."""
        if index < len(self._cases):
            return self._request(trial, index, COMPARED)
        runs = range(LIKENESS_RUNS)
        seeds = [trial.seed("like", i) for i in runs] if _is_random(trial.solution) else [None]
        return Request([(seed, dict(self.cases(trial)[index])) for seed in seeds])

    def _alike(self, own: Array, typical: Array) -> bool:
        """On the same samples, the ends differ by no more than resampling would make them."""
        width, gaps = np.median(np.diff(typical)), own - typical
        rounding = 1e-9 * np.abs(typical).max()
        noise = 4 * np.median(np.abs(gaps - np.median(gaps, axis=0))) / len(gaps) ** 0.5
        return bool(
            np.abs(np.median(gaps, axis=0)).max() <= 0.02 * width + 2 * noise + rounding
            and np.median(np.abs(gaps)) <= 0.25 * width + rounding
        )

    def _request(self, trial: Trial, index: int, studies: int) -> Request:
        rng = np.random.default_rng(trial.seed("data", index))
        seeds = [trial.seed(index, study) for study in range(studies)]
        random = _is_random(trial.solution)
        return Request(
            [(s if random else None, {"x": self._sample(rng), **self._cases[index]}) for s in seeds]
        )

    def _require_likeness(self, trial: Trial, index: int) -> None:
        case = self.cases(trial)[index]
        trial.evidence[index] = ends = self._try_case(trial, index)
        got = np.median(ends, axis=0)
        due = np.median(trial.of_solution(self._compared(trial, index)), axis=0).ravel()
        if np.abs(got - due).max() > self._likeness * (due[1] - due[0]):
            is_rounded = any(np.array_equal(got, due.round(decimals)) for decimals in range(6))
            fault = "its ends are rounded" if is_rounded else "it is not the method asked for"
            raise Wrong(
                f"It covers well, but {fault}: at the level "
                f"{case['level']:g}, on a sample of {len(case['x']):,} values, it gives about "
                f"({got[0]:.5g}, {got[1]:.5g}) instead of ({due[0]:.5g}, {due[1]:.5g}).",
                case=index,
            )

    def _require_equivariance(self, trial: Trial) -> None:
        """Compare the answer with itself: with one seed, no chance is left."""
        [(seed, values)] = self._request(trial, 0, 1).calls

        def request(x: Array) -> Request:
            return Request([(seed, {**values, "x": x})])

        def require(x: Array, due: Array) -> None:
            [got] = self._ends(trial.run(request(x)).replies, 0)
            if np.abs(got - due).max() > 1e-4 * (due[1] - due[0]):
                raise Wrong(
                    f"{where({**values, 'x': x})}it gives ({got[0]:.5g}, {got[1]:.5g}) instead of "
                    f"({due[0]:.5g}, {due[1]:.5g})."
                )

        x = np.round(10 * values["x"] / np.std(values["x"]))
        [ends] = self._ends(trial.run(request(x)).replies, 0)
        with causes.explained(causes.NEGATIVE):
            require(x - x.max() - 1, ends - x.max() - 1)
        for scale in causes.SCALES:
            with causes.explained(causes.UNITS):
                require(x * scale, ends * scale)
        if not trial.uses_statistics(request(x)):
            with causes.explained(causes.INTEGERS):
                require(x.astype(int), ends)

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
            f"{where(case)}{100 * share:.0f} % of the intervals contain the true value, instead of "
            f"{100 * case['level']:g} %.",
            case=index,
            picture=partial(pictures.ladder, ends[:COMPARED], self._truth),
        )


def _is_random(solution: Callable[..., Any]) -> bool:
    return "rng" in inspect.signature(solution).parameters
