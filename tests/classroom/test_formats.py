"""Each kind of stored file has a format of its own, and reads all its earlier ones."""

import json
import shutil

import pytest

from mclab._classroom.assignments import assignment
from mclab._classroom.grading import inbox, marks
from tests.compatibility.records import SECOND

KINDS = {
    "assignment.json": (assignment, assignment.Assignment.load),
    "marks.json": (marks, lambda folder: marks.HandMarks(folder).by_key),
    "inbox/index.json": (inbox, lambda folder: inbox.Inbox(folder / "inbox").submissions),
}


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(SECOND / "marked/hw", tmp_path / "hw")


@pytest.mark.parametrize("raised", KINDS)
def test_raising_one_format_locks_no_file(raised, folder, monkeypatch):
    before = [read(folder) for _, read in KINDS.values()]
    monkeypatch.setattr(module := KINDS[raised][0], "FORMAT", module.FORMAT + 1)
    assert all(before)
    assert [read(folder) for _, read in KINDS.values()] == before


@pytest.mark.parametrize("name", KINDS)
@pytest.mark.parametrize(
    ("stated", "words"), [({"format": 99}, "has format 99.*upgrade mclab"), ({}, "is damaged")]
)
def test_a_later_format_or_none_is_refused(name, stated, words, folder):
    record = json.loads((folder / name).read_bytes())
    del record["format"]
    (folder / name).write_text(json.dumps(record | stated), encoding="utf-8")
    with pytest.raises(ValueError, match=words):
        KINDS[name][1](folder)
