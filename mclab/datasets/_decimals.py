"""Whether a column's decimal mark is the point or the comma."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from mclab.datasets._cells import marks_of
from mclab.datasets._layout import Layout
from mclab.datasets._rows import Row
from mclab.datasets._tally import PASSED_OVER, cell_of, kind_of


def likely_decimal(sample: list[Row], layout: Layout) -> str | None:
    """A mark that is right if the whole column can be read with it, or None."""
    with suppress(ValueError):
        mark = find_decimal(sample, sample, layout)
        # Among semicolons, a later `987` would put `1.234` in doubt.
        if mark != "." or layout.separator != ";" or "." in _marks_seen(sample[:100], layout):
            return mark
    return None


def find_decimal(rows: Iterable[Row], sample: list[Row], layout: Layout) -> str:
    """The first cell that allows only one mark decides. `3.142` is common, and `3,142` is not."""
    doubtful, whole = None, False
    for line, cell in _cells(rows, layout):
        if "," in cell or "." in cell:
            if len(marks := marks_of(cell)) == 1:
                return marks.pop()
            doubtful = doubtful or (marks and (line, cell))
        whole = whole or cell.isdigit()
    if not doubtful:
        return ""
    mark, seen = "," if "," in doubtful[1] else ".", _marks_seen(sample, layout)
    # A decimal comma is why a file has semicolons.
    is_usual = layout.separator == ";" if mark == "," else not (layout.separator == ";" and whole)
    if seen == {mark} or (is_usual and not seen):
        return mark
    raise ValueError(
        f"line {doubtful[0]}: in {doubtful[1]!r} the mark could be decimal, or could set off "
        "thousands. Name the decimal mark, with --decimal , or --decimal ."
    )


def _data(rows: Iterable[Row], layout: Layout) -> Iterator[Row]:
    under = (row for row in rows if row.line >= layout.first_line)
    return (row for row in under if kind_of(row, layout) not in PASSED_OVER)


def _cells(rows: Iterable[Row], layout: Layout) -> Iterator[tuple[int, str]]:
    return ((row.line, cell_of(row, layout)) for row in _data(rows, layout))


def _marks_seen(sample: list[Row], layout: Layout) -> set[str]:
    """The decimal marks that some cell of any numeric column demands."""
    rows = [row.cells for row in _data(sample, layout)]
    allowed = (marks_of(cells[c]) for cells in rows for c in layout.numeric if c < len(cells))
    return {mark for marks in allowed if len(marks) == 1 for mark in marks}
