"""A user who does what a note on a file says reads the file's true values."""

import io
from typing import NamedTuple

import openpyxl
import pytest

from mclab import datasets, intervals
from tests.datasets.books import workbook

TRUE = [1.5, 2.5, 7.25, 3.5]
PLAIN = b"x\n1.5\n2.5\n7.25\n3.5"


class Case(NamedTuple):
    """A file that raises a note, and what it becomes when the user does what the note says."""

    content: bytes
    says: str  # words of the note
    edits: dict[bytes, bytes] | bytes | None = None  # replacements, or a new file
    options: dict | None = None  # for the second reading
    values: list[float] = TRUE


def sheet(*cells):
    """A workbook of one column, from each cell's value and number format."""
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row, (value, form) in enumerate(cells, 1):
        book.active.cell(row, 1, value).number_format = form
    book.save(file)
    return file.getvalue()


def labelled(*rows):
    return b"\n".join([b"name,x", b"a,1.5", b"b,2.5", *rows, b"c,7.25", b"d,3.5"])


KG, G = '0.00 "kg"', '0 "g"'

# For each code, a case for each of its wordings.
FILES = {
    "missing-values": [Case(b"x\n1.5\nNA\n2.5\n7.25\n3.5", "left out")],
    "skipped-blank-rows": [Case(b"x\n1.5\n\n2.5\n7.25\n3.5", "passed over")],
    "skipped-comments": [Case(b"x\n1.5\n# paused\n2.5\n7.25\n3.5", "passed over")],
    "skipped-units": [Case(b"x\n(kg)\n1.5\n2.5\n7.25\n3.5", "passed over")],
    "possible-comment": [Case(labelled(b"#e,99"), "Delete any", {b"#e,99\n": b""})],
    "summary-label": [
        Case(labelled(b"Subtotal,4"), "as a subtotal", {b"Subtotal,4\n": b""}),
        Case(
            b"x,name\n1.5,a\n2.5,b\n7.25,c\n3.5,d\n3.7,Average",
            "as a summary",
            {b"\n3.7,Average": b""},
        ),
    ],
    "possible-total": [
        Case(PLAIN + b"\n14.75", "delete its row", {b"\n14.75": b""}),
        Case(b"x\n14.75\n1.5\n2.5\n7.25\n3.5", "The first value", {b"\n14.75": b""}),
        Case(PLAIN + b"\n14.75\n3.69", "any summary under it", {b"\n14.75\n3.69": b""}),
    ],
    "hidden-rows": [
        Case(
            workbook(a=[["x"], [1.5], [99], [2.5], [7.25], [3.5]], hidden=[3]),
            "copy the visible rows to a new sheet",
            workbook(a=[["x"], [1.5], [99], [2.5], [7.25], [3.5]], b=[["x"], *([x] for x in TRUE)]),
            {"sheet": "b"},
        )
    ],
    "rows-inside-quotes": [
        Case(b'x,id\n1.5,"a\n2.5,b\n7.25,c"\n3.5,d', "delete the quotation marks", {b'"': b""})
    ],
    "uncertain-header": [
        Case(b"a,\nb,1.5\nc,2.5\nd,7.25\ne,3.5", "write NA", {b"a,\n": b"a,NA\n"}),
        Case(
            b"a,lost\nb,torn\nc,1.5\nd,2.5\ne,7.25\nf,3.5",
            "like it above",
            {b"lost": b"NA", b"torn": b"NA"},
        ),
    ],
    "values-above-header": [
        Case(b"8.5,9.5\nx,y\n1.5,a\n2.5,b\n7.25,c\n3.5,d", "Keep one table", {b"8.5,9.5\n": b""})
    ],
    "unread-column": [
        Case(
            b"year;x\n2020;$1.5\n2021;$2.5\n2022;$7.25\n2023;$3.5",
            "write plain numbers in it, and choose it with --column",
            {b"$": b""},
            {"column": "x"},
        )
    ],
    "dropped-text": [
        Case(b"1.5 kg\n2.5 kg\n7.25 kg\n3.5 kg", "was dropped"),
        Case(
            b"1.5 sacks\n2.5 sacks\n29 bags\n3.5 sacks",
            "convert the values to one unit",
            {b"29 bags": b"7.25 sacks"},
        ),
    ],
    "detached-minus": [
        Case(
            b"Ann + 3\nBob - 7",
            "every sign just before",
            {b"- ": b"-", b"+ ": b"+"},
            values=[3, -7],
        )
    ],
    "mixed-units": [
        Case(
            sheet((1.5, KG), (2_500, G), (7.25, KG), (3.5, KG)),
            "Put them all in one unit",
            sheet(*((x, KG) for x in TRUE)),
        )
    ],
    "unknown-encoding": [
        Case(
            PLAIN.replace(b"x", "長さ＝".encode("shift_jis")),
            "--encoding",
            options={"encoding": "shift_jis"},
        )
    ],
}


def notes_on(column):
    return [note for note in intervals.mean(column).notes if note.code in FILES]


def edited(case):
    if isinstance(case.edits, bytes):
        return case.edits
    content = case.content
    for old, new in (case.edits or {}).items():
        content = content.replace(old, new)
    return content


@pytest.mark.parametrize(
    ("code", "case"),
    [pytest.param(code, case, id=code) for code, cases in FILES.items() for case in cases],
)
def test_following_a_note_reads_the_true_values(code, case):
    notes = notes_on(datasets.read(case.content))
    assert any(note.code == code and case.says in note for note in notes)
    column = datasets.read(edited(case), **case.options or {})
    assert column.values.tolist() == case.values
    found, due = intervals.mean(column), intervals.mean(case.values)
    assert (found.low, found.high) == (due.low, due.high)
    if case.edits or case.options:
        assert not any(case.says in note for note in notes_on(column))
