"""Whether a marked row (one that starts with `#`, `%` or `//`) is a comment, a header or data."""

import re

from mclab.datasets._cells import is_numeric, is_word
from mclab.datasets._rows import Row

SHEET = "sheet"  # in place of a separator, for a workbook's rows
NUMBERED = re.compile(r"\s*#\d+[,;\t|]")
PROSE = re.compile(r"\s*(#+|//+)\s(?!\d+[,;\t|])")
QUANTITY = re.compile(r"[#%] (of|de) [^\d:]*")
DIGIT = re.compile(r"\d")


def without_comments(sample: list[Row]) -> list[Row]:
    """Return the rows that are unlikely to be comments, before the table's layout is known."""
    kept = [row for row in sample if not row.is_marked or NUMBERED.match(row.text)]
    after = kept[-1].line if kept else 0
    with_digits = sum(bool(DIGIT.search(row.text)) for row in kept)
    # Every label may start with a mark: even with `# `, if a header has no other rows under it.
    header = kept[-1].cells if kept and not with_digits else []
    labelled = [
        row
        for row in sample
        if row.line > after and len(row.cells) > 1 and DIGIT.search(row.text)
        if len(row.cells[0]) > 1 and (len(row.cells) == len(header) or not PROSE.match(row.text))
    ]
    if with_digits:
        labelled = [row for row in labelled if len(row.cells) == len(kept[-1].cells)]
    return kept + labelled if len(labelled) > with_digits else kept


def is_comment(row: Row, model: Row, width: int, numeric: list[int], separator: str) -> bool:
    """Whether a marked row is a comment: it lacks the shape of `model`, a row of data."""
    if width == 1 or NUMBERED.match(row.text):
        return width == 1
    cells = row.cells
    place, label = next((i, cell) for i, cell in enumerate(cells) if cell)
    if len(cells) < width or any(cells[width:]):
        return True
    is_prose = PROSE.match(row.text) and not PROSE.match(model.text)
    if separator != SHEET and (place in numeric or is_prose):
        return True  # perhaps a row that was commented out
    if separator == " " and not (label.strip("#%/") and (model.is_marked or label[1:].isdigit())):
        return True  # among spaces, any sentence has the shape of a row
    values = [cells[c] for c in numeric if c != place]
    is_gap = bool(values) and " " not in label and not any(map(is_word, values))
    return not (is_gap or any(map(is_numeric, values)))


def is_header(row: Row, width: int, separator: str, *, has_plain: bool, is_forced: bool) -> bool:
    """Whether a marked row above the data is the header.

    `has_plain` says that an unmarked row could be, and `is_forced` that `--header` was given.
    """
    names = row.cells[:width]
    if len(names) < width or any(row.cells[width:]) or not all(map(is_word, names)):
        return False
    if QUANTITY.fullmatch(names[0]):
        return True
    if has_plain or row.text.startswith("sep="):
        return False
    if separator == SHEET:
        return True
    is_sentence = ", " in row.text or DIGIT.search(names[0])
    is_prose = PROSE.match(row.text) and not is_forced
    return width > 1 and separator != " " and not (is_sentence or is_prose)
