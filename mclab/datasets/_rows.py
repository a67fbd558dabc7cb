"""From text to numbered rows of cells."""

import csv
import re
import statistics
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from mclab.datasets._cells import is_error, is_missing, is_numeric

SAMPLE_ROWS = 2_000
MARK = re.compile(r"\s*(?:#|%|//|```|sep=.$)")
WORD = re.compile(r'"((?:[^"]|"")*)"(?![^ \t])|([^ \t]+)')


class Row(NamedTuple):
    """One row of a table, with the number of the line that it starts on."""

    line: int
    cells: list[str]
    text: str  # as typed: several lines, if a quoted cell spans them
    is_marked: bool  # it starts as a comment does
    units: tuple[str, ...] = ()  # that a sheet's number formats show, by cell

    @property
    def next_line(self) -> int:
        return self.line + self.text.count("\n") + 1


def row_of(line: int, cells: list[str], text: str) -> Row:
    """Make a Row, with `is_marked` set if it starts like a comment. `#N/A` is not a comment."""
    first = next(filter(None, cells), "") if MARK.match(text) else ""
    return Row(line, cells, text, not (is_missing(first) or is_error(first)))


def rows_of(text: str, separator: str, start: int = 0, line: int = 1) -> Iterator[Row]:
    """Yield every row, blank ones too, from the character `start`, which is on `line`."""
    while start < len(text):
        typed = next(_lines_from(text, start))
        if '"' in typed:
            typed = _whole_record(typed, _lines_from(text, start + len(typed) + 1), separator)
        row = row_of(line, split(typed, separator), typed)
        yield row
        start, line = start + len(typed) + 1, row.next_line


def split(typed: str, separator: str) -> list[str]:
    """Cut a row's text into cells. The separator "" stands for a single column."""
    if separator in ("", " ") and "#" in typed:
        typed = re.sub(r"(?<=\S)\s+#\s.*", "", typed)  # a comment after the values
    if separator == " ":
        return [quoted or bare for quoted, bare in WORD.findall(typed)]
    if not separator:
        return [typed.strip().removeprefix('"').removesuffix('"').strip()]
    if '"' not in typed:
        return [cell.strip() for cell in typed.split(separator)]
    try:
        cells = next(csv.reader([typed], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return [typed]
    return [cell.strip() for cell in cells]


def sample_of(rows: Iterable[Row]) -> list[Row]:
    """Return the first rows that are not blank, from which the table's layout is guessed."""
    sample, unmarked = [], 0
    for row in rows:
        if any(row.cells):
            sample.append(row)
            unmarked += not row.is_marked
        if unmarked == SAMPLE_ROWS or len(sample) == 10 * SAMPLE_ROWS:  # comments count less
            break
    return sample


def usual_width(rows: list[Row]) -> int:
    """Return the commonest number of cells in the rows that hold a number; 0 if none does."""
    widths = [len(row.cells) for row in reversed(rows) if any(map(is_numeric, row.cells))]
    return statistics.mode(widths or [0])


def offset_of_line(text: str, line: int) -> int:
    start = 0
    for _ in range(min(line - 1, len(text))):
        start = text.find("\n", start) + 1 or len(text)
    return start


def _lines_from(text: str, start: int) -> Iterator[str]:
    while start < len(text):
        end = text.find("\n", start)
        end = len(text) if end < 0 else end
        yield text[start:end]
        start = end + 1


def _whole_record(first: str, following: Iterator[str], separator: str) -> str:
    """Return the line `first`, with the following lines that its quoted cell spans.

    The cell goes on over later lines only if it is properly closed there.
    """
    lines: list[str] = []

    def read_and_keep_lines() -> Iterator[str]:
        for line in chain([first], following):
            lines.append(line)
            yield line

    try:
        source = read_and_keep_lines()
        next(csv.reader(source, delimiter=separator or ",", skipinitialspace=True, strict=True))
    except csv.Error:
        return first
    if len(lines) == 1 or re.match(r"\s*(#|%|//) ", first):
        return first
    ends = [[cell.strip() for cell in line.split(separator or ",")] for line in (first, lines[-1])]
    are_ditto_marks = len(ends[0]) == len(ends[1]) > 1 and all('"' in cells for cells in ends)
    return first if are_ditto_marks else "\n".join(lines)
