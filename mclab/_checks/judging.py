"""From an exercise and a probe of an answer to a verdict."""

from dataclasses import replace
from functools import partial

from mclab._checks.exercise import Exercise
from mclab._checks.kinds.base import Case, Trial
from mclab._checks.probe import Probe, observe
from mclab._checks.verdict import NOT_ATTEMPTED, RIGHT, WRONG, NotAttempted, Verdict, Wrong
from mclab._checks.watching import SOLUTIONS


def judge(exercise: Exercise, probe: Probe, *, secret: str, given: Case) -> Verdict:
    """The same secret gives the same verdict: every seed is derived from it."""
    kind = exercise.kind
    trial = Trial(probe, exercise.solution, f"{secret}/{exercise.slug}", given, exercise.library)
    try:
        verdict = Verdict(RIGHT, kind.judge(trial))
    except NotAttempted:
        return Verdict(NOT_ATTEMPTED, "Replace the `...` with your answer, and run both cells.")
    except Wrong as wrong:
        guess = _likely_mistake(exercise, trial, wrong.case)
        verdict = Verdict(WRONG, f"{wrong} {guess}".strip(), _picture=_picture(wrong))
    return replace(verdict, flags=tuple(map(_flag, trial.borrowed)))


def _likely_mistake(exercise: Exercise, trial: Trial, case: int | None) -> str:
    """The sentence of the first typical mistake that behaves as the answer did."""
    if case is None:
        return ""
    for sentence, mistake in exercise.mistakes.items():
        answer = exercise.kind.as_answer(mistake, trial.given)
        # Its own list of borrowings: a mistake is shipped code, and the student did not call it.
        other = replace(trial, probe=partial(observe, answer), borrowed=[])
        if exercise.kind.behaves_like(trial, other, case):
            return sentence
    return ""


def _picture(wrong: Wrong) -> tuple[bytes, int, str] | None:
    if wrong.figure is None:
        return None
    from mclab.plots.picture import stored

    picture = stored(wrong.figure)
    return picture.content, picture.width, str(wrong.figure.get_label())


def _flag(name: str) -> str:
    if name == SOLUTIONS:
        return "It calls the shipped solution."
    return f"It calls `{name}`, which the exercise asks you to write yourself."
