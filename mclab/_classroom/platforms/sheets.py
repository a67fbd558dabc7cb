"""The numbered rows of a class list, from a CSV file or an xlsx workbook."""

import csv
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

Rows = list[tuple[int, list[str]]]

LARGEST_LIST = 20 * 10**6
MOST_ROWS = 50_000
MOST_COLUMNS = 1_000  # of a workbook


def require_small(path: Path, label: str) -> None:
    """Raise ValueError if the file is too large for a class list; `label` names it."""
    if path.stat().st_size > LARGEST_LIST:
        raise ValueError(_too_large_message(label))


def _too_large_message(label: str) -> str:
    limits = f"{LARGEST_LIST // 10**6} MB and {MOST_ROWS:,} rows"
    return f"{label} is beyond the limit for a class list, which is {limits}."


def text_rows(
    text: str, delimiter: str, label: str, *, most: int | None = None, keep_spaces: bool = False
) -> Rows:
    """Return the rows of a CSV text, each with its line's number, and `most` at most."""
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))  # a cell may hold an essay
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=not keep_spaces)
    try:
        return _non_blank(((reader.line_num, cells) for cells in reader), label, most)
    except csv.Error as error:
        raise ValueError(f"{label} is not a valid CSV file: {error}.") from None


def workbook_rows(content: bytes, label: str) -> dict[str, Rows]:
    """Return the rows of each visible sheet, by its title."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            is_small = sum(each.file_size for each in archive.infolist()) <= 5 * LARGEST_LIST
        if is_small:
            with warnings.catch_warnings(action="ignore"):
                book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
                pages = [page for page in book.worksheets if page.sheet_state == "visible"]
                tables = {page.title: _cell_texts_by_row(page) for page in pages}
    except Exception:  # a damaged workbook fails in many ways
        raise ValueError(
            f"{label} is a spreadsheet that cannot be read: save it as .xlsx or CSV."
        ) from None
    if not is_small:
        raise ValueError(_too_large_message(label))
    return {title: _non_blank(enumerate(rows, start=1), label) for title, rows in tables.items()}


def _cell_texts_by_row(page: Any) -> list[list[str]]:
    page.reset_dimensions()  # some programs store a wrong size
    table = []
    for row in page.iter_rows():
        cells = [_as_shown(cell) for cell in row[:MOST_COLUMNS]]
        while cells and not cells[-1]:
            cells.pop()
        table.append(cells)
    return table


def _as_shown(cell: Any) -> str:
    """Return a cell as Excel shows it, with the leading zeros that only its format holds."""
    value = cell.value
    if isinstance(value, int | float) and float(value).is_integer() and abs(value) < 10**15:
        zeros = re.fullmatch(r"0+", cell.number_format or "")
        return str(int(value)).zfill(len(zeros[0]) if zeros else 0)
    if isinstance(value, int | float) and abs(value) >= 10**15:  # Excel has dropped its last digits
        return f"{value:.5E}"
    return "" if value is None else " ".join(str(value).split())


def _non_blank(rows: Iterable[tuple[int, list[str]]], label: str, most: int | None = None) -> Rows:
    """Drop the blank rows and the comments."""
    filled = ((n, cells) for n, cells in rows if "".join(cells).strip() and cells[0][:2] != "# ")
    kept = list(itertools.islice(filled, most or MOST_ROWS + 1))
    if len(kept) > MOST_ROWS:
        raise ValueError(_too_large_message(label))
    return kept
