"""Carrying a student's work from their notebook into a newer edition of it."""

import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from mclab._core.notebooks import (
    Cell,
    Notebook,
    Role,
    binds,
    fingerprint,
    given_check,
    has_role,
    is_unedited,
    source,
    stated_exercise,
)
from mclab._workspace.needs import supply
from mclab._workspace.notebooks import note

BOTH_CHANGED = (
    "*The course has changed a cell that you had edited. Your version comes next, and the new one "
    "after it. Delete the one that you do not want, and this note.*"
)
NEW_STARTER = (
    "*The course has changed the cell to fill in. The new one comes next, and your answer is below "
    "it. Compare them, then delete the empty one, and this note.*"
)


@dataclass
class _Place:
    """A cell of the new edition, and the student's cells that go around it."""

    cell: Cell | None
    before: list[Cell] = field(default_factory=list)
    after: list[Cell] = field(default_factory=list)
    met: bool = False  # in the student's notebook


class _Edition:
    def __init__(self, notebook: Notebook) -> None:
        cells = notebook["cells"]
        self.places = [_Place(None), *map(_Place, cells)]
        pairs = list(zip(cells, self.places[1:], strict=True))
        self.by_text = {fingerprint(cell): place for cell, place in pairs}
        self._by_id = {cell["id"]: place for cell, place in pairs if "id" in cell}
        # Two open-ended exercises have the same blank cells, which only their ids tell apart.
        self._by_both = {(cell.get("id"), fingerprint(cell)): place for cell, place in pairs}
        self._by_role = {role: place for cell, place in pairs if (role := _role(cell))}
        # By the name of the answer: the cell to fill in, which follows the statement.
        names = _answer_names(cells)
        self.starters = {
            names[role[1]]: place
            for statement, (cell, place) in zip(cells, pairs[1:], strict=False)
            if (role := _role(statement)) and role[0] == "markdown" and role[1] in names
            if _binds(cell, names[role[1]])
        }

    def place_of(self, cell: Cell) -> _Place | None:
        cell_id, text = cell.get("id"), fingerprint(cell)
        found = self._by_both.get((cell_id, text)) or self.by_text.get(text)
        found = found or self._by_id.get(cell_id)
        return found or ((role := _role(cell)) and self._by_role.get(role))

    def cells(self) -> list[Cell]:
        return [c for place in self.places for c in (*place.before, place.cell, *place.after) if c]


def carry_over(old: Notebook, given: Mapping[str, str], new: Notebook) -> Notebook:
    """`new`, with every cell that the student wrote or edited in `old`.

    `given` has the fingerprints, by id, of the cells that the course had put in `old`. A student's
    cell stays under the cell of the course that it followed, wherever that has moved.
    """
    edition = _Edition(new)
    known = {*given.values(), *edition.by_text}
    own = [cell for cell in old["cells"] if fingerprint(cell) not in known]
    names = _answer_names(new["cells"]) | _answer_names(old["cells"])
    answered = {slug for slug, name in names.items() if any(_binds(c, name) for c in own)}
    # An empty answer gives way to the student's, wherever that is, unless it has changed.
    for name, starter in edition.starters.items():
        if starter.cell and name in map(names.get, answered):
            if fingerprint(starter.cell) in given.values():
                starter.cell = None
            else:
                starter.before.append(note(NEW_STARTER))

    last, checks = edition.places[0], []
    reworded = {
        role[1] for c in new["cells"] if (role := _role(c)) and fingerprint(c) not in given.values()
    }
    for cell in old["cells"]:
        place, role = edition.place_of(cell), _role(cell)
        is_own, is_answered = fingerprint(cell) not in known, role and role[1] in answered
        checks += [cell] if role and is_answered and role[0] == "code" else []
        if place is None or place.met:
            # Also kept: a second copy of a cell, and an answered exercise that has left.
            if source(cell).strip() and (is_own or place or is_answered):
                last.after.append(cell)
            continue
        place.met, last = True, place
        if place.cell:
            place.cell = _with_metadata_of(cell, place.cell)
        if not is_own:
            if is_answered and place.cell and source(place.cell) == source(cell):
                is_stale = role and role[1] in reworded and role[0] == "code"
                place.cell = cell | {"outputs": [], "execution_count": None} if is_stale else cell
        elif not source(cell).strip():
            continue
        elif place.cell is None or any(place is each for each in edition.starters.values()):
            place.after.append(cell)
        elif given.get(cell.get("id")) == fingerprint(place.cell) or _is_blank(place.cell):
            place.cell = cell
        else:
            # Above, so that the names which later cells need are the new edition's.
            place.before += [note(BOTH_CHANGED), {**cell, "id": None, "metadata": _added(cell)}]
    cells = supply(edition.cells(), old["cells"], own, checks)
    return {**new, "cells": _with_own_ids(cells, old), "metadata": new["metadata"] | _added(old)}


def _is_blank(cell: Cell) -> bool:
    """Whether a cell of the course only marks the place for an open-ended answer."""
    return has_role(cell, Role.EXPERIMENTS, Role.CONCLUSIONS) and is_unedited(cell)


def _added(holder: Cell | Notebook) -> dict[str, Any]:
    """Return the metadata of a cell or a notebook, without the course's own marks."""
    return {key: value for key, value in holder["metadata"].items() if key != "mclab"}


def _with_metadata_of(old: Cell, new: Cell) -> Cell:
    """Return the new cell, with the student's metadata and attachments, and the tags of both."""
    cell = {**new, "metadata": new["metadata"] | _added(old)}
    if isinstance(tags := old["metadata"].get("tags"), list):
        others = [tag for tag in new["metadata"].get("tags", []) if tag not in tags]
        cell["metadata"]["tags"] = tags + others
    if isinstance(old.get("attachments"), dict) and new["cell_type"] != "code":
        cell["attachments"] = old["attachments"] | new.get("attachments", {})
    return cell


def _role(cell: Cell) -> tuple[str, str] | None:
    """For an exercise's statement or its check, the cell's type and the slug."""
    if slug := stated_exercise(cell):
        return cell["cell_type"], slug
    check = given_check(cell)
    return ("code", check["slug"]) if check else None


def _answer_names(cells: list[Cell]) -> dict[str, str]:
    """Return the name of the answer that each check is given, by the exercise's slug."""
    return {check["slug"]: check["answer"] for check in map(given_check, cells) if check}


def _binds(cell: Cell, name: str) -> bool:
    return cell["cell_type"] == "code" and binds(source(cell), name)


def _with_own_ids(cells: list[Cell], old: Notebook) -> list[Cell]:
    """Where two cells have one id, the course's keeps it."""
    theirs = set(map(id, old["cells"]))
    taken = {None}
    for cell in sorted(cells, key=lambda cell: id(cell) in theirs):
        if cell.get("id") in taken:
            cell["id"] = uuid.uuid4().hex[:8]
        taken.add(cell["id"])
    return cells
