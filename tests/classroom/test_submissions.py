import json
import zipfile

import pytest

from mclab._classroom.assignment import Assignment, Student
from mclab._classroom.platforms import submissions
from mclab._classroom.platforms.identity import identify
from mclab._classroom.platforms.submissions import Collector, Submission
from mclab._classroom.reports import _as_text

NOTEBOOK = json.dumps(
    {"cells": [{"cell_type": "code", "source": ["é = ", "1"]}]}, ensure_ascii=False
)


def zipped(path, entries):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize("as_zip", [True, False])
def test_notebooks_are_found_among_a_platforms_clutter(tmp_path, as_zip):
    export = zipped(
        tmp_path / "export.zip",
        {
            "a b/E\u0301le\u0300ve/devoir (1).IPYNB": NOTEBOOK.encode("utf-8-sig"),
            "a b/.ipynb_checkpoints/devoir-checkpoint.ipynb": NOTEBOOK,
            "__MACOSX/a b/._devoir.ipynb": "",
            "c/.DS_Store": "",
            "c/devoir.ipynb.txt": NOTEBOOK.encode("cp1252"),
            "d/devoir.pdf": "",
            "e/work.zip": zipped(tmp_path / "own.zip", {"devoir.ipynb": NOTEBOOK}).read_bytes(),
        },
    )
    with zipfile.ZipFile(export) as archive:
        archive.extractall(tmp_path / "export")
    found = Collector(export if as_zip else tmp_path / "export")
    assert {each.path: each.cells for each in found.submissions} == {
        path: {1: "é = 1"}
        for path in ("a b/Élève/devoir (1).IPYNB", "c/devoir.ipynb.txt", "e/work.zip/devoir.ipynb")
    }
    assert found.others == ["d/devoir.pdf"]


@pytest.mark.parametrize("name", ["../x.ipynb", "a/../../x.txt", "/x.ipynb", "C:/x", "..\\x.ipynb"])
def test_a_zip_that_leads_outside_is_refused(tmp_path, name):
    with pytest.raises(ValueError, match="leads outside"):
        Collector(zipped(tmp_path / "export.zip", {"a.ipynb": NOTEBOOK, name: NOTEBOOK}))


def test_a_zip_past_the_size_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(submissions, "LARGEST_UNZIPPED", 10**6)
    with pytest.raises(ValueError, match="unpacks to more than 1 MB"):
        Collector(zipped(tmp_path / "export.zip", {"a.ipynb": NOTEBOOK, "b": bytes(10**6)}))


def test_one_students_bad_file_costs_only_that_student(tmp_path):
    bad = {
        "cut.ipynb": NOTEBOOK[:30],
        "empty.ipynb": "",
        "list.ipynb": "[]",
        "binary.ipynb": bytes(range(256)),
        "broken.zip": "no zip",
        "escaping.zip": zipped(tmp_path / "own.zip", {"../x.ipynb": NOTEBOOK}).read_bytes(),
    }
    found = Collector(zipped(tmp_path / "export.zip", {**bad, "good.ipynb": NOTEBOOK}))
    assert {each.path for each in found.submissions if each.problem} == set(bad)
    assert len(found.submissions) == len(bad) + 1


@pytest.mark.parametrize(
    ("path", "marked", "owner", "flag"),
    [
        ("x.ipynb", "s01", "s01", None),
        ("UN Eleve_4711_assignsubmission_file_/x.ipynb", None, "s01", None),
        ("hw-s02 (1).ipynb", None, "s02", None),
        ("Élève Un_4711/hw-s02.ipynb", "s02", "s01", "handed out to s02"),
        ("S01/hw-s02.ipynb", "s02", "s01", "handed out to s02"),
        ("s01_late.ipynb", "s02", "s02", "another student"),
        ("s01/hw (with Élève Deux).ipynb", "s01", "s01", "another student"),
        ("s011.ipynb", None, None, "unknown"),
    ],
)
def test_the_owner_is_found_and_a_doubt_is_flagged(path, marked, owner, flag):
    students = [Student("s01", "Élève Un", {}), Student("s02", "Élève Deux", {})]
    assignment = Assignment("hw", "", "", [], False, {}, students)
    student, flags = identify(Submission(path, mark={"student": marked}), assignment)
    assert (student and student.id) == owner
    assert [flag in each for each in flags] == ([True] if flag else [])


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        *[(text, f"'{text}") for text in ("=1+1", "+1", "-1", "@A1", " =1", "007", "1E5", "1-2")],
        ("\t=1", "' =1"),
        ("a;=1", "a;'=1"),
        ("a\r\n=1", "a =1"),
        ("21804567", "21804567"),
    ],
)
def test_a_spreadsheet_leaves_text_alone(text, cell):
    assert _as_text(text) == cell
