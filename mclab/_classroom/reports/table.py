"""The grades as a CSV file."""

import csv
import re
from collections.abc import Sequence
from pathlib import Path

from mclab._classroom.grading.row import Row

GRADES = "grades.csv"
LONGEST_CELL = 2_000
# What a spreadsheet would run as a formula, or rewrite as a number or a date.
NOT_LEFT_ALONE = re.compile(r"\s*[=+\-@＝＋－＠].*|0\d+|\d{12,}|\d+[eE]\d+|\d+([-/.,:]\d+)+", re.S)


def write_table(
    path: Path, slugs: Sequence[str], rows: Sequence[Row], pages: Sequence[str], separator: str
) -> None:
    def number(points: float | None) -> str:
        """Return points as text; an Excel that splits at semicolons has the decimal comma."""
        text = "" if points is None else f"{points:.10g}"
        return text.replace(".", ",") if separator == ";" else text

    notes = ["flags", "problems", "file", "feedback", "late", "to_mark", "group", "export"]
    lines = [["id", "name", "score", "out_of", *slugs, *notes]]
    for row, page in zip(rows, pages, strict=True):
        file = row.entry.submission.path if row.entry else ""
        export = row.entry.submission.export if row.entry else ""
        problems = " ".join(map(str, row.result.problems))
        notes = [" ".join(row.flags), problems, file, page, row.late]
        notes += [" ".join(row.to_mark), row.group, export]
        marks = map(number, [row.score, row.out_of, *map(row.points, slugs)])
        lines.append([_as_text(row.id), _as_text(row.name), *marks, *map(_as_text, notes)])
    # The byte-order mark is how Excel knows that the file is UTF-8.
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file_out:
        csv.writer(file_out, delimiter=separator).writerows(lines)


def _as_text(cell: str) -> str:
    """Return a cell as one line that a spreadsheet keeps as text, with either separator."""
    line = re.sub(r"[\x00-\x1f\x7f]+", " ", cell)[:LONGEST_CELL]
    line = re.sub(r"([,;])(?=[\s\"]*[=+@-])", r"\1'", line)
    return f"'{line}" if NOT_LEFT_ALONE.fullmatch(line) else line
