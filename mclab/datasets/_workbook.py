"""From an xlsx workbook to a sheet of numbered rows."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree

from mclab.datasets._cells import UNSAVED, is_numeric
from mclab.datasets._comments import SHEET, without_comments
from mclab.datasets._rows import Row, row_of, sample_of
from mclab.datasets._source import refuse_if_too_large
from mclab.datasets._tally import Tally

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
FORMULA_OR_HIDDEN = re.compile(rb"[<:]f[ >/]|hidden=.(1|true)")
# The parts of a number format. Only quoted text and the currency in [$€-40C] are kept.
NOT_UNIT = re.compile(
    r'"([^"]*)"|\[\$([^]-]*)[^]]*]|\[.*?]|[_*].|(?i:general|e[+-])|[\d#?.,/@+\\\s]'
)


@dataclass(frozen=True)
class Sheet:
    """A table that is already split into rows and cells, with the same methods as `TextFile`."""

    all_rows: list[Row]
    hidden: set[int] = field(default_factory=set)
    separator: str = SHEET

    @property
    def sample(self) -> list[Row]:
        return sample_of(self.all_rows)

    def rows_from(self, line: int) -> Iterator[Row]:
        return (row for row in self.all_rows if row.line >= line)

    def add_to(self, tally: Tally) -> None:
        for row in self.rows_from(tally.layout.first_line):
            before = len(tally.values) + tally.missing
            tally.add(row)
            if row.line in self.hidden and len(tally.values) + tally.missing > before:
                tally.count("hidden", row)


def find_sheet(content: bytes, title: str | None, skip: int) -> Sheet:
    """Return the workbook's sheet of this title, or else the only one that holds numbers."""
    import openpyxl

    with _errors_as_unreadable_workbook(), zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(entry.file_size for entry in archive.infolist())
    refuse_if_too_large("unpacked, it", size)
    with _errors_as_unreadable_workbook():
        workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheets = {
            worksheet.title: _read_worksheet(worksheet, skip)
            for worksheet in workbook.worksheets
            if title is None or worksheet.title.casefold() == title.casefold()
        }
    if title is None:
        longest = max(sheets.values(), key=lambda sheet: len(sheet.all_rows), default=Sheet([]))
        sheets = {name: sheet for name, sheet in sheets.items() if _has_numbers(sheet)}
        if not sheets:
            return longest
    if len(sheets) != 1:
        titles = ", ".join(map(repr, sheets or workbook.sheetnames))
        raise ValueError(f"choose a sheet with --sheet: {titles}")
    return next(iter(sheets.values()))


@contextmanager
def _errors_as_unreadable_workbook() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Exception:  # a damaged workbook fails in many ways
        raise ValueError("it is not a readable .xlsx workbook: save it as xlsx or CSV.") from None


def _has_numbers(sheet: Sheet) -> bool:
    return any(any(map(is_numeric, row.cells)) for row in without_comments(sheet.all_rows))


def _read_worksheet(worksheet: Any, skip: int) -> Sheet:
    worksheet.reset_dimensions()  # some programs store a wrong size
    table, units = [], []
    for cells in worksheet.iter_rows():
        table.append([_cell_value_as_text(cell.value) for cell in cells])
        units.append(tuple(map(_unit_of, cells)))
    hidden, unsaved = _hidden_rows_and_empty_formulas(worksheet)
    for line, column in unsaved:
        table[line - 1][column - 1] = UNSAVED
    while table and not any(table[-1]):
        table.pop()
    width = max((len(cells) for cells in table[skip:] if any(cells)), default=0)
    rows = [
        row_of(line, (cells + [""] * width)[:width], "\t".join(cells).replace("\n", " "))
        for line, cells in enumerate(table[skip:], start=skip + 1)
    ]
    return Sheet([row._replace(units=units[row.line - 1]) for row in rows], hidden)


def _hidden_rows_and_empty_formulas(worksheet: Any) -> tuple[set[int], list[tuple[int, int]]]:
    """Find both in the sheet's XML, since openpyxl's read-only mode reports neither."""
    import openpyxl

    with worksheet._get_source() as source:
        xml = source.read()
    if not FORMULA_OR_HIDDEN.search(xml):
        return set(), []
    hidden, saved, line = set(), {}, 0
    for _, row in ElementTree.iterparse(io.BytesIO(xml)):
        if not row.tag.endswith("}row"):
            continue
        line, column = int(float(row.get("r", line + 1))), 0
        if row.get("hidden") in ("1", "true"):
            hidden.add(line)
        for cell in row.iterfind("{*}c"):
            place = cell.get("r")
            column = openpyxl.utils.coordinate_to_tuple(place)[1] if place else column + 1
            value = cell.findtext("{*}v")
            is_text = cell.get("t") == "inlineStr" or (cell.get("t") == "str" and value is not None)
            if cell.find("{*}f") is not None:
                saved[line, column] = "text" if is_text else value
        row.clear()
    # XlsxWriter saves 0 for every formula, and asks the spreadsheet to work them out on opening.
    if set(saved.values()) == {"0"} and _is_recalculated_on_opening(worksheet.parent):
        return hidden, list(saved)
    return hidden, [place for place, value in saved.items() if not value]


def _is_recalculated_on_opening(workbook: Any) -> bool:
    names = [name for name in workbook._archive.namelist() if name.endswith("workbook.xml")]
    return any(b'fullCalcOnLoad="1"' in workbook._archive.read(name) for name in names)


def _unit_of(cell: Any) -> str:
    """The text that the cell's number format shows beside a positive number."""
    try:
        positive = (cell.number_format or "").split(";")[0]
    except IndexError:  # the cell names a style that the workbook does not have
        return ""
    return NOT_UNIT.sub(lambda found: found[1] or found[2] or "", positive).strip()


def _cell_value_as_text(value: object) -> str:
    # A stored number gets an exponent, so that its point cannot be taken for a thousands mark.
    if isinstance(value, float):
        return f"{value:.17e}"
    return "" if value is None else str(value).strip()
