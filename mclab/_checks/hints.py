"""An exercise's hints, folded one inside the other, so that each is opened in its turn."""

from collections.abc import Callable

from mclab._checks.exercise import Exercise
from mclab._checks.verdict import as_html

FOLD = '<details><summary style="cursor: pointer">'


def hints_as_html(exercise: Exercise) -> str:
    folded = _folded(exercise, lambda text: f"<p>{as_html(text)}</p>", way_to_solution(exercise))
    return f'<div style="padding: 4px 12px">{folded}</div>'


def hints_as_markdown(exercise: Exercise, *, solution: str) -> str:
    """`solution` is the text of the last fold. If it is empty, there is no such fold."""
    return _folded(exercise, lambda text: f"\n\n{text}\n\n", solution)


def way_to_solution(exercise: Exercise) -> str:
    return f'Run `homework.solution("{exercise.slug}")` in a new cell.'


def _folded(exercise: Exercise, paragraph: Callable[[str], str], solution: str) -> str:
    steps = [(f"Hint {i} of {len(exercise.hints)}", h) for i, h in enumerate(exercise.hints, 1)]
    last = "A worked answer" if exercise.is_open_ended else "The solution"
    steps += [(last, solution)] * bool(solution)
    opened = "".join(f"{FOLD}{title}</summary>{paragraph(text)}" for title, text in steps)
    return opened + "</details>" * len(steps)
