"""Where a table's data start, below any titles. `numeric` lists the columns that hold numbers."""

import re

from mclab.datasets._cells import is_date_or_time, is_error, is_missing, is_numeric, is_word
from mclab.datasets._quantities import has_unit

MISTYPED = re.compile(r"[<>~+−-]?[.,]?\d\S*|[-–?]")
DASHES = re.compile(r"[-–—−=_:+ ]+")
BRACKETED = re.compile(r"\((?![\d.,]+\)).*\)|\[.*\]")  # but (3.5) is an accountant's −3.5
SYMBOL = re.compile(
    r"([kMGcmµμun]?(m|g|s|sec|[lL]|Hz|Pa|[NJWVAB]|mol)[²³23]?|min|h|d|K|°[CF]?|[%€$£])(/\w{1,3})?"
)


def first_data_row(rows: list[list[str]], start: int, numeric: list[int]) -> int:
    """Return the index of the first row of data or units, searching around the row `start`."""
    numbered = ["", *map(str, range(len(rows[start]) - 1))]
    if start + 1 < len(rows) and rows[start] == numbered and rows[start + 1][0]:
        return start + 1  # pandas names its columns by number, above an unnamed index
    first = _start_with_numberless_rows(rows, start, numeric)
    if len(rows[start]) > 1 and not (first and all(map(is_word, rows[first - 1]))):
        # A title may hold a number, and is then followed by the real header.
        for later in range(start + 1, min(start + 4, len(rows) - 1)):
            like_data = sum(all(is_numeric(row[c]) for c in numeric) for row in rows[start:later])
            label, *others = rows[later]
            is_text = not is_numeric(label) and all(map(is_word, others))
            is_named = is_text and any(rows[later][c] for c in numeric)
            if like_data < 2 and is_named and not _is_faulty_data(rows[later], numeric):
                return later + 1
    return first


def are_units(row: list[str], numeric: list[int]) -> bool:
    """Whether the row holds only units: dashes, brackets and symbols such as `kg`.

    In `A,-` the `A` is a label, and not amperes.
    """
    is_name = is_word if any(map(_is_dashes_or_bracketed, row)) else SYMBOL.fullmatch
    return all(
        not cell
        or _is_dashes_or_bracketed(cell)
        or (c in numeric and is_name(cell) and not cell[0].isdigit())
        for c, cell in enumerate(row)
    )


def _start_with_numberless_rows(rows: list[list[str]], start: int, numeric: list[int]) -> int:
    """Return `start`, moved up to include the data rows just above it that hold no number."""
    filled = (
        i
        for i, row in enumerate(rows[:start])
        if all(row[c] for c in numeric) and not DASHES.fullmatch(row[numeric[0]])
    )
    highest = next(filled, start)
    while start:
        row = rows[start - 1]
        is_units = are_units(row, numeric) and any(map(_is_dashes_or_bracketed, row))
        is_gap = all(not row[c] or is_date_or_time(row[c]) for c in numeric)
        if not (_is_faulty_data(row, numeric) or (highest < start - 1 and (is_units or is_gap))):
            break
        start -= 1
    return start


def _is_faulty_data(row: list[str], numeric: list[int]) -> bool:
    """Whether the row is data with NA, an error or a mistyped number, and so is no header."""
    cells = [row[c] for c in numeric]
    if len(cells) == 1 and has_unit(cells[0]):
        return True
    return any(cells) and all(is_missing(c) or is_error(c) or MISTYPED.fullmatch(c) for c in cells)


def _is_dashes_or_bracketed(cell: str) -> bool:
    return bool(DASHES.fullmatch(cell) or BRACKETED.fullmatch(cell))
