"""Filling in a platform's own gradebook, so that it can be uploaded as it is."""

import csv
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mclab._classroom.platforms import blackboard, moodle
from mclab._classroom.platforms.names import words
from mclab._classroom.platforms.records import GradeColumn, cell_at
from mclab._classroom.platforms.roster import Roster

NOT_DUE = ("ex", "n/a")  # Canvas's marks for a student who is excused, or was not given the work


@dataclass(frozen=True)
class Gradebook:
    roster: Roster
    column: GradeColumn
    maximum: float

    def may_fill(self, line: int, *, has_work: bool) -> bool:
        """Whether a grade may go on this line: it is not locked, and the student not excused.

        A 0 for missing work replaces no grade: the teacher may have given one for a reason.
        """
        if any(row.line == line and row.status.is_locked for row in self.roster.listed):
            return False
        cell = self.grade_at(line)
        return cell.casefold() not in NOT_DUE and (has_work or not cell[:1].isdigit())

    def grade_at(self, line: int) -> str:
        """Return the grade on this line, as the platform wrote it."""
        return cell_at(dict(self.roster.sheet.rows)[line], self.column.place)

    def written(self, share: float) -> str:
        """Return a share of the maximum as a grade, with the gradebook's decimal mark."""
        grade = f"{share * self.maximum:.2f}"
        return grade.replace(".", ",") if _has_comma(self.column.maximum, self.column) else grade

    def would_change(self, line: int, share: float) -> bool:
        """Whether the line has a grade already, and another than this share of the maximum."""
        before = _parse_number(self.grade_at(line), self.column)
        return before is not None and before != _parse_number(self.written(share), self.column)

    def write(self, path: Path, grades: Mapping[int, tuple[float, str]]) -> None:
        """Write the gradebook; `grades` has, by line, a share of the maximum and HTML comment."""
        sheet, column = self.roster.sheet, self.column
        rows = [sheet.header]
        for line, cells in sheet.rows:
            row = sheet.padded(cells)
            if line in grades:
                share, comment = grades[line]
                row[column.place] = self.written(share)
                if column.comment_place is not None:
                    # PHP takes a backslash before a quote for an escape.
                    row[column.comment_place] = comment.replace("\\", "&#92;")
                    after = column.comment_place + 1
                    if self.roster.adapter is blackboard and after < len(row) and not row[after]:
                        row[after] = blackboard.COMMENT_FORMAT
            rows.append(row)
        # Blackboard takes tabs only in a file called .xls, and wants every cell of a CSV quoted.
        delimiter = "," if sheet.delimiter == "\t" else sheet.delimiter
        quoting: Any = csv.QUOTE_ALL if self.roster.adapter is blackboard else csv.QUOTE_MINIMAL
        encoding = "utf-8-sig" if sheet.has_mark else "utf-8"
        with path.open("w", encoding=encoding, errors="replace", newline="") as file:
            csv.writer(file, delimiter=delimiter, quoting=quoting).writerows(rows)


def gradebook_of(roster: Roster, wanted: str | None, titles: Iterable[str]) -> Gradebook | None:
    """Return the gradebook for the column `wanted`, or one of `titles`; None for a plain list."""
    if roster.adapter is None:
        return None
    if not (columns := roster.adapter.grade_columns(roster.sheet)):
        return None
    column = _chosen_column(columns, roster, wanted, titles)
    if not (maximum := _parse_number(column.maximum, column)):
        raise ValueError(
            f"The gradebook's column {column.title!r} has no maximum above 0. Have the platform "
            "grade this assignment in points, and download it again."
        )
    return Gradebook(roster, column, maximum)


def _parse_number(cell: str, column: GradeColumn) -> float | None:
    text = re.sub(r"\s", "", cell)
    if _has_comma(text, column):
        text = text.replace(".", "").replace(",", ".")
    text = text.replace(",", "")
    return float(text) if re.fullmatch(r"\d+(\.\d*)?", text) else None


def _has_comma(number: str, column: GradeColumn) -> bool:
    """Whether a number has a decimal comma; Canvas and Blackboard never write three decimals."""
    digits = r"(\d{1,2}|\d{4,})" if column.has_thousands else r"\d+"
    return bool(re.search(rf",{digits}$", number.strip()))


def _chosen_column(
    columns: list[GradeColumn], roster: Roster, wanted: str | None, titles: Iterable[str]
) -> GradeColumn:
    if len(columns) == 1 and wanted is None and not _may_be_another_assignments(columns[0], roster):
        return columns[0]
    sought = {"".join(words(title)) for title in ([wanted] if wanted else titles)}
    fitting = [
        each
        for each in columns
        if {"".join(words(t)) for t in (each.title, roster.sheet.header[each.place])} & sought
    ]
    if len(fitting) == 1:
        return fitting[0]
    headers = "; ".join(roster.sheet.header[each.place] for each in fitting or columns)
    raise ValueError(f"Name the gradebook's column for this assignment with --column: {headers}")


def _may_be_another_assignments(column: GradeColumn, roster: Roster) -> bool:
    """Whether a column has grades already, outside Moodle, whose sheet is of one assignment."""
    lines = {row.line for row in roster.listed}
    cells = (cell_at(row, column.place) for line, row in roster.sheet.rows if line in lines)
    return roster.adapter is not moodle and any(re.match(r"\s*\d", cell) for cell in cells)
