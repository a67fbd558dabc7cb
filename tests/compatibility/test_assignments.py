"""What teachers stored with a release gives the same marks."""

import shutil

import pytest

from mclab._classroom.grading import grading
from tests.classroom.acting import marking, read_grades
from tests.compatibility import teacher
from tests.compatibility.records import SECOND, each_release


def assert_same_grades(old_folder, new_folder):
    old, new = read_grades(old_folder), read_grades(new_folder)
    assert [column for column in new[0] if column in old[0]] == list(old[0])
    kept = [column for column in old[0] if column not in ("flags", "problems")]
    assert [[row[c] for c in kept] for row in new] == [[row[c] for c in kept] for row in old]


@each_release
@pytest.mark.slow
def test_an_assignment_gets_the_same_grades(release, tmp_path):
    desk = shutil.copytree(release / "homework", tmp_path / "desk")
    teacher.run("grade", "hw", "handed-in", cwd=desk)
    assert_same_grades(desk, desk / "hw/grades")


@pytest.fixture
def desk(tmp_path):
    return shutil.copytree(SECOND / "marked", tmp_path / "desk")


@pytest.mark.slow
def test_its_grades_are_added_up_again_with_no_notebook_run(desk, monkeypatch):
    monkeypatch.setattr(grading, "run_job", lambda *_: pytest.fail("a notebook was run"))
    marks = (desk / "hw/marks.json").read_bytes()
    for out in ("grades", "grades-2"):  # the second reads what the first has stored
        assert "Results kept from mclab 0.1.0: 3." in teacher.run("grade", "hw", cwd=desk)
        assert_same_grades(desk, desk / "hw" / out)
        old, new = (read_grades(folder, "gradebook.csv") for folder in (desk, desk / "hw" / out))
        assert [row["Grade"] for row in new] == [row["Grade"] for row in old]
    assert (desk / "hw/marks.json").read_bytes() == marks
    assert "Only a comment." in (desk / "hw/grades/feedback/08802.html").read_text("utf-8")


@pytest.mark.slow
def test_its_exports_given_again_get_the_same_grades(desk):
    teacher.run("grade", "hw", "export.zip", cwd=desk)
    assert "0.1.0" not in teacher.run("grade", "hw", "mailed.ipynb", cwd=desk)
    assert_same_grades(desk, desk / "hw/grades-2")


@pytest.mark.slow
def test_its_marking_goes_on(desk):
    with marking(desk) as address:
        teacher.give_mark(address, "08804", "lasting-bias", "2.5", "")
    teacher.run("grade", "hw", cwd=desk)
    old, new = (read_grades(folder) for folder in (desk, desk / "hw/grades"))
    added = [float(b["score"]) - float(a["score"]) for a, b in zip(old, new, strict=True)]
    assert added == [0, 0, 0, 2.5, 0]
