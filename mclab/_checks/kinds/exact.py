"""Checking answers that have no chance in them: a formula, a number, a choice."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np

from mclab._checks.kinds import base
from mclab._checks.kinds.base import NO_PARAMETERS, Case, Kind, Trial, where
from mclab._checks.probe import Reply, Request
from mclab._checks.verdict import Wrong
from mclab._core import arguments


class Formula(Kind):
    """For a function with no randomness, which must agree with the solution on every case.

    Parameters
    ----------
    cases : list of dict
        The arguments to try.
    vary : callable, optional
        `vary(rng)` returns one more such dict. Five are tried, and they differ between practice and
        grading, so that a table of the fixed cases' results does not pass.
    rel_tol : float
        The relative tolerance. Where the solution returns integers, the answer must be exact.
    """

    def __init__(
        self,
        *,
        cases: Sequence[Case],
        vary: Callable[[np.random.Generator], Case] | None = None,
        rel_tol: float = 1e-7,
    ) -> None:
        self._fixed, self._vary = base.checked_cases(cases), vary
        self._rel_tol = arguments.probability("rel_tol", rel_tol)

    def validate(self, solution: Callable[..., Any], statement: str) -> None:
        base.require_signature(solution, [], self._cases(0))

    def _cases(self, seed: int) -> list[Case]:
        rng = np.random.default_rng(seed)
        return (
            [*self._fixed, *(self._vary(rng) for _ in range(5))] if self._vary else [*self._fixed]
        )

    def judge(self, trial: Trial) -> str:
        for index, case in enumerate(cases := self._cases(trial.seed("cases"))):
            request = self._request(trial, index)
            [reply], [due] = trial.run(request).replies, trial.of_solution(request)
            wanted = f"shape {due.shape}" if due.ndim else "a single number"
            trial.evidence = reply = base.numbers_of(reply, due.shape, wanted, where(case))
            if not (close := self._close(reply, due)).all():
                first = np.unravel_index(np.argmin(close), due.shape)
                place = f", at position {', '.join(map(str, first))}," * bool(due.ndim)
                got, right = (_digits(values[first]) for values in (reply, due))
                raise Wrong(f"{where(case)}it gives{place} {got} where {right} is due.", case=index)
        return f"It gives the right result in every case tried, {len(cases)} in all."

    def behaves_like(self, trial: Trial, mistake: Trial, case: int) -> bool:
        try:
            [reply] = mistake.run(self._request(mistake, case)).replies
        except Wrong:
            return False
        alike = not isinstance(reply, str) and reply.shape == trial.evidence.shape
        return alike and bool(self._close(trial.evidence, reply).all())

    def _request(self, trial: Trial, index: int) -> Request:
        case = self._cases(trial.seed("cases"))[index]
        return Request([(None, trial.in_order(case))], watch=index == 0)

    def _close(self, reply: Any, due: Any) -> Any:
        if due.dtype.kind != "f":  # as Python numbers, which compare exactly
            return np.asarray(reply.astype(object) == due.astype(object))
        floor = 1e-12 * (np.abs(due).max(initial=0) or 1)
        return np.isclose(reply.astype(float), due, rtol=self._rel_tol, atol=floor)


def _digits(value: Any) -> str:
    return f"{value:.9g}" if isinstance(value, float) else f"{int(value):,}"


class _Value(Kind):
    """An answer that is a value. The solution is a function that works it out."""

    def as_answer(self, function: Any, given: Case) -> Any:
        return function(**given) if callable(function) else function

    def starter(self, solution: Callable[..., Any]) -> str:
        return f"{solution.__name__} = ..."

    def _reply(self, trial: Trial) -> Reply:
        return trial.run(Request([])).replies[0]


class Number(_Value):
    """For a numeric answer. A wrong one is told which way it is off, never the right value.

    Parameters
    ----------
    example : dict
        The parameters that the statement shows as `{{name}}`, and that the solution takes.
    vary : callable, optional
        `vary(rng)` returns such a dict for one student of a class.
    rel_tol, abs_tol : float
        The answer passes within either. The default accepts three significant digits. Where the
        solution returns an integer, only `abs_tol` applies.
    """

    def __init__(
        self,
        *,
        example: Case = NO_PARAMETERS,
        vary: Callable[[np.random.Generator], Case] | None = None,
        rel_tol: float = 0.006,
        abs_tol: float = 0.0,
    ) -> None:
        self.example, self._vary = _plain(example), vary
        self._rel_tol = arguments.probability("rel_tol", rel_tol)
        self._abs_tol = abs_tol and arguments.positive("abs_tol", abs_tol)

    def validate(self, solution: Callable[..., Any], statement: str) -> None:
        base.require_signature(solution, [], [self.example, self.parameters_for(0)])
        for name in set(re.findall(r"\{\{([A-Za-z_]\w*)\}\}", statement)) - set(self.example):
            raise ValueError(f"statement shows {{{{{name}}}}}, which is not a key of example.")
        for name in self.example:
            if "{{" + name + "}}" not in statement:
                raise ValueError(f"statement must show the parameter {name}, as {{{{{name}}}}}.")

    def parameters_for(self, seed: int) -> Case:
        return _plain(self._vary(np.random.default_rng(seed))) if self._vary else self.example

    def judge(self, trial: Trial) -> str:
        reply = self._reply(trial)
        if isinstance(reply, str) or reply.size != 1:
            got = reply if isinstance(reply, str) else f"{reply.size} numbers"
            raise Wrong(
                f"The answer is {got}, and must be one number, such as `12500.5`, with no comma."
            )
        trial.evidence = value = float(reply.item())
        if not math.isfinite(value):
            raise Wrong(f"The answer is {value}, and must be a finite number.")
        due = self.as_answer(trial.solution, trial.given)
        if self._agrees(value, due):
            return f"{value:,.7g} is accepted."
        side = "large" if value > due else "small"
        close = ", though close" * math.isclose(value, due, rel_tol=0.03)
        raise Wrong(f"{value:,.7g} is too {side}{close}.", case=0)

    def behaves_like(self, trial: Trial, mistake: Trial, case: int) -> bool:
        reply = self._reply(mistake)
        return not isinstance(reply, str) and self._agrees(trial.evidence, reply.item())

    def _agrees(self, value: float, due: float) -> bool:
        rel_tol = 0 if isinstance(due, Integral) else self._rel_tol
        return math.isclose(value, due, rel_tol=rel_tol, abs_tol=self._abs_tol)


def _plain(parameters: Case) -> Case:
    """Parameters as they can be printed in a statement and stored in JSON."""
    plain = {k: v.item() if isinstance(v, np.generic) else v for k, v in parameters.items()}
    for name, value in plain.items():
        if not isinstance(value, Real):
            raise TypeError(f"The parameter {name} must be a number, not {arguments.shown(value)}.")
    return {k: float(f"{v:.12g}") if isinstance(v, float) else v for k, v in plain.items()}


class MultipleChoice(_Value):
    """For an answer that is one letter. The solution returns the right one.

    Parameters
    ----------
    options : dict
        From a lower-case letter to that option's text.
    """

    def __init__(self, options: Mapping[str, str]) -> None:
        if len(options) < 2 or not all(len(key) == 1 and key.islower() for key in options):
            raise ValueError(f"options needs keys 'a', 'b', …, not {arguments.shown(options)}.")
        self._options = dict(options)

    def validate(self, solution: Callable[..., Any], statement: str) -> None:
        base.require_signature(solution, [], [NO_PARAMETERS])
        arguments.one_of("The solution's letter", solution(), self._options)

    def postscript(self) -> str:
        options = "".join(f"\n- **{key}.** {text}" for key, text in self._options.items())
        return f'\n{options}\n\nAnswer with a letter in quotes, such as `"a"`.'

    def judge(self, trial: Trial) -> str:
        trial.evidence = letter = self._letter(trial)
        if letter not in self._options:
            raise Wrong(f"The answer must be one of {', '.join(map(repr, self._options))}.")
        if letter != trial.solution():
            raise Wrong(f"It is not {letter}.", case=0)
        return f"It is {letter}."

    def behaves_like(self, trial: Trial, mistake: Trial, case: int) -> bool:
        return bool(trial.evidence == self._letter(mistake))

    def _letter(self, trial: Trial) -> str:
        reply = self._reply(trial)
        return reply.strip("'\"(). ").lower() if isinstance(reply, str) else ""
