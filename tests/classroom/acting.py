"""Helpers to play the teacher and the students."""

import csv
import json
import os
import re
import subprocess
import sys

import nbformat

from mclab import homework  # noqa: F401 (it registers the exercises)
from mclab._checks.exercise import REGISTER
from tests.support import ROOT


def mclab_command(*words, cwd, **environment):
    return subprocess.run(
        [sys.executable, "-m", "mclab", *map(str, words)],
        cwd=cwd,
        env=os.environ | environment,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )


def documented_private_file():
    """The example in the teachers' manual, so that it is known to work."""
    manual = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
    return re.search(r"```python\n(# mine\.py.*?)```", manual, re.S)[1]


def read_grades(folder):
    with (folder / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def filled_in(handout, **own):
    """The handout with right answers: the course's solutions, or `own` sources by answer name."""
    notebook = nbformat.read(handout, as_version=4)
    record = json.loads((handout.parents[1] / "assignment.json").read_bytes())
    students = {student["id"]: student for student in record["students"]}
    parameters = students.get(notebook.metadata.mclab.student, record)["parameters"]
    for statement, cell in zip(notebook.cells, notebook.cells[1:], strict=False):
        if "mclab" not in statement.metadata:
            continue
        name, slug = re.match(r"(?:def )?(\w+)", cell.source)[1], statement.metadata.mclab.exercise
        if name in own:
            cell.source = own[name]
        elif cell.source.startswith("def"):
            cell.source = REGISTER[slug].code
        else:
            answer = REGISTER[slug].solution(**parameters.get(slug, {}))
            cell.source = f"{name} = {answer if isinstance(answer, str) else float(answer)!r}"
    return notebook
