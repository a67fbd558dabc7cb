"""From a file's bytes to numbered rows of cells."""

import csv
import io
import re
import statistics
import warnings
import zipfile
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from mclab.datasets._cells import is_missing, is_numeric, marks_of
from mclab.datasets._text import decode

LARGEST_FILE = 500 * 10**6
SAMPLE_LINES = 2_000
SEPARATORS = {
    "tab": "\t",
    "space": " ",
    "none": "",
    "\t": "\t",
    " ": " ",
    ",": ",",
    ";": ";",
    "|": "|",
}
COMMENT = re.compile(r"\s*(#(?!N/?A|DIV/|[A-Z]+[!?]|\d+[,;\t])|%|//|```|sep=.$)")
WORD = re.compile(r'"[^"]*"|[^ \t]+')

Row = tuple[int, list[str]]
Rows = Callable[[], Iterator[Row]]  # it can be read more than once


def too_large(name: str) -> ValueError:
    return ValueError(f"{name} is larger than the limit of {LARGEST_FILE // 10**6} MB.")


def text_rows(
    content: bytes,
    name: str,
    encoding: str | None,
    separator: str | None,
    decimal: str | None,
    skip: int,
) -> tuple[Rows, str]:
    """The rows, and the separator that made them."""
    text = decode(content, name, encoding).rstrip("\x1a")

    def lines() -> Iterator[tuple[int, str]]:
        for number, line in islice(enumerate(_lines(text), start=1), skip, None):
            if line.strip() and (line[0].isdigit() or not COMMENT.match(line)):
                yield number, line

    if separator is None:
        separator = _find_separator(list(islice(lines(), SAMPLE_LINES)), decimal)

    def rows() -> Iterator[Row]:
        return ((number, split(line, separator)) for number, line in lines())

    return rows, separator


def _lines(text: str) -> Iterator[str]:
    """A piece at a time, since a list of every line would take many times the file's size."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + 2**20)
        end = len(text) if end < 0 else end
        yield from text[start:end].split("\n")
        start = end + 1


def split(line: str, separator: str) -> list[str]:
    if separator in ("", " ") and "#" in line:
        line = re.sub(r"\s+#\s.*", "", line)
    if separator == " ":
        return [word.strip('"') for word in WORD.findall(line)]
    if not separator:
        return [line.strip().strip('"').strip()]
    if '"' not in line:
        return [cell.strip() for cell in line.split(separator)]
    try:
        return [
            cell.strip()
            for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        ]
    except csv.Error:
        return [line]


def _find_separator(numbered: list[tuple[int, str]], decimal: str | None) -> str:
    lines = [line for _, line in numbered]
    data = [line for line in lines[len(lines) // 2 :] if re.search(r"\d", line)]
    for mark in "\t;|":
        inner = [line.strip() if mark == "\t" and line[0] != "\t" else line for line in data]
        if sum(len(split(line, mark)) > 1 for line in inner) > len(data) / 2 or (
            mark == "\t" and data and all(mark in line for line in lines[-len(data) :])
        ):
            return mark
    alone = [is_numeric(split(line, "")[0]) for line in lines]
    first = alone.index(True) if any(alone) else len(lines)
    body = [line for line in lines[first:] if not is_missing(split(line, "")[0])]
    # `3,5` reads as one number, but a line like `2,NA` beside it shows the comma to be a separator.
    split_only = any(
        _has(line, ",") and not is_number and (place > first or line[0].isdigit())
        for place, (line, is_number) in enumerate(zip(lines, alone, strict=True))
    )
    commas_throughout = all(_has(line, ",") for line in lines[first:])
    if decimal != "," and body and split_only and (commas_throughout or _has(lines[0], ",")):
        return ","
    if body and first and all(map(is_numeric, split(lines[first - 1], " ") or [""])):
        return " "  # several values a line, and fewer on the last
    if body and sum(alone[first:]) >= len(body) / 2 and sum(alone) >= len(data) / 2:
        return _one_column_or_two(
            body, lines[first - 1] if first else None, numbered[first][0], decimal
        )
    spaced = sum(all(map(is_numeric, split(line, " ")[1:])) and _has(line, " ") for line in data)
    commas = sum(_has(line, ",") for line in data)
    comma_and_space = any(re.search(r",\s|\s,", line) for line in data)
    if decimal != "," and commas > len(data) / 2 and (comma_and_space or spaced <= len(data) / 2):
        return ","
    return " " if sum(_has(line, " ") for line in data) > len(data) / 2 else ""


def _has(line: str, separator: str) -> bool:
    return len(split(line, separator)) > 1


def _one_column_or_two(body: list[str], above: str | None, number: int, decimal: str | None) -> str:
    """Every line is one number. But `3,5` could be two, and so could `1 234`."""
    for mark, name in ((",", ","), (" ", "space")):
        parts = [split(line, mark) for line in body]
        width = len(parts[0])
        if width == 1 or any(len(cells) != width for cells in parts):
            continue
        if mark == "," and above and len(split(above, mark)) == width and decimal != ",":
            return mark
        padded = any(re.fullmatch(r"0\d.*", cell) for cells in parts for cell in cells[1:])
        grouped = any(" " in line.strip() or "\xa0" in line for line in body) and mark == ","
        named_as_one = above and (mark == "," or not _has(above, mark))
        if padded or grouped or named_as_one or (mark == "," and decimal):
            continue
        marks = sorted(set.intersection(*(set(marks_of(line.strip())) for line in body)))
        decimals = " or ".join(f"--decimal {each}" for each in marks or [","])
        one = decimals if mark == "," else "--separator none"
        raise ValueError(
            f"line {number}: {body[0].strip()!r} could be one number or {width} columns. "
            f"For one number give {one}, and for columns give --separator {name}"
        )
    return ""


def sheet_rows(content: bytes, name: str, sheet: str | None, skip: int) -> Rows:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(entry.file_size for entry in archive.infolist())
        with warnings.catch_warnings(action="ignore"):
            book = (
                None
                if size > LARGEST_FILE
                else openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            )
            tables = {page.title: _cells_of(page, skip) for page in book.worksheets} if book else {}
    except Exception:  # a damaged workbook fails in many ways
        raise ValueError(
            f"{name} is not a readable .xlsx workbook: save it as xlsx or CSV."
        ) from None
    if book is None:
        raise too_large(f"{name}, unpacked,")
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


def usual_width(rows: list[Row]) -> int:
    return statistics.mode(len(cells) for _, cells in reversed(rows) if any(map(is_numeric, cells)))
