"""What students stored with a release still runs, shows its verdicts, and can be updated."""

import shutil
from itertools import pairwise, zip_longest

import nbformat
import pytest

from mclab import homework
from mclab._checks import sections
from mclab._checks.exercise import REGISTER
from mclab._cli import main
from mclab._core.notebooks import stated_exercise
from tests.compatibility.records import FIRST, SECOND, recorded
from tests.compatibility.student import printed_numbers
from tests.notebooks.refresh import COURSE, execute
from tests.workspace.acting import files, sources

BLANK = sorted(FIRST.glob("notebooks/*.ipynb"))
WORKED = sorted(SECOND.glob("copy/*.ipynb"))
PROGRESS = recorded(SECOND, "progress")
# Drawing takes half of a notebook's time, and only its numbers and verdicts are compared.
NO_PICTURES = """from mclab.plots import picture as _picture
_picture._pixels = lambda *_: _picture.Image.new("RGB", (2, 2))
_picture.MOST_SHAPES = -1"""
# By cell id, the places of the first release's numbers that have been corrected since.
CORRECTED = {
    # Shares of results with a note, whose rules have improved.
    "f38234c3": [18],
    "ef1188f9": [2, 19, 20],
    "ceadac30": [61],
    # `sobol` ignored the state of a generator that had been used.
    "76a22ae4": [1],
    "ea8f9870": [1, 2],
}
# The same for the second release: a count of the sound runs that had a note.
NOTED = {"765c5366": [7]}


def test_every_notebook_keeps_its_file_name():
    assert {path.name for path in BLANK + WORKED} <= {path.name for path in COURSE}


def changed_numbers(old, notebook):
    """By cell id, the places of the numbers that the notebook no longer prints."""
    new = printed_numbers(notebook)
    assert old
    return {
        cell: [
            place
            for place, (a, b) in enumerate(zip_longest(numbers.split(), new.get(cell, "").split()))
            if a != b
        ]
        for cell, numbers in old.items()
        if new.get(cell) != numbers
    }


@pytest.mark.parametrize("path", BLANK, ids=lambda path: path.stem)
@pytest.mark.rest
def test_a_blank_notebook_still_prints_its_numbers(path):
    notebook = execute(nbformat.read(path, as_version=4))
    checks = [cell for cell in notebook.cells if cell.source.startswith("homework.check(")]
    assert {cell.outputs[0].data["text/plain"][:14] for cell in checks} == {"Not attempted."}
    old = recorded(FIRST, "printed")[path.name]
    assert changed_numbers(old, notebook) == {c: CORRECTED[c] for c in old if c in CORRECTED}


@pytest.mark.parametrize("path", WORKED, ids=lambda path: path.stem)
@pytest.mark.rest
def test_a_worked_notebook_still_prints_its_numbers_and_gets_its_verdicts(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    old = printed_numbers(notebook)
    notebook.cells.insert(0, nbformat.v4.new_code_cell(NO_PICTURES))
    assert changed_numbers(old, execute(notebook)) == {c: NOTED[c] for c in old if c in NOTED}
    nbformat.write(notebook, tmp_path / path.name)
    # Only a comment was added to the answers that were changed after their check.
    expected = {s: "right" if was == "to check" else was for s, was in PROGRESS[path.stem].items()}
    now = homework.progress(tmp_path)[path.stem]
    assert {slug: now[slug] for slug in expected} == expected


def test_saved_verdicts_are_read_as_they_were():
    now = homework.progress(SECOND / "copy")
    assert {name: {slug: now[name][slug] for slug in old} for name, old in PROGRESS.items()} == (
        PROGRESS
    )


@pytest.mark.parametrize("path", BLANK + WORKED, ids=lambda path: path.stem)
def test_a_released_statement_is_known_without_its_metadata_and_is_no_answer(path):
    for cell in nbformat.read(path, as_version=4).cells:
        if exercise := REGISTER.get(cell.metadata.pop("mclab", {}).get("exercise")):
            assert sections.section_of(exercise, [cell]) == [0]
            assert not (exercise.is_open_ended and sections.work_under(exercise, [cell]))


def test_an_update_keeps_every_answer_of_a_worked_copy(tmp_path):
    own = shutil.copytree(SECOND / "copy", tmp_path / "copy")
    for path in own.glob("*.ipynb"):  # so that it is updated even while the course is the same
        notebook = nbformat.read(path, as_version=4)
        notebook.metadata.mclab["copy"]["edition"] = "earlier"
        nbformat.write(notebook, path)
    before = files(own)
    assert main(["lab", str(own), "--update", "--copy-only"]) == 0

    [backup] = (own / "backups").iterdir()
    for path in WORKED:
        assert (backup / path.name).read_bytes() == before[path.name]
        cells = nbformat.read(path, as_version=4).cells
        answers = [b for a, b in pairwise(cells) if stated_exercise(a)]
        written = [cell for cell in cells if cell.source.startswith(("Ma réponse", "Une note"))]
        work = {cell.source for cell in answers + written if not cell.source.endswith("...")}
        assert len(work) >= 4
        assert work <= set(sources(own / path.name))
    now = homework.progress(own)
    for name, old in PROGRESS.items():
        # A verdict is dropped if its exercise has been reworded.
        assert [slug for slug in old if now[name][slug] not in (old[slug], "to check")] == []
