"""Which cells of a notebook belong to an exercise, and which of them a student has written."""

import re

from mclab._checks import former_wordings as former
from mclab._checks.exercise import Exercise
from mclab._checks.hints import how_to_see_solution
from mclab._core.notebooks import Cell, Role, has_role, is_unedited, source, stated_exercise

ASKING_FOR_HELP = re.compile(r"^homework\.(hint|solution|progress)\(.*", re.MULTILINE)
INSTALL_ADDRESS = re.compile(r'"mclab @ (\\.|[^"\\])*"')


def section_of(exercise: Exercise, cells: list[Cell]) -> list[int]:
    """Return the places of an exercise's statement, and of the cells up to the next part."""
    places, is_under = [], False
    for place, cell in enumerate(cells):
        if cell["cell_type"] == "markdown" and (stated_exercise(cell) or _opens_a_part(cell)):
            # Some editors drop a cell's metadata.
            title = _title_in(cell)
            by_title = exercise.slug if title == exercise.title else former.FORMER_TITLES.get(title)
            is_under = (stated_exercise(cell) or by_title) == exercise.slug
        if is_under:
            places.append(place)
    return places


def work_under(exercise: Exercise, cells: list[Cell]) -> list[Cell]:
    """Return what a student wrote for an open-ended exercise, under its statement or in it."""
    texts = [exercise.template, *exercise.hints, how_to_see_solution(exercise)]
    stated = set(" ".join(texts).split())
    work = []
    for cell in (cells[place] for place in section_of(exercise, cells)):
        if is_as_given(cell):
            continue
        if _opens_a_part(cell):
            lines = source(cell).strip().splitlines()[1:]
            if added := [line for line in lines if _is_added(line, stated)]:
                work.append({**cell, "source": "\n\n".join(added)})
            continue
        text = ASKING_FOR_HELP.sub("", source(cell).strip())
        if text.strip() and not is_as_given({**cell, "source": text}):
            work.append(cell)
    return work


def is_as_given(cell: Cell) -> bool:
    """Whether mclab wrote this text: by the cell's metadata, or as a blank or install cell."""
    text = source(cell).strip()
    is_install_cell = INSTALL_ADDRESS.sub("{requirement}", text) == former.FORMER_INSTALL_CELL
    return is_unedited(cell) or text in former.FORMER_BLANKS or is_install_cell


def is_statement(cell: Cell) -> bool:
    """Whether a cell has a statement's metadata and heading. A split cell has only the first."""
    has_heading = cell["cell_type"] == "markdown" and source(cell).strip().startswith("#")
    return bool(stated_exercise(cell) and has_heading and _title_in(cell))


def _opens_a_part(cell: Cell) -> bool:
    """Whether a cell starts with the heading of an exercise, or of a lab's closing part."""
    is_closing = has_role(cell, Role.CLOSING) and is_unedited(cell)
    text = source(cell).strip()
    by_words = cell["cell_type"] == "markdown" and former.FORMER_HEADINGS.match(text)
    return is_statement(cell) or is_closing or bool(by_words)


def _title_in(cell: Cell) -> str:
    """Return the exercise's title from a statement's heading, where it follows the number."""
    return source(cell).strip().partition("\n")[0].partition(" · ")[2]


def _is_added(line: str, stated: set[str]) -> bool:
    """Whether a line of a statement's cell is the student's. A release may have reworded it."""
    if line.startswith(("<details>", "</details>", former.FORMER_POINTER)):
        return False
    words = re.sub(r"^(\*[^*]+\.\* )+", "", line).split()
    is_mostly_new = 2 * sum(word not in stated for word in words) > len(words)
    return is_mostly_new and line not in former.FORMER_LINES
