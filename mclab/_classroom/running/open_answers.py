"""Finding a student's answer to an open-ended exercise, for the teacher to read."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from mclab._checks.exercise import Exercise
from mclab._checks.saved import section_of, work_under
from mclab._checks.verdict import NOT_ATTEMPTED
from mclab._checks.written import code_digest
from mclab._classroom import markup
from mclab._classroom.assignments.handout import INSTRUCTIONS, SETUP
from mclab._classroom.running.results import TO_MARK, Answer, Shown
from mclab._core.install_cell import is_install_cell
from mclab._core.notebooks import Cell, binds, checked_in

ELSEWHERE = "Nothing is under this exercise. Here is what the notebook has elsewhere."
OF_THE_HANDOUT = re.compile(r"### Exercise \d+ ·|my_id\s*=|my_numbers\[.*\]$|# Run this cell, and")


def open_answer(
    exercise: Exercise, exercises: Sequence[Exercise], cells: list[Cell], files: Mapping[str, Path]
) -> tuple[Answer, Shown]:
    """It gets 0 unseen only if the notebook has nothing else that could be the answer."""
    if work := work_under(exercise, cells):
        shown = markup.from_cells(work, files)
    elif work := _loose_cells(exercises, cells):
        shown = f"<details><summary>{ELSEWHERE}</summary>{markup.from_cells(work, files)}</details>"
    else:
        return Answer(NOT_ATTEMPTED, "Nothing is written under it."), Shown()
    written = "\n".join(cell["source"] for cell in work)
    attached = [cell["attachments"] for cell in work if cell["attachments"]]
    pictures = code_digest(repr(attached)) if attached else ""
    return Answer(TO_MARK, digest=code_digest(written), pictures=pictures), Shown(shown)


def _loose_cells(exercises: Sequence[Exercise], cells: list[Cell]) -> list[Cell]:
    """Those that are neither the handout's, nor the answer to any exercise."""
    taken = {at for each in exercises if each.is_open_ended for at in section_of(each, cells)}
    names = [each.name for each in exercises if not each.is_open_ended]

    def is_loose(cell: Cell) -> bool:
        text = cell["source"].strip()
        is_ours = text in ("", SETUP) or OF_THE_HANDOUT.match(text) or INSTRUCTIONS[:40] in text
        is_an_answer = checked_in(cell) or any(binds(text, name) for name in names)
        return not (is_ours or is_install_cell(text) or is_an_answer)

    return [cell for at, cell in enumerate(cells) if at not in taken and is_loose(cell)]
