"""From a text file's bytes to numbered rows of cells."""

import re
import statistics
from collections.abc import Callable, Iterator
from itertools import islice

from mclab._core.text import decode
from mclab.datasets._cells import is_numeric
from mclab.datasets._separators import find_separator, split

LARGEST_FILE = 500 * 10**6
SAMPLE_LINES = 2_000
COMMENT = re.compile(r"\s*(#(?!N/?A|DIV/|[A-Z]+[!?]|\d+[,;\t])|%|//|```|sep=.$)")

Row = tuple[int, list[str]]
Rows = Callable[[], Iterator[Row]]  # it can be read more than once


def too_large(name: str) -> ValueError:
    return ValueError(f"{name} is larger than the limit of {LARGEST_FILE // 10**6} MB.")


def text_rows(
    content: bytes, encoding: str | None, separator: str | None, decimal: str | None, skip: int
) -> tuple[Rows, str]:
    """The rows, and the separator that made them."""
    text = decode(content, "it", encoding).rstrip("\x1a")

    def lines() -> Iterator[tuple[int, str]]:
        for number, line in islice(enumerate(_lines(text), start=1), skip, None):
            if line.strip() and (line[0].isdigit() or not COMMENT.match(line)):
                yield number, line

    if separator is None:
        separator = find_separator(list(islice(lines(), SAMPLE_LINES)), decimal)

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


def usual_width(rows: list[Row]) -> int:
    return statistics.mode(len(cells) for _, cells in reversed(rows) if any(map(is_numeric, cells)))
