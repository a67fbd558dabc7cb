"""Reading a block (many lines of text) at once with NumPy, where that gives the same values."""

import re
from contextlib import suppress
from itertools import filterfalse
from typing import Any

import numpy as np

from mclab._core.types import Array
from mclab.datasets._cells import MISSING, is_missing, value_of
from mclab.datasets._layout import Layout
from mclab.datasets._rows import Row, row_of, split
from mclab.datasets._tally import PASSED_OVER, Tally, kind_of

MISSING_SPELLINGS = {spell(gap) for gap in MISSING for spell in (str.lower, str.upper, str.title)}
DELIMITERS = {" ": None, "": "\x1f"}  # to NumPy: any spaces, and a character that no number has
ODD_SPACES = set(filter(str.isspace, map(chr, range(0x3001)))) - set(" \t\n")


def add_block(tally: Tally, block: str, line: int) -> bool:
    """Add the values in `block` to `tally`, or return False if NumPy cannot read them."""
    layout = tally.layout
    if line <= max(layout.units, default=0) or _numpy_splits_differently(block, layout.separator):
        return False
    if not any(mark[0] in block and mark in block for mark in ("#", "%", "//", "```", "=")):
        with suppress(ValueError):
            numbers = _column(_with_points(block, tally.decimal, layout).split("\n"), layout, float)
            tally.values.frombytes(_require_finite(numbers).tobytes())
            return True
    lines = block.split("\n")
    empty = lines.count("")
    first_empty = Row(line + (lines.index("") if empty else 0), [], "", is_marked=False)
    odd = [(kind_of(row, layout), row) for row in _blank_or_comment_like_rows(block, line, layout)]
    for kind, row in odd:
        if kind in PASSED_OVER:
            lines[row.line - line] = ""
    lines = list(filter(None, lines))
    try:
        is_bare = not layout.separator and '"' not in block
        cells = lines if is_bare else _column(lines, layout, object).tolist()
        numbers = _parse_numbers(cells, tally.decimal)
    except ValueError:
        return False
    tally.values.frombytes(numbers.tobytes())
    tally.missing += len(cells) - numbers.size
    tally.count("blank", first_empty, empty)
    for kind, row in odd:
        tally.count(kind, row)
    return True


def _numpy_splits_differently(block: str, separator: str) -> bool:
    """Whether NumPy would cut these lines into other cells than `split` does."""
    if separator == " ":
        has_comment = "#" in block and re.search(r"\S[ \t]+#\s", block)
        return bool(has_comment or any(space in block for space in ODD_SPACES))
    if not separator:  # NumPy would read "1"2 as 12
        return '"' in block and bool(re.search(r'(?m)^(?!"[^"\n]*"$)[^"\n]*"', block))
    return '"' in block and ' "' in block and bool(re.search(f'(?m)(^|[{separator}\n]) +"', block))


def _with_points(block: str, decimal: str, layout: Layout) -> str:
    """Turn decimal commas into points, and spoil other points, so that `1.234` is refused."""
    block = block if decimal == "." else block.replace(".", "?")
    return block.replace(",", ".") if decimal == "," and layout.separator != "," else block


def _column(lines: list[str], layout: Layout, kind: type) -> Any:
    """Return the wanted cell of each line, or raise ValueError if the lines are not all rows."""
    if not lines or not lines[0].strip():
        raise ValueError("NumPy would pass over a blank line.")
    width = max(layout.width, len(split(lines[0], layout.separator)))
    fields = [(f"{c}", kind if c == layout.index else "U1") for c in range(width)]
    table = np.loadtxt(
        [*lines, lines[0]],  # a quotation left open on the last line swallows this extra one
        dtype=fields,
        delimiter=DELIMITERS.get(layout.separator, layout.separator),
        comments=None,
        quotechar='"',
    )
    beyond = (table[f"{c}"] != "" for c in range(layout.width, width))
    if table.size != len(lines) + 1 or any(map(np.any, beyond)):
        raise ValueError("The lines are not the table's rows.")
    return table[f"{layout.index}"][:-1]


def _blank_or_comment_like_rows(block: str, line: int, layout: Layout) -> list[Row]:
    """Return the rows that have only empty cells, or that start with a comment sign."""
    numbered = "" if 0 in layout.numeric else r"(?!\d+[,;\t|])"
    marked = rf"[^\S\n]*+(?:#{numbered}|%|//|```|sep=).*"
    blank = rf'(?:[^\S\n]|["{layout.separator}])++(?=\n)'
    rows, start, block = [], 0, f"\n{block}\n"
    for found in re.finditer(rf"\n(?![0-9\n])({marked}|{blank})", block):
        line += block.count("\n", start, found.start())
        start = found.start()
        rows.append(row_of(line, split(found[1], layout.separator), found[1]))
    return rows


def _parse_numbers(cells: list[str], decimal: str) -> Array:
    """Return the numbers in the cells that are not missing, or raise ValueError."""
    cells = list(filterfalse(MISSING_SPELLINGS.__contains__, cells))
    joined = "\n".join(cells)
    # Python's `float` takes more than we do, such as `1_000`.
    if not joined.encode().translate(None, f"0123456789eE+- \n{decimal}".encode()):
        with suppress(ValueError):
            plain = joined.replace(",", ".").split("\n") if decimal == "," else cells
            return _require_finite(np.fromiter(map(float, plain), float, len(cells)))
    present = filterfalse(is_missing, map(str.strip, cells))
    return _require_finite(np.array([value_of(cell, decimal) for cell in present], dtype=float))


def _require_finite(numbers: Array) -> Array:
    if not np.isfinite(numbers).all():
        raise ValueError("A cell is not a finite number.")
    return numbers
