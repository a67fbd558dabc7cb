"""Which rows of a table are data, and which column is wanted."""

import re
import unicodedata
from dataclasses import dataclass

from mclab.datasets._cells import is_missing, is_numeric
from mclab.datasets._rows import Row, usual_width


@dataclass(frozen=True)
class Layout:
    first_line: int
    width: int
    names: list[str]  # empty where there is no header
    numeric: list[int]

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


def find_layout(sample: list[Row], header: bool) -> Layout:
    """With `header`, the first row names the columns, even if its cells are numbers."""
    if not any(any(map(is_numeric, cells)) for _, cells in sample[header:]):
        seen = f" Line {sample[-1][0]} is {' '.join(sample[-1][1])[:60]!r}." if sample else ""
        raise ValueError(f"no column holds plain numbers.{seen}")
    width = usual_width(sample[header:])
    rows = [cells + [""] * (width - len(cells)) for _, cells in sample]
    start = next(
        i
        for i, row in enumerate(rows)
        if i >= header and len(sample[i][1]) >= width and any(map(is_numeric, row))
    )
    numeric = [c for c in range(width) if _mostly_numeric([row[c] for row in rows[start:]])]
    numeric = numeric or [c for c in range(width) if is_numeric(rows[start][c])]
    # A title may hold a number, and is then followed by the real header.
    for later in range(start + 1, min(start + 20, len(rows) - 1)):
        is_title = all(
            is_missing(row[c]) for row in rows[start:later] for c in numeric[1:]
        ) or not is_numeric(rows[start][0])
        if (
            width > 1
            and not header
            and later - start <= 3
            and is_title
            and all(_is_word(cell) for cell in rows[later][1:])
        ):
            start = later + 1
            break

    counted = [row[0] for row in rows[start:][:50]]
    if width > 1 and not counted[0] and counted[1:] == list(map(str, range(len(counted) - 1))):
        start += 1  # pandas names its columns by number, above an unnamed index
    else:
        while start > header and _is_data(rows[start - 1], numeric):
            start -= 1
    names = list(sample[0 if header else start - 1][1]) if start else []
    if header:
        start = 1
    if len(names) == width - 1 > 0 and counted[:2] == ["1", "2"]:
        names.insert(0, "")  # R's write.table leaves the row names' heading out
    if len(names) < width or any(names[width:]):
        if len(names) > width > 1 or (len(names) > 1 and all(names) and width == 2 * len(names)):
            raise ValueError(
                f"line {sample[start - 1][0]} has {len(names)} cells, and the data have {width}. "
                "Check --separator and --decimal; if it is a title, give --skip "
                f"{sample[start - 1][0]}"
            )
        names = []
    if names and not names[0] and len(numeric) > 1 and numeric[0] == 0:
        numeric = numeric[1:]  # row names
    return Layout(sample[start][0], width, names[:width] or [""] * width, numeric)


def _mostly_numeric(cells: list[str]) -> bool:
    present = [cell for cell in cells if not is_missing(cell)]
    return bool(present) and 2 * sum(map(is_numeric, present)) >= len(present)


def _is_word(cell: str) -> bool:
    return not is_missing(cell) and not is_numeric(cell)


def _is_data(row: list[str], numeric: list[int]) -> bool:
    """A first row of NA, or with a mistyped number, is neither a header nor a title."""
    cells = [row[c] for c in numeric]
    return any(cells) and all(is_missing(c) or re.fullmatch(r"[+−-]?[.,]?\d\S*", c) for c in cells)
