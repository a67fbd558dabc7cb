"""Which cells of a notebook belong to an exercise, and which of them a student has written."""

import re

from mclab._checks import former_wordings as former
from mclab._checks.exercise import Exercise
from mclab._checks.hints import how_to_see_solution
from mclab._core.notebooks import Cell, Role, has_role, is_unedited, source, stated_exercise

ASKING_FOR_HELP = re.compile(r"^homework\.(hint|solution|progress)\(.*", re.MULTILINE)
# The folds around hints, and the labels in italics before a statement.
MARKUP = re.compile(r"<summary.*?</summary>|</?details>|^(\*[^*]+\.\* )+")
INSTALL_ADDRESS = re.compile(r'"mclab @ (\\.|[^"\\])*"')


def section_of(exercise: Exercise, cells: list[Cell]) -> list[int]:
    """Return the places of an exercise's statement, and of the cells up to the next part."""
    places, is_under = [], False
    for place, cell in enumerate(cells):
        if cell["cell_type"] == "markdown" and (stated_exercise(cell) or _opens_a_part(cell)):
            # Some editors drop a cell's metadata.
            slug = stated_exercise(cell)
            is_under = slug == exercise.slug if slug else has_title_of(exercise, cell)
        if is_under:
            places.append(place)
    return places


def has_title_of(exercise: Exercise, cell: Cell) -> bool:
    """Whether a cell's heading has the exercise's title, or one that it had in a release."""
    title = title_in(cell) if _opens_a_part(cell) else None
    return title == exercise.title or former.FORMER_TITLES.get(title or "") == exercise.slug


def work_under(exercise: Exercise, cells: list[Cell]) -> list[Cell]:
    """Return what a student wrote for an open-ended exercise, under its statement or in it."""
    texts = [exercise.template, *exercise.hints, how_to_see_solution(exercise)]
    stated = {_plain_text(line) for text in texts for line in text.splitlines()}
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
    return bool(stated_exercise(cell) and has_heading and title_in(cell))


def _opens_a_part(cell: Cell) -> bool:
    """Whether a cell starts with the heading of an exercise, or of a lab's closing part."""
    is_closing = has_role(cell, Role.CLOSING) and is_unedited(cell)
    text = source(cell).strip()
    by_words = cell["cell_type"] == "markdown" and former.FORMER_HEADINGS.match(text)
    return is_statement(cell) or is_closing or bool(by_words)


def title_in(cell: Cell) -> str:
    """Return the exercise's title from a statement's heading, where it follows the number."""
    return source(cell).strip().partition("\n")[0].partition(" · ")[2]


def _is_added(line: str, stated: set[str]) -> bool:
    """Whether a line of a statement's cell is the student's: no release had it there."""
    text = _plain_text(line)
    is_former = text in former.FORMER_LINES or former.FORMER_POINTER.fullmatch(text)
    return bool(text) and text not in stated and not is_former


def _plain_text(line: str) -> str:
    return " ".join(MARKUP.sub("", line).split())
