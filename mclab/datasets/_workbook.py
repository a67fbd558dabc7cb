"""From an xlsx workbook to numbered rows of cells."""

import io
import warnings
import zipfile
from typing import Any

from mclab.datasets import _rows
from mclab.datasets._cells import is_numeric
from mclab.datasets._rows import COMMENT, Row, Rows, too_large


def sheet_rows(content: bytes, sheet: str | None, skip: int) -> Rows:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(entry.file_size for entry in archive.infolist())
        with warnings.catch_warnings(action="ignore"):
            book = (
                None
                if size > _rows.LARGEST_FILE
                else openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            )
            tables = {page.title: _cells_of(page, skip) for page in book.worksheets} if book else {}
    except Exception:  # a damaged workbook fails in many ways
        raise ValueError("it is not a readable .xlsx workbook: save it as xlsx or CSV.") from None
    if book is None:
        raise too_large("unpacked, it")
    if sheet is None:
        titles = [
            title
            for title, rows in tables.items()
            if any(any(map(is_numeric, cells)) for _, cells in rows)
        ]
    else:
        titles = [title for title in tables if title.casefold() == sheet.casefold()]
    if len(titles) > 1 or (sheet and not titles):
        raise ValueError(f"choose a sheet with --sheet: {', '.join(map(repr, titles or tables))}")
    return lambda: iter(tables[titles[0]] if titles else [])


def _cells_of(page: Any, skip: int) -> list[Row]:
    page.reset_dimensions()  # some programs store a wrong size
    rows = [(number, list(map(_as_text, row))) for number, row in enumerate(page.values, start=1)]
    rows = [
        (number, cells)
        for number, cells in rows[skip:]
        if any(cells) and not COMMENT.match(cells[0])
    ]
    width = max((len(cells) for _, cells in rows), default=0)
    return [(number, cells + [""] * (width - len(cells))) for number, cells in rows]


def _as_text(value: object) -> str:
    # A stored number gets an exponent, so that its point cannot be taken for a thousands mark.
    if isinstance(value, float):
        return f"{value:.17e}"
    return "" if value is None else str(value).strip()
