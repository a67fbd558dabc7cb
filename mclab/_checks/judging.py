"""From an exercise and a probe of an answer to a verdict."""

from dataclasses import replace
from functools import partial

import numpy as np

from mclab._checks import resource_limits
from mclab._checks.exercise import Exercise
from mclab._checks.kinds.base import Case, Trial
from mclab._checks.probe import Probe, observe
from mclab._checks.verdict import NOT_ATTEMPTED, RIGHT, WRONG, NotAttempted, Verdict, Wrong
from mclab._checks.watching import SOLUTIONS
from mclab._checks.written import has_caret_for_power, own_source

PRACTICE = "practice"  # the secret of a student's own checks
CARET = "Your code has `^`, which in Python is not a power: write `**`."
NAMING_SECONDS = 5  # at most, to try a wrong answer on the cases that it had not reached


def judge(
    exercise: Exercise,
    probe: Probe,
    *,
    secret: str,
    given: Case,
    source: str = "",
    seconds: float = resource_limits.SECONDS,
    with_picture: bool = True,
) -> Verdict:
    """The same secret gives the same verdict: every seed is derived from it.

    `source` is the answer's code, if that is known. It can explain a fault, and never makes one.
    """
    trial = trial_of(exercise, probe, secret=secret, given=given, seconds=seconds)
    try:
        verdict = Verdict(RIGHT, exercise.kind.judge(trial))
    except NotAttempted:
        return Verdict(NOT_ATTEMPTED, "Replace the `...` with your answer, and run both cells.")
    except Wrong as wrong:
        has_caret = has_caret_for_power(source) and not has_caret_for_power(
            own_source(exercise.solution)
        )
        guess = CARET if has_caret else _likely_mistake(exercise, trial, wrong.case)
        space = "\n" if "\n" in str(wrong) else " "
        picture = _picture(wrong) if with_picture else None
        verdict = Verdict(WRONG, f"{wrong}{space}{guess}".strip(), _picture=picture)
    return replace(verdict, flags=tuple(map(_flag, trial.borrowed)))


def trial_of(
    exercise: Exercise, probe: Probe, *, secret: str, given: Case, seconds: float
) -> Trial:
    secret, seconds = f"{secret}/{exercise.slug}", seconds * exercise.time_factor
    return Trial(probe, exercise.solution, secret, given, exercise.library, seconds)


def passes(exercise: Exercise, trial: Trial) -> bool:
    """With no time spent on saying why not."""
    try:
        exercise.kind.judge(trial)
    except (Wrong, NotAttempted):
        return False
    return True


def mistake_named(exercise: Exercise, verdict: Verdict) -> str:
    """The sentence of the typical mistake that the verdict names, if it names one."""
    usual = [sentence for sentence, _ in exercise.kind.usual_mistakes(exercise.solution)]
    sentences = [*exercise.mistakes, *usual, CARET] * (verdict.status == WRONG)
    return max((each for each in sentences if verdict.message.endswith(each)), key=len, default="")


def _likely_mistake(exercise: Exercise, trial: Trial, case: int | None) -> str:
    """Name the first typical mistake that behaves as the answer does, or else what can be seen."""
    if case is None:
        return ""
    kind = exercise.kind
    trial.seconds = min(trial.seconds, NAMING_SECONDS)
    for sentence, mistake in [*exercise.mistakes.items(), *kind.usual_mistakes(exercise.solution)]:
        probe = partial(observe, kind.as_answer(mistake, trial.given))
        # Its own list of borrowings: a mistake is shipped code, and the student did not call it.
        other = replace(trial, probe=probe, seconds=NAMING_SECONDS, borrowed=[], evidence={})
        if kind.behaves_like(trial, other, case):
            return sentence
    with np.errstate(all="ignore"):  # a wrong answer's numbers may be of any size
        return kind.pattern(trial, case)


def _picture(wrong: Wrong) -> tuple[bytes, int, str] | None:
    if wrong.picture is None:
        return None
    from mclab.plots.picture import stored

    picture = stored(figure := wrong.picture())
    return picture.content, picture.width, str(figure.get_label())


def _flag(name: str) -> str:
    if name == SOLUTIONS:
        return "It calls the shipped solution."
    return f"It calls `{name}`, which the exercise asks you to write yourself."
