"""An exercise as notebook cells: the same in the course and in a homework."""

from typing import Any

from nbformat import v4

from mclab.homework._checks.base import Case
from mclab.homework._exercise import Exercise

new_code_cell: Any = v4.new_code_cell
new_markdown_cell: Any = v4.new_markdown_cell


def exercise_cells(
    exercise: Exercise, number: int, given: Case | None = None, *, with_check: bool = True
) -> list[Any]:
    """The statement, the cell to fill in, and the check."""
    statement = exercise._statement_for(given or exercise._kind.example)
    own = f", given={dict(given)!r}" if given else ""
    cells = [
        new_markdown_cell(
            f"### Exercise {number} · {exercise.title}\n\n{statement}",
            metadata={"mclab": {"exercise": exercise.slug}},
        ),
        new_code_cell(exercise._kind.starter(exercise._solution)),
        new_code_cell(f'homework.check("{exercise.slug}", {exercise._name}{own})'),
    ]
    return cells if with_check else cells[:2]
