"""Which rows of a table are data, and which column is wanted."""

import re
import unicodedata
from dataclasses import dataclass

from mclab.datasets._cells import is_missing, is_numeric
from mclab.datasets._rows import Row, usual_width

MISTYPED = re.compile(r"[<>~+−-]?[.,]?\d\S*|[-–?]")
UNIT = re.compile(r"-?|\(.*\)|\[.*\]")


@dataclass(frozen=True)
class Layout:
    first_line: int
    width: int
    names: list[str]  # empty where there is no header
    numeric: list[int]
    only_counts_rows: bool  # the one numeric column is 1, 2, 3, …, beside others

    def label(self, index: int) -> str:
        return self.names[index] or f"column {index + 1}"

    def index_of(self, column: str | int | None) -> int:
        listed = ", ".join(
            f"{i + 1} ({self.names[i]})" if self.names[i] else f"{i + 1}" for i in self.numeric
        )
        if column is None:
            if len(self.numeric) > 1:
                raise ValueError(
                    f"several columns hold numbers. Choose one with --column: {listed}"
                )
            if self.only_counts_rows:
                raise ValueError(
                    f"only column {listed} holds plain numbers, and it seems to count the rows. "
                    "Name the column that you want with --column."
                )
            return self.numeric[0]
        named = [i for i, name in enumerate(self.names) if name == column] or [
            i for i, name in enumerate(self.names) if _folded(name) == _folded(str(column))
        ]
        if len(named) > 1 and isinstance(column, str):
            raise ValueError(f"several columns are called {column!r}. Give a number: {listed}")
        if named and isinstance(column, str):
            return named[0]
        if str(column).isdecimal() and 1 <= int(column) <= self.width:
            return int(column) - 1
        raise ValueError(f"there is no column {column!r}. Those with numbers are: {listed}")


def _folded(name: str) -> str:
    letters = unicodedata.normalize("NFKD", " ".join(name.casefold().split()))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def find_layout(sample: list[Row], header: bool, separator: str) -> Layout:
    """With `header`, the first row names the columns, even if its cells are numbers."""
    if not any(any(map(is_numeric, cells)) for _, cells in sample[header:]):
        seen = f" Line {sample[-1][0]} is {' '.join(sample[-1][1])[:60]!r}." if sample else ""
        raise ValueError(f"no column holds plain numbers.{seen}")
    width = usual_width(sample[header:])
    while not any(any(cells[width - 1 :]) for _, cells in sample):
        width -= 1  # a separator ends every line
    rows = [cells + [""] * (width - len(cells)) for _, cells in sample]
    start = next(
        i
        for i, row in enumerate(rows)
        if i >= header and len(sample[i][1]) >= width and any(map(is_numeric, row))
    )
    numeric = [c for c in range(width) if _mostly_numeric([row[c] for row in rows[start:]])]
    numeric = numeric or [c for c in range(width) if is_numeric(rows[start][c])]
    start = 1 if header else _first_data_row(rows, start, numeric)

    names = _names(sample[:start], width, separator, _counts_rows(rows[start:], 0))
    if not any(names) and width > 1 and any(_is_word(rows[start][c]) for c in numeric):
        line = sample[start][0]
        raise ValueError(
            f"line {line} mixes text and numbers. If it is a title, give --skip {line}; "
            "if it names the columns, give --header"
        )
    if any(names) and not names[0] and len(numeric) > 1 and numeric[0] == 0:
        numeric = numeric[1:]  # row names
    alone = len(numeric) == 1 < width and _counts_rows(rows[start:], numeric[0])
    return Layout(sample[start][0], width, names, numeric, alone)


def _first_data_row(rows: list[list[str]], start: int, numeric: list[int]) -> int:
    """`start` is the first full row with a number in it."""
    numbered = ["", *map(str, range(len(rows[start]) - 1))]
    if start + 1 < len(rows) and rows[start] == numbered and rows[start + 1][0]:
        return start + 1  # pandas names its columns by number, above an unnamed index
    if len(rows[start]) > 1 and not (start and all(map(_is_word, rows[start - 1]))):
        # A title may hold a number, and is then followed by the real header.
        for later in range(start + 1, min(start + 4, len(rows) - 1)):
            like_data = sum(all(is_numeric(row[c]) for c in numeric) for row in rows[start:later])
            first, *others = rows[later]
            if like_data < 2 and not is_numeric(first) and all(map(_is_word, others)):
                return later + 1
    while start and _is_data(rows[start - 1], numeric):
        start -= 1
    return start


def _names(above: list[Row], width: int, separator: str, has_counter: bool) -> list[str]:
    if not above:
        return [""] * width
    line, names = above[-1]
    if len(above) > 1 and len(above[-2][1]) == len(names) and all(map(UNIT.fullmatch, names)):
        line, names = above[-2]  # a row of units lies under the header
    if len(names) == width - 1 and has_counter and separator in (" ", "\t"):
        names = ["", *names]  # R's write.table leaves the row names' heading out
    if len(names) >= width and not any(names[width:]):
        return names[:width]
    if width > 1 and len(names) > 1 and (len(names) > width or (all(names) and separator != " ")):
        raise ValueError(
            f"line {line} has {len(names)} cells, and the data have {width}. Check --separator "
            f"and --decimal; if it is a title, give --skip {line}"
        )
    return [""] * width


def _counts_rows(rows: list[list[str]], column: int) -> bool:
    cells = [row[column] for row in rows[:50]]
    return len(cells) > 1 and any(cells == [str(i + k) for i in range(len(cells))] for k in (0, 1))


def _mostly_numeric(cells: list[str]) -> bool:
    present = [cell for cell in cells if not is_missing(cell)]
    return bool(present) and 2 * sum(map(is_numeric, present)) >= len(present)


def _is_word(cell: str) -> bool:
    return not is_missing(cell) and not is_numeric(cell)


def _is_data(row: list[str], numeric: list[int]) -> bool:
    """A first row of NA, or with a mistyped number, is neither a header nor a title."""
    cells = [row[c] for c in numeric]
    return any(cells) and all(is_missing(c) or MISTYPED.fullmatch(c) for c in cells)
