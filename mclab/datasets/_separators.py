"""Guessing a text file's column separator: each candidate is scored on the first rows."""

import re
from typing import NamedTuple

from mclab.datasets._cells import is_missing, is_numeric, is_word, marks_of
from mclab.datasets._comments import DIGIT, is_header, without_comments
from mclab.datasets._rows import Row, rows_of, sample_of, split, usual_width

SEPARATORS = {"tab": "\t", "space": " ", "none": ""} | {mark: mark for mark in "\t ,;|"}
RARE_IN_CELLS = ("\t", ";", "|")
QUOTED = re.compile(r'"[^"]*"')
QUOTED_DECIMAL = re.compile(r',[\deE+-]+"')  # only so can a comma be both marks
# These show that a row was split at the wrong places: surely, or unless the header agrees.
COMMA_THEN_SPACE = re.compile(r",(\s|$)")
LEFT_OVER = {",": re.compile(r"[\t;|]"), " ": re.compile(r"[;|]")}
# These only break a tie: a comma by a letter, and spaces that line things up.
UNTIDY = {" ": re.compile(r",\D|[^\d\s],"), ",": re.compile(r'[^,\s]  +[^,\s]|" +[^,\s]')}
MOST_TITLES = 3  # that hold a number


class Score(NamedTuple):
    """How well a separator splits the rows into a table. The fields are compared in order."""

    is_rare_and_splits_most: bool = False
    weight: int = 0  # of the rows that make a table
    is_rare: bool = False
    is_one_column: bool = False
    has_header: bool = False
    is_tidy: bool = False
    share_of_numbers: float = 0


def find_separator(text: str, start: int, line: int, decimal: str | None) -> tuple[str, list[Row]]:
    """Return the separator ("" for a single column), and the first rows split with it."""
    alone = sample_of(rows_of(text, "", start, line))
    lines, typed = without_comments(alone), "\n".join(row.text for row in alone)
    samples, scores = {}, {}
    for mark in (*RARE_IN_CELLS, " ", ","):
        is_present = mark in typed or (mark == " " and "\t" in typed)
        is_decimal = mark == "," and decimal == ","
        if is_present and (not is_decimal or QUOTED_DECIMAL.search(typed)):
            samples[mark] = sample_of(rows_of(text, mark, start, line))
            scores[mark] = _score_separator(without_comments(samples[mark]), mark)
            if scores[mark].is_rare_and_splits_most:
                return mark, samples[mark]
    if not scores:
        return "", alone
    samples[""], scores[""] = alone, _score_separator(lines, "")
    if (" " in scores and _is_wrapped_list(lines)) or ("," in scores and _has_comma_columns(lines)):
        del scores[""]
    best = max(scores, key=scores.__getitem__)
    best = best or _one_column_or_two(lines, _line_above_numbers(alone, lines), decimal)
    return best, samples[best]


def _score_separator(rows: list[Row], separator: str) -> Score:
    width = usual_width(rows) or max((len(row.cells) for row in rows), default=0)
    table = [row for row in rows if _is_table_row(row, separator, width)]
    if not table:
        return Score(is_one_column=not separator)
    middle = table[len(table) // 2].line
    words = [row for row in rows if row.line < middle and all(map(is_word, row.cells))]
    has_header = bool(words) and len(words[-1].cells) == width
    if words and sum(row.line < words[-1].line for row in table) <= MOST_TITLES:
        table = [row for row in table if row.line > words[-1].line]
    if separator == " ":
        table = _rows_not_matching(COMMA_THEN_SPACE, table)
    if separator in LEFT_OVER and not has_header:
        table = _rows_not_matching(LEFT_OVER[separator], table)
    last, is_rare = table[-20:], separator in RARE_IN_CELLS
    cells = [cell for row in last for cell in row.cells]
    return Score(
        is_rare and 2 * _weight(table) > _weight([row for row in rows if DIGIT.search(row.text)]),
        _weight(table),
        is_rare,
        not separator,
        has_header,
        separator not in UNTIDY or _rows_not_matching(UNTIDY[separator], last) == last,
        1 - sum(map(is_word, cells)) / max(len(cells), 1),
    )


def _weight(rows: list[Row]) -> int:
    """Return the sum of the rows' line numbers, so that titles, which come first, count least."""
    return sum(
        sum(range(row.line, row.next_line)) if "\n" in row.text else row.line for row in rows
    )


def _rows_not_matching(pattern: re.Pattern[str], rows: list[Row]) -> list[Row]:
    return [
        row
        for row in rows
        if not (pattern.search(row.text) and pattern.search(QUOTED.sub('""', row.text)))
    ]


def _is_table_row(row: Row, separator: str, width: int) -> bool:
    if separator in RARE_IN_CELLS:  # such a row may leave out its last cells
        is_shaped = len(row.cells) > 1 and width > 1
    else:
        is_shaped = len(row.cells) == width and (width > 1 or not separator)
    return is_shaped and not all(map(is_word, row.cells))


def _index_of_first_number(lines: list[Row]) -> int:
    return next((i for i, row in enumerate(lines) if is_numeric(row.cells[0])), len(lines))


def _is_wrapped_list(lines: list[Row]) -> bool:
    """Whether the lines hold several values each, but for a last line that has only one."""
    first = _index_of_first_number(lines)
    return 0 < first < len(lines) and all(map(is_numeric, split(lines[first - 1].text, " ")))


def _has_comma_columns(lines: list[Row]) -> bool:
    """Whether a line such as `2,NA` shows that the commas, even in `3,5`, separate columns."""
    if not lines or "," not in lines[0].text:
        return False
    others = (split(row.text, ",") for row in lines[1:] if is_word(row.cells[0]))
    return any(len(cells) > 1 and is_numeric(cells[0]) for cells in others)


def _line_above_numbers(sample: list[Row], lines: list[Row]) -> str:
    """Return the line that would be the header. `lines` is `sample` without its comments."""
    first = _index_of_first_number(lines)
    if first:
        return lines[first - 1].text
    above = [row for row in sample if lines and row.next_line == lines[0].line]
    for row in above:
        cells = split(row.text, ",")
        if is_header(row._replace(cells=cells), len(cells), ",", has_plain=False, is_forced=False):
            return row.text
    return ""


def _one_column_or_two(lines: list[Row], above: str, decimal: str | None) -> str:
    """Return the separator for lines such as `3,5`: "," for two columns, "" for one number.

    Raise ValueError if nothing shows whether they are one number or several.
    """
    first = _index_of_first_number(lines)
    body = [row.text for row in lines[first:] if not is_missing(row.cells[0])]
    if not body:
        return ""
    for mark, name in ((",", ","), (" ", "space")):
        parts = [split(line, mark) for line in body]
        width = len(parts[0])
        if width == 1 or any(len(cells) != width for cells in parts):
            continue
        if mark == "," and len(split(above, mark)) == width and decimal != ",":
            return mark
        padded = any(re.fullmatch(r"0\d.*", cell) for cells in parts for cell in cells[1:])
        grouped = any(" " in line.strip() or "\xa0" in line for line in body) and mark == ","
        named_as_one = above and (mark == "," or len(split(above, mark)) == 1)
        if padded or grouped or named_as_one or (mark == "," and decimal):
            continue
        marks = sorted(set.intersection(*(marks_of(line.strip()) for line in body)))
        decimals = " or ".join(f"--decimal {each}" for each in marks or [","])
        one = decimals if mark == "," else "--separator none"
        raise ValueError(
            f"line {lines[first].line}: {body[0].strip()!r} could be one number or {width} "
            f"columns. For one number give {one}, and for columns give --separator {name}"
        )
    return ""
