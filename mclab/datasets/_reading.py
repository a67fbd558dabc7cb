"""One column of numbers, from a file as people save it."""

import math
import os
import re
from array import array
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, BinaryIO

import numpy as np

from mclab._core import arguments
from mclab._core.display import Displayed
from mclab._core.types import Array
from mclab.datasets import _cells, _rows
from mclab.datasets._layout import Layout, find_layout
from mclab.datasets._separators import SEPARATORS
from mclab.datasets._workbook import sheet_rows

SUMMARY_ROW = re.compile(
    r"((grand )?total(s| g[ée]n[ée]ral)?|sum|somme|mean|average|moyenne)[: ]*", re.IGNORECASE
)


@dataclass(frozen=True, repr=False, eq=False)
class Column(Displayed):
    """The `values` of a column, its `name`, and how many of its cells were `missing`.

    It can be given wherever an array is expected.
    """

    values: Array
    name: str
    missing: int

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __len__(self) -> int:
        return self.values.size

    def _headline(self) -> str:
        left_out = f"; {self.missing:,} empty or NA, left out" * bool(self.missing)
        span = f"from {self.values.min():.7g} to {self.values.max():.7g}"
        return f"{self.name}: {self.values.size:,} values {span}{left_out}"


def read(
    source: str | os.PathLike[str] | bytes | memoryview | BinaryIO,
    *,
    column: str | int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header: bool = False,
    skip: int = 0,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Column:
    """Read a column of numbers from a text file or an xlsx workbook of up to 500 MB.

    The layout is worked out from the file. Where it is ambiguous, the error names the option that
    settles it, as the `mclab interval` command spells it. See docs/your-data.md.

    Parameters
    ----------
    source : path, bytes or binary file
    column : str or int, optional
        Its name, in any case, or its number from 1.
    separator : {",", ";", "|", "tab", "space", "none"}, optional
    decimal : {".", ","}, optional
    header : bool
        Take the first row as the columns' names, even if they are numbers.
    skip : int
        The number of lines to pass over first.
    sheet, encoding : str, optional

    Examples
    --------
    >>> read("essai;durée\\n1;3,5\\n2;NA\\n3;1 204,25\\n".encode("cp1252"), column="Durée")
    durée: 2 values from 3.5 to 1204.25; 1 empty or NA, left out
    """
    if separator is not None:
        separator = SEPARATORS[arguments.one_of("separator", separator, SEPARATORS)]
    if decimal is not None:
        arguments.one_of("decimal", decimal, _cells.PATTERNS)
    if not isinstance(header, bool):
        raise TypeError(f"header must be True or False, not {arguments.shown(header)}.")
    for option, value in (("sheet", sheet), ("encoding", encoding)):
        if not isinstance(value, str | None):
            raise TypeError(f"{option} must be a name, not {arguments.shown(value)}.")
    skip, (content, name) = arguments.whole("skip", skip, minimum=0), _content(source)
    try:
        if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            rows, separator = sheet_rows(content, sheet, skip), "\t"
        else:
            rows, separator = _rows.text_rows(content, encoding, separator, decimal, skip)
        sample = list(islice(rows(), _rows.SAMPLE_LINES))
        if len(sample) == 1 and column is None and not header:  # all the values on one line
            [(line, cells)] = sample
            sample = [(line, [cell]) for cell in (cells if cells[-1] else cells[:-1])]
            rows = sample.__iter__
        layout = find_layout(sample, header, separator)
        index = layout.index_of(column)
        decimal = decimal or _find_decimal(
            _column(rows(), layout, index, separator), separator, _marks_seen(sample, layout)
        )
        return _parsed(_column(rows(), layout, index, separator), layout.label(index), decimal)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def _content(source: Any) -> tuple[bytes, str]:
    if isinstance(source, str | os.PathLike):
        if os.path.getsize(source) > _rows.LARGEST_FILE:
            raise _rows.too_large(os.fspath(source))
        with open(source, "rb") as file:
            return _content(file)[0], os.fspath(source)
    content = source.read(_rows.LARGEST_FILE + 1) if hasattr(source, "read") else source
    if not isinstance(content, bytes | bytearray | memoryview):
        raise TypeError(
            f"source must be a path, bytes or a binary file, not {arguments.shown(source)}."
        )
    if len(content) > _rows.LARGEST_FILE:
        raise _rows.too_large("The input")
    return bytes(content), "The input"


def _column(
    rows: Iterator[_rows.Row], layout: Layout, index: int, separator: str
) -> Iterator[tuple[int, str]]:
    width, needed = layout.width, max(layout.numeric) + 1
    last: deque[_rows.Row] = deque(maxlen=6)
    for row in rows:
        line, cells = row
        if line < layout.first_line or not any(cells):
            continue
        # If a cell was left out, and not merely left empty, those after it have moved.
        if len(cells) != width and (
            any(cells[width:]) or separator == " " or 0 < index < len(cells) < needed
        ):
            raise ValueError(f"line {line} has {len(cells)} cells, where the others have {width}.")
        last.append(row)
        yield line, cells[index] if index < len(cells) else ""
    labels = {line: next(filter(None, cells)) for line, cells in last}
    for line, label in labels.items():
        if width > 1 and SUMMARY_ROW.fullmatch(label) and list(labels.values()).count(label) == 1:
            raise ValueError(
                f"line {line} looks like a summary ({label!r}), not a value: delete it."
            )


def _marks_seen(sample: list[_rows.Row], layout: Layout) -> set[str]:
    """The decimal marks that some cell of any numeric column demands."""
    rows = [cells for line, cells in sample if line >= layout.first_line]
    allowed = (
        _cells.marks_of(cells[c]) for cells in rows for c in layout.numeric if c < len(cells)
    )
    return {mark for marks in allowed if len(marks) == 1 for mark in marks}


def _find_decimal(cells: Iterator[tuple[int, str]], separator: str, seen: set[str]) -> str:
    """The first cell that allows only one mark decides. `3.142` is common, and `3,142` is not."""
    doubtful, whole = None, False
    for line, cell in cells:
        if "," in cell or "." in cell:
            if len(marks := _cells.marks_of(cell)) == 1:
                return marks.pop()
            doubtful = doubtful or (marks and (line, cell))
        whole = whole or cell.isdigit()
    if not doubtful:
        return "."
    mark = "," if "," in doubtful[1] else "."
    # A decimal comma is why a file has semicolons.
    is_usual = separator == ";" if mark == "," else not (separator == ";" and whole)
    if seen == {mark} or (is_usual and not seen):
        return mark
    raise ValueError(
        f"line {doubtful[0]}: in {doubtful[1]!r} the mark could be decimal, or could set off "
        "thousands. Name the decimal mark, with --decimal , or --decimal ."
    )


def _parsed(cells: Iterator[tuple[int, str]], name: str, decimal: str) -> Column:
    values, missing = array("d"), 0
    is_number, spelling = _cells.PATTERNS[decimal].fullmatch, _cells.SPELLINGS[decimal]
    for line, cell in cells:
        if is_number(cell) and math.isfinite(value := float(cell.translate(spelling))):
            values.append(value)
        elif _cells.is_missing(cell):
            missing += 1
        else:
            raise ValueError(f"line {line}: {arguments.shown(cell)} {_fault(cell, decimal)}")
    if not values:
        raise ValueError(f"{name} holds no number.")
    return Column(np.frombuffer(values), name, missing)


def _fault(cell: str, decimal: str) -> str:
    if _cells.NOT_FINITE.fullmatch(cell) or decimal in _cells.marks_of(cell):
        return "is not a finite number. If it stands for a missing value, write NA."
    if _cells.marks_of(cell):
        return f"does not have the decimal mark {decimal!r}, as the other values do."
    return "is not a number."
