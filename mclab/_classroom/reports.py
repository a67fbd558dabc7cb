"""The grades as a CSV file, and a feedback page for each notebook."""

import csv
import html
import re
from pathlib import Path

from mclab._checks.exercise import Exercise
from mclab._checks.verdict import verdict_html
from mclab._classroom.grading import Report
from mclab._classroom.names import file_stem

GRADES, FEEDBACK = "grades.csv", "feedback"
LONGEST_CELL = 2_000
# What a spreadsheet would run as a formula, or rewrite as a number or a date.
NOT_LEFT_ALONE = re.compile(r"\s*[=+\-@＝＋－＠].*|0\d+|\d{12,}|\d+[eE]\d+|\d+([-/.,:]\d+)+", re.S)

PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 50em; margin: 2em auto; padding: 0 1em }}
h2 {{ font-size: 1.1em; margin: 1.4em 0 0.4em }}
code {{ background: #F0F0F0; padding: 0 0.2em }}
</style>
<h1>{title}</h1>
{body}
</html>
"""


def write_reports(
    folder: Path, title: str, exercises: list[Exercise], reports: list[Report], separator: str
) -> None:
    (folder / FEEDBACK).mkdir(parents=True)
    slugs = [each.slug for each in exercises]
    rows = [["id", "name", "score", "out_of", *slugs, "flags", "problems", "file", "feedback"]]
    taken: set[str] = set()
    for report in reports:
        student = report.student
        who = [student.id, student.name] if student else [report.path.partition(".ipynb")[0], ""]
        page = f"{FEEDBACK}/{file_stem(who[0], taken)}.html"
        text = _page(title, who, exercises, report)
        (folder / page).write_text(text, encoding="utf-8", errors="replace")
        flags = [f"{slug}: {flag}" for slug in slugs for flag in report.verdicts[slug].flags]
        marks = [report.score, len(slugs), *(int(report.verdicts[slug].passed) for slug in slugs)]
        notes = [" ".join(report.flags + flags), " ".join(report.problems), report.path, page]
        rows.append([*map(_as_text, who), *map(str, marks), *map(_as_text, notes)])
    # The byte-order mark is how Excel knows that the file is UTF-8.
    with (folder / GRADES).open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        csv.writer(file, delimiter=separator).writerows(rows)


def _as_text(cell: str) -> str:
    """One line that stays text, even in a spreadsheet that splits on the other separator."""
    line = re.sub(r"[\x00-\x1f\x7f]+", " ", cell)[:LONGEST_CELL]
    line = re.sub(r"([,;])(?=[\s\"]*[=+@-])", r"\1'", line)
    return f"'{line}" if NOT_LEFT_ALONE.fullmatch(line) else line


def _page(title: str, who: list[str], exercises: list[Exercise], report: Report) -> str:
    name = html.escape(f"{who[1]} ({who[0]})" if who[1] else who[0])
    parts = [f"<p>{name}: <b>{report.score} out of {len(exercises)}</b></p>"]
    for number, each in enumerate(exercises, start=1):
        parts.append(f"<h2>Exercise {number} · {html.escape(each.title)}</h2>")
        parts.append(verdict_html(report.verdicts[each.slug], graded=True))
    if report.problems:
        items = "".join(f"<li>{html.escape(problem)}</li>" for problem in report.problems)
        parts.append(f"<h2>What went wrong when the notebook ran</h2><ul>{items}</ul>")
    return PAGE.format(title=html.escape(title), body="\n".join(parts))
