"""Whether a column's decimal mark is the point or the comma."""

from collections.abc import Iterable
from contextlib import suppress

from mclab.datasets._cells import marks_of
from mclab.datasets._layout import Layout
from mclab.datasets._rows import Row
from mclab.datasets._tally import cell_of, data_rows


def likely_decimal(sample: list[Row], layout: Layout) -> str | None:
    """Guess the decimal mark from the sample, or return None. It is right if every row fits it."""
    with suppress(ValueError):
        mark = find_decimal(sample, sample, layout)
        # Among semicolons, a later `987` would put `1.234` in doubt.
        if mark != "." or layout.separator != ";" or "." in _certain_marks(sample[:100], layout):
            return mark
    return None


def find_decimal(rows: Iterable[Row], sample: list[Row], layout: Layout) -> str:
    """Return the column's decimal mark, or "" if no cell has one.

    The first cell that allows only one mark decides. `3.142` is common, and `3,142` is not.
    """
    ambiguous, whole = None, False
    for row in data_rows(rows, layout):
        cell = cell_of(row, layout)
        if "," in cell or "." in cell:
            marks = marks_of(cell)
            if len(marks) == 1:
                return marks.pop()
            if marks and ambiguous is None:
                ambiguous = row.line, cell
        if cell.isdigit():
            whole = True
    if ambiguous is None:
        return ""
    line, cell = ambiguous
    mark = "," if "," in cell else "."
    seen = _certain_marks(sample, layout)
    # A decimal comma is why a file has semicolons.
    is_usual = layout.separator == ";" if mark == "," else not (layout.separator == ";" and whole)
    if seen == {mark} or (is_usual and not seen):
        return mark
    raise ValueError(
        f"line {line}: in {cell!r} the mark could be decimal, or could set off "
        "thousands. Name the decimal mark, with --decimal , or --decimal ."
    )


def _certain_marks(sample: list[Row], layout: Layout) -> set[str]:
    """Return the decimal marks of the numeric cells that can be read in only one way."""
    rows = [row.cells for row in data_rows(sample, layout)]
    allowed = (marks_of(cells[c]) for cells in rows for c in layout.numeric if c < len(cells))
    return {mark for marks in allowed if len(marks) == 1 for mark in marks}
