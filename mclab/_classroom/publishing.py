"""Writing a folder of results: for the teacher to read, and for the platform to take back."""

import json
import warnings
import zipfile
from dataclasses import dataclass
from pathlib import Path

from mclab._classroom.desk import Desk
from mclab._classroom.names import file_stem
from mclab._classroom.pages.feedback import feedback_page, short_comment
from mclab._classroom.pages.key import KEY, answer_key
from mclab._classroom.pages.report import REPORT, class_report
from mclab._classroom.pages.table import GRADES, write_table
from mclab._classroom.platforms.gradebook import Gradebook
from mclab._classroom.rows import Row
from mclab.plots.picture import stored

FEEDBACK, GRADEBOOK, FEEDBACK_ZIP = "feedback", "gradebook.csv", "feedback.zip"


@dataclass(frozen=True)
class Options:
    separator: str = ","
    with_solutions: bool = False
    zero_missing: bool = False


def is_final(row: Row, options: Options) -> bool:
    """Only then does a grade go to the platform."""
    return not row.to_mark and (options.zero_missing or not row.is_missing)


def for_the_gradebook(rows: list[Row], gradebook: Gradebook, options: Options) -> dict[int, Row]:
    """By their lines in it."""
    listed = ((row.line, row) for row in rows if row.line is not None and is_final(row, options))
    return {n: row for n, row in listed if gradebook.may_fill(n, has_work=not row.is_missing)}


def publish(
    out: Path, desk: Desk, rows: list[Row], gradebook: Gradebook | None, options: Options
) -> None:
    (out / FEEDBACK).mkdir(parents=True)
    taken: set[str] = set()
    pages = [f"{FEEDBACK}/{file_stem(row.id, taken)}.html" for row in rows]
    for row, page in zip(rows, pages, strict=True):
        text = feedback_page(row, desk, with_solutions=options.with_solutions)
        (out / page).write_text(text, encoding="utf-8", errors="replace")
    write_table(out / GRADES, desk.assignment.slugs, rows, pages, options.separator)
    key = answer_key(desk.assignment, desk.exercises, ((r.called, r.parameters) for r in rows))
    (out / KEY).write_text(key, encoding="utf-8", errors="replace")
    with warnings.catch_warnings(action="ignore"):  # a title may have a letter that the font lacks
        report = stored(class_report(desk.assignment.title, desk.exercises, rows))
    (out / REPORT).write_bytes(report.content)

    final = [
        (row, page)
        for row, page in zip(rows, pages, strict=True)
        if not (row.to_mark or row.is_missing)
    ]
    if gradebook:
        grades = {
            line: (row.share, short_comment(row, desk.exercises))
            for line, row in for_the_gradebook(rows, gradebook, options).items()
        }
        gradebook.write(out / GRADEBOOK, grades)
    if gradebook or any(entry.submission.upload for entry in desk.entries):
        _write_zip(out, final)


def _write_zip(out: Path, final: list[tuple[Row, str]]) -> None:
    """A page that a platform has no name for is left out, unless that is so for all."""
    named = {name: page for row, page in reversed(final) if (name := _reply_name(row))}
    with zipfile.ZipFile(out / FEEDBACK_ZIP, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, page in sorted((named or {Path(page).name: page for _, page in final}).items()):
            text = (out / page).read_text(encoding="utf-8")
            archive.writestr(name, _as_notebook(text) if name.endswith(".ipynb") else text)


def _reply_name(row: Row) -> str:
    upload = row.entry.submission.upload if row.entry else None
    # Of a group's work, Moodle before 4.1 names each member's copy, and since then only the group.
    is_groups_own = upload and row.group and upload.name == row.group.replace("_", " ")
    if upload and upload.reply_as and (is_groups_own or not row.group or not row.standing.reply_as):
        return upload.reply_as
    return row.standing.reply_as


def _as_notebook(page: str) -> str:
    """Canvas gives a returned file the original's name, so it has to open as a notebook."""
    body = page[page.index("<h1>") : page.rindex("</html>")]
    output = {"output_type": "display_data", "data": {"text/html": body}, "metadata": {}}
    cell = {"cell_type": "code", "source": "", "execution_count": None, "outputs": [output]}
    cells: list[object] = [{**cell, "metadata": {}}]
    return json.dumps({"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": cells})
