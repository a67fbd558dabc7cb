"""Reading a text file as a table of rows."""

from collections.abc import Iterator

from mclab.datasets._blocks import add_block
from mclab.datasets._rows import Row, offset_of_line, rows_of, sample_of
from mclab.datasets._separators import find_separator
from mclab.datasets._tally import Tally

BLOCK_SIZE = 2**16  # characters, which stay in the cache
SMALLEST_BLOCK = 2**11
CLOSING_LINES = 100  # read one by one, since a summary would be among them


class TextFile:
    """A text file's separator, a `sample` of its first rows, and the means to read them all."""

    def __init__(self, text: str, separator: str | None, decimal: str | None, skip: int) -> None:
        start = offset_of_line(text, skip + 1)
        if separator is None:
            separator, self.sample = find_separator(text, start, skip + 1, decimal)
        else:
            self.sample = sample_of(rows_of(text, separator, start, skip + 1))
        self.separator, self._text = separator, text
        self._end = len(text)  # of the last line that is not blank
        while self._end and text[self._end - 1] in f" \t\n{separator}":
            self._end -= 1

    def rows_from(self, line: int) -> Iterator[Row]:
        return self._rows_between(offset_of_line(self._text, line), line, self._end)

    def add_to(self, tally: Tally) -> None:
        """Add every row to the tally: many at once where NumPy can read them, else one by one."""
        text, line, size = self._text, tally.layout.first_line, BLOCK_SIZE
        start, closing = offset_of_line(text, line), self._end
        for _ in range(CLOSING_LINES):
            closing = max(text.rfind("\n", 0, closing), 0)
        while start < closing:
            end = text.find("\n", min(start + size, closing))
            block = text[start:end]
            if add_block(tally, block, line):
                start, line = end + 1, line + block.count("\n") + 1
                size = min(2 * size, BLOCK_SIZE)
            elif size > SMALLEST_BLOCK:
                size //= 4  # close in on the awkward line
            else:
                for row in self._rows_between(start, line, end + 1):
                    tally.add(row)
                    start, line = start + len(row.text) + 1, row.next_line
        for row in self._rows_between(start, line, self._end):
            tally.add(row)

    def _rows_between(self, start: int, line: int, end: int) -> Iterator[Row]:
        """Yield the rows that start between the characters `start` and `end`."""
        for row in rows_of(self._text, self.separator, start, line):
            if start >= end:
                return
            yield row
            start += len(row.text) + 1
