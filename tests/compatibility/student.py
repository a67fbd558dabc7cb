"""What a student stores: a copy of the course that they have worked through."""

import itertools
import re

import nbformat

from mclab import homework
from mclab._checks.exercise import REGISTER
from tests.classroom.acting import mclab_command
from tests.notebooks.refresh import execute

# What becomes of each checked exercise in turn.
FATES = ["right", "wrong", "right", "right", "untried", "right", "right", "changed", "right"]
CHANGE = "\n# changed after its check"


def answer(exercise, *, is_right):
    if exercise.is_function:
        header = exercise.code.splitlines()[0]
        return exercise.code if is_right else f"{header}\n    return -1.5"
    right = exercise.solution(**exercise.kind.example)
    if isinstance(right, str):
        return f"{exercise.name} = {right if is_right else min({'a', 'b'} - {right})!r}"
    return f"{exercise.name} = {float(right) if is_right else -3 * float(right) - 7!r}"


def work_through(notebook, fates):
    """Answer, run every cell, and then change some answers without running them."""
    cells, changed = notebook.cells, []
    for statement, blank, last in zip(cells, cells[1:], cells[2:], strict=False):
        if not (exercise := REGISTER.get(statement.metadata.get("mclab", {}).get("exercise"))):
            continue
        if exercise.is_open_ended:
            blank.source, last.source = "print(6 * 7)", f"Ma réponse à {exercise.slug}."
        elif (fate := next(fates)) != "untried":
            blank.source = answer(exercise, is_right=fate != "wrong")
            changed += [blank] if fate == "changed" else []
    cells.insert(2, nbformat.v4.new_markdown_cell("Une note à moi.", id="own-note"))
    execute(notebook)
    for cell in changed:
        cell.source += CHANGE


def write_copy(folder):
    """Return its progress. The figures and the widgets' state are left out, for their size."""
    mclab_command("lab", folder, "--copy-only", cwd=folder.parent).check_returncode()
    fates = itertools.cycle(FATES)
    for path in sorted(folder.glob("*.ipynb")):
        work_through(notebook := nbformat.read(path, as_version=4), fates)
        notebook.metadata.pop("widgets", None)
        for cell in notebook.cells:
            cell.metadata.pop("execution", None)
            for output in cell.get("outputs", []):
                output.get("data", {}).pop("image/png", None)
        nbformat.write(notebook, path)
    return dict(homework.progress(folder))


def printed_numbers(notebook):
    """By cell id: the numbers that it shows. Verdicts, notes, remarks and timings may change."""
    found = {}
    for cell in notebook["cells"]:
        is_exempt = "nbval-ignore-output" in cell["metadata"].get("tags", [])
        if is_exempt or "homework." in "".join(cell["source"]):
            continue
        outputs = cell.get("outputs", [])
        texts = (each.get("text") or each.get("data", {}).get("text/plain", "") for each in outputs)
        text = re.sub(r"\b(?:Note: |An event rarer than ).*", "", "\n".join(map("".join, texts)))
        if numbers := re.findall(r"-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?", text):
            found[cell["id"]] = " ".join(numbers)
    return found
