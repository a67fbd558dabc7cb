"""A student's own numbers, in a handout that the whole class shares."""

from __future__ import annotations

from typing import Any

from mclab._checks.own_numbers import NumberTable
from mclab._checks.verdict import TYPE_YOUR_ID
from mclab._core import arguments
from mclab._core.spelling import Printable


class OwnNumbers(Printable, dict[str, Any]):
    """A student's numbers, by slug. Until an id is typed, each exercise has `...` instead."""

    _greeting = TYPE_YOUR_ID

    def __repr__(self) -> str:
        return self._greeting


def own_numbers(student_id: object, table: str) -> OwnNumbers:
    """The numbers of the student who has this id. `mclab assign --shared` writes the call."""
    found = NumberTable.unpacked(table)
    if student_id is ... or not str(student_id).strip(". "):
        return OwnNumbers(dict.fromkeys(found.spare[0], ...))
    if not isinstance(student_id, str | int):
        raise TypeError(f"Your id must be in quotes, not {arguments.shown(student_id)}.")
    numbers = OwnNumbers(found.numbers_of(str(student_id)))
    numbers._greeting = f"These numbers are those of {student_id}. " + (
        "That id is NOT on the class list: look for a typing error before you continue, since "
        "another id gives other numbers."
        if found.is_unlisted(str(student_id))
        else "Keep this id as it is from now on."
    )
    return numbers
