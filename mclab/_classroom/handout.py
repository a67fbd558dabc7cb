"""An exercise as notebook cells: the same in the course and in a homework."""

from typing import Any

from nbformat import v4

from mclab._checks.exercise import Exercise
from mclab._checks.kinds.base import Case

new_code_cell: Any = v4.new_code_cell
new_markdown_cell: Any = v4.new_markdown_cell


def exercise_cells(
    exercise: Exercise, number: int, given: Case | None = None, *, with_check: bool = True
) -> list[Any]:
    """The statement, the cell to fill in, and the check."""
    statement = exercise.statement_for(given or exercise.kind.example)
    own = f", given={dict(given)!r}" if given else ""
    cells = [
        new_markdown_cell(
            f"### Exercise {number} · {exercise.title}\n\n{statement}",
            metadata={"mclab": {"exercise": exercise.slug}},
        ),
        new_code_cell(exercise.kind.starter(exercise.solution)),
        new_code_cell(f'homework.check("{exercise.slug}", {exercise.name}{own})'),
    ]
    return cells if with_check else cells[:2]
