"""Storing a field of a mark from its card (an answer's box), unless another marker changed it."""

from dataclasses import replace
from typing import Any

from mclab._classroom.assignments.points import as_points, read_points
from mclab._classroom.grading.classwork import Classwork
from mclab._classroom.grading.marks import MARKS, HandMark, HandMarks
from mclab._classroom.grading.row import Row
from mclab._classroom.grading.rows import final_rows
from mclab._classroom.storing import lock_on

LOCK_SECONDS = 20


class ConflictError(ValueError):
    """The stored field is no longer the one that the page showed."""

    def __init__(self, stored: dict[str, str]) -> None:
        super().__init__("It was changed on another page meanwhile.")
        self.stored = stored


def cards(rows: list[Row], slug: str) -> list[list[Row]]:
    """Group the rows: a group's members share one card, while they have the same mark."""
    grouped: dict[object, list[Row]] = {}
    for row in rows:
        key: object = id(row)
        if row.entry and row.group:
            fields = stored_fields(row, slug)
            key = row.group, row.entry.work_key, fields["points"], fields["comment"]
        grouped.setdefault(key, []).append(row)
    return list(grouped.values())


def stored_fields(row: Row, slug: str) -> dict[str, str]:
    """Return the mark as a page shows it, with the digest of the answer that it was given to."""
    mark = row.hand_mark(slug)
    points = "" if mark.points is None else f"{row.points(slug):.10g}"
    return {"points": points, "comment": mark.comment, "digest": mark.digest}


def save(classwork: Classwork, sent: dict[str, Any]) -> Row:
    """Store the fields that were sent, and return the student's row as it then is.

    `sent["was"]` has what the page showed in them. Without it, nothing is compared.
    """
    with lock_on(classwork.folder / MARKS).acquire(timeout=LOCK_SECONDS):
        marks, slug = HandMarks(classwork.folder), sent["exercise"]
        rows = final_rows(classwork, read_points(classwork.folder, classwork.exercises), marks)
        members = _card_of(sent["student"], cards(rows, slug))
        mark = _updated_mark(members[0], slug, sent)
        for row in members:
            marks.put(row.keys, slug, mark)
        marks.save()
    return replace(members[0], marks={slug: mark})


def _card_of(student: str, all_cards: list[list[Row]]) -> list[Row]:
    """Return the card with this student, whose main id a class list may have changed."""
    own = [card for card in all_cards if any(row.keys[0] == student for row in card)]
    found = own or [card for card in all_cards if any(student in row.keys for row in card)]
    if len(found) != 1:
        raise ValueError("The class has changed since this page was loaded: reload it.")
    return found[0]


def _updated_mark(row: Row, slug: str, sent: dict[str, Any]) -> HandMark:
    """Return the mark with the sent fields; raise ConflictError if another changed them."""
    mark, most = row.hand_mark(slug), row.schemes[slug].points
    if sent.get("out_of", most) != most:
        raise ValueError(f"The exercise is now worth {most:g}: reload this page.")
    if "comment" in sent:
        mark = replace(mark, comment=sent["comment"].strip())
    if "points" in sent:
        typed = sent["points"].strip()
        points = as_points(typed, "The mark", most) if typed else None
        mark = replace(mark, points=points, out_of=most)
    # A new comment does not say that the mark still fits an answer that has changed.
    if "points" in sent or mark.points is None:
        mark = replace(mark, digest=str(sent["digest"]))
    before, after = stored_fields(row, slug), stored_fields(replace(row, marks={slug: mark}), slug)
    for name, shown in sent.get("was", {}).items():
        is_sent = name in ("points", "comment") and name in sent
        if is_sent and before[name] not in (shown, after[name]):
            raise ConflictError(before)
    return mark
