"""Prose is never an identifier: a term goes the same way with every sentence scrambled."""

import json
import os
import subprocess
import sys

import nbformat
import pytest

from mclab import homework
from tests.classroom.acting import read_grades
from tests.compatibility.records import SECOND, recorded
from tests.support import ROOT
from tests.wording import term
from tests.wording.scrambling import scrambled_course

pytestmark = pytest.mark.rest


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("term")


def run_half(name, folder):
    course = scrambled_course(folder / f"course-{name}", seed=name)
    run = subprocess.run(
        [sys.executable, "-m", "tests.wording.term", name, folder],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": os.pathsep.join([str(course), str(ROOT)])},
        capture_output=True,
        encoding="utf-8",
    )
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


@pytest.fixture(scope="module")
def before(folder):
    return run_half("before", folder)


@pytest.fixture(scope="module")
def after(before, folder):
    return run_half("after", folder)


def test_the_words_are_scrambled(after):
    note, verdict, flags = after["words"]
    assert len(note) == len(term.notes()[0][1])
    assert "correlated" not in note
    assert verdict[0] == repr(homework.check("more-draws", 1))[0]
    assert "Not yet" not in verdict
    assert flags
    assert "time" not in flags


def test_saved_verdicts_and_open_answers_are_read_the_same(before, after):
    checked = [fate.replace("changed", "to check") for fate in term.FATES]
    assert sorted(before["progress"].values()) == sorted([*checked, "written", "untried"])
    assert after["progress"] == before["progress"]
    now = after["released progress"]
    released = recorded(SECOND, "progress")
    assert {lab: {s: now[lab][s] for s in old} for lab, old in released.items()} == released


def test_an_update_keeps_the_answers_and_adds_no_cell(before, after, folder):
    # A verdict is dropped when its exercise is reworded.
    dropped = {slug: "to check" for slug, was in before["progress"].items() if was in term.JUDGED}
    assert after["updated"] == before["progress"] | dropped
    [backup] = folder.glob(f"copy/backups/*/{term.LAB}.ipynb")
    old, new = (nbformat.read(path, 4) for path in (backup, folder / "copy" / backup.name))
    assert [cell.id for cell in new.cells] == [cell.id for cell in old.cells]


@pytest.mark.parametrize("grades", ["marked", "marked/again", "released/again"])
def test_the_grades_are_those_of_the_release(after, folder, grades):
    """They include partial credit, hand marks, and a report that is no notebook."""
    columns = list(read_grades(SECOND / "marked")[0])
    kept = [*columns[: columns.index("flags")], "file", "to_mark"]
    old, new = (
        [[row[column] for column in kept] for row in read_grades(each)]
        for each in (SECOND / "marked", folder / grades)
    )
    assert new == old


def test_stored_results_give_the_same_points_and_flags(before, after):
    assert after["rows"] == before["rows"]
    assert before["rows"]["08802"]["points"].count(0.5) == 3
    assert 2.5 in after["marked later"]


def test_each_trouble_gets_its_flag_and_its_points(after):
    assert {name: list(row.values()) for name, row in after["troubles"].items()} == {
        "loop": [[0, None], ["timed-out"], ["largest-uniform"]],
        "package": [[0, 0], ["package-missing"], []],
        "file": [[0, 0], ["file-missing"], []],
        "renamed": [[0, None], [], ["largest-uniform"]],
        "borrowed": [[1, 0], ["calls-solution"], []],
        "mistaken": [[0, 0], [], []],
    }


def test_an_older_handout_can_be_published_and_its_key_cannot(after):
    assert after["published"] == ["hw.ipynb", "not the key"]


def test_results_get_the_same_notes(after):
    expected = term.coded(term.notes())
    assert after["notes"] == expected
    assert all(len(each) > 1 for each in expected)
