"""What sets off a text file's columns."""

import csv
import re

from mclab.datasets._cells import is_missing, is_numeric, marks_of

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
WORD = re.compile(r'"[^"]*"|[^ \t]+')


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


def find_separator(numbered: list[tuple[int, str]], decimal: str | None) -> str:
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
