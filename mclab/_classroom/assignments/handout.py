"""An exercise as notebook cells, the same in the course and in a homework; and a whole handout."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import nbformat
from nbformat import v4

from mclab._checks.exercise import Exercise
from mclab._checks.hints import hints_as_markdown, how_to_see_solution
from mclab._checks.kinds.base import Case
from mclab._checks.kinds.open_ended import CONCLUSIONS
from mclab._classroom.assignments.assignment import Assignment
from mclab._classroom.platforms.people import Student
from mclab._core.notebooks import Cell, Role, labelled

FORMAT = 2  # of a handout's metadata; nothing refuses a handout for it
SETUP = """\
import numpy as np
from scipy import stats

import mclab
from mclab import homework"""
INSTRUCTIONS = """\
Replace each `...` with your answer, and keep the names that are given: they are how your answers \
are found. Take all your randomness from the `rng` argument. Before you hand this notebook in, \
choose *Kernel ▸ Restart Kernel and Run All Cells*, and save it. If it reads a file of your own, \
hand that in with it. Hints are free, but a call of `homework.solution` is reported to your \
teacher."""
ON_COLAB = """\
On Colab, choose *Runtime ▸ Restart session and run all* instead, and then hand in what \
*File ▸ Download ▸ Download .ipynb* gives you."""
OWN_NUMBERS = """\
**First, type your student id below**, and run the cells down to the one that greets you. A name \
such as ⟨n⟩ in a statement stands for one of your own numbers, which the cell under it shows."""
LEAVE_IT = "# Run this cell, and leave it as it is."
KERNEL = {"name": "python3", "language": "python", "display_name": "Python 3 (ipykernel)"}

new_code_cell: Any = v4.new_code_cell
new_markdown_cell: Any = v4.new_markdown_cell


def exercise_cells(
    exercise: Exercise,
    number: int,
    given: Case | None = None,
    *,
    with_check: bool = True,
    is_shared: bool = False,
    is_graded: bool = False,
    points: float | None = None,
) -> list[Any]:
    """Return the statement, the cell to fill in, and the check or a cell for conclusions."""
    example = exercise.kind.example
    own = repr(dict(given)) if given else ""  # the code for the student's own numbers
    if is_shared and example:
        own = f'my_numbers["{exercise.slug}"]'
    shown = {name: placeholder(name) for name in example} if is_shared else given or example
    statement = exercise.statement_for(shown)
    if exercise.is_open_ended:
        hints = hints_as_markdown(
            exercise, solution="" if is_graded else how_to_see_solution(exercise)
        )
        statement = f"*Open-ended.* {statement}"
        if with_check:
            statement += f"\n\n{hints}"
    if points is not None:
        amount = "1 point" if points == 1 else f"{points:g} points"
        statement = f"*{amount}.* {statement}"
    stating = new_markdown_cell(f"### Exercise {number} · {exercise.title}\n\n{statement}")
    starter = new_code_cell(exercise.kind.starter(exercise.solution))
    if exercise.is_open_ended:
        return [
            labelled(stating, exercise=exercise.slug),
            labelled(starter, role=Role.EXPERIMENTS),
            labelled(new_markdown_cell(CONCLUSIONS), role=Role.CONCLUSIONS),
        ]
    stating["metadata"]["mclab"] = {"exercise": exercise.slug}
    if is_graded:  # a misplaced answer may be typed in it
        labelled(stating, exercise=exercise.slug)
    cells = [stating, new_code_cell(own), starter] if is_shared and example else [stating, starter]
    options = f", given={own}" if own else ""
    check = new_code_cell(f'homework.check("{exercise.slug}", {exercise.name}{options})')
    return [*cells, check] if with_check else cells


def placeholder(name: str) -> str:
    """Return what a shared handout shows in place of a student's own number."""
    return f"⟨{name}⟩"


def handout(
    assignment: Assignment,
    exercises: Sequence[Exercise],
    student: Student | None,
    *,
    with_checks: bool,
    points: Mapping[str, float],
    data: Sequence[str],
    first_cell: Cell | None = None,
) -> str:
    """Return the text of a notebook to hand out; `data` names the files that go with it."""
    opening = [f"# {_as_text(assignment.title)}"]
    opening += [f"For {_as_text(f'{student.name} ({student.id})'.strip())}."] if student else []
    opening += [INSTRUCTIONS, ON_COLAB] if first_cell else [INSTRUCTIONS]
    opening += [f"Keep it in one folder with {_as_text(', '.join(data))}."] if data else []
    opening += [OWN_NUMBERS] if assignment.table else []
    cells = [nbformat.from_dict(first_cell)] if first_cell else []  # type: ignore[no-untyped-call]
    cells += [
        labelled(new_markdown_cell("\n\n".join(opening)), role=Role.INSTRUCTIONS),
        new_code_cell(SETUP),
    ]
    if assignment.table:
        call = f'my_numbers = homework.own_numbers(my_id, "{assignment.table}")'
        hidden = {"jupyter": {"source_hidden": True}}
        numbers = new_code_cell(f"{LEAVE_IT}\n{call}\nmy_numbers", metadata=hidden)
        cells += [new_code_cell('my_id = "..."'), labelled(numbers, role=Role.OWN_NUMBERS)]
    for number, each in enumerate(exercises, start=1):
        cells += exercise_cells(
            each,
            number,
            student.parameters.get(each.slug) if student else None,
            # A private exercise's check needs its solution, which students do not have.
            with_check=with_checks and bool(each.notebook),
            is_shared=bool(assignment.table),
            is_graded=True,
            points=points.get(each.slug),
        )
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    student_id = student.id if student else None
    mark = {"format": FORMAT, "assignment": assignment.name, "student": student_id}
    formats: Any = nbformat
    notebook = formats.v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL, "mclab": mark})
    return f"{formats.writes(notebook)}\n"


def _as_text(text: str) -> str:
    """Escape a text, so that neither Markdown, HTML nor MathJax will interpret it."""
    escaped = re.sub(r"[^\w ()',.-]|_", lambda sign: f"&#{ord(sign[0])};", text)
    return f'<span class="tex2jax_ignore">{escaped}</span>' if escaped != text else text
