import json
import zipfile
from pathlib import Path

import pytest

from mclab._classroom.platforms import exports
from mclab._classroom.platforms.contents import read_work
from mclab._classroom.platforms.identity import identify
from mclab._classroom.platforms.people import People, Student
from mclab._classroom.reports.table import _as_text
from tests.classroom.acting import submissions_of, zipped
from tests.support import as_one_string

NOTEBOOK = json.dumps(
    {"cells": [{"cell_type": "code", "source": ["é = ", "1"]}]}, ensure_ascii=False
)


def code_of(submission):
    return [c["source"] for c in read_work(submission.path, Path(submission.location))["cells"]]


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
    found = submissions_of(export if as_zip else tmp_path / "export")
    assert {each.path: code_of(each) for each in found if not each.problem} == {
        path: ["é = 1"]
        for path in ("a b/Élève/devoir (1).IPYNB", "c/devoir.ipynb.txt", "e/work.zip/devoir.ipynb")
    }
    assert [each.path for each in found if each.is_other_file] == ["d/devoir.pdf"]


def test_a_notebook_that_is_one_string_in_base_64_is_read(tmp_path):
    once = as_one_string(NOTEBOOK.encode())
    files = {
        "a/hw.ipynb": once,
        "b/hw.ipynb": as_one_string(once),
        "c/download": once,
        "c2/download": NOTEBOOK,
        "d/hw.ipynb": once.decode().encode("utf-8-sig") + b"\r\n",
        "e/hw.ipynb": as_one_string(b"1, 2, 3"),
        "f/hw.ipynb": once[:-9],
    }
    *whole, other, cut = submissions_of(zipped(tmp_path / "export.zip", files))
    assert [code_of(each) for each in whole] == [["é = 1"]] * 5
    assert "it is not a notebook" in other.problem
    assert "it is damaged" in cut.problem


@pytest.mark.parametrize("name", ["../x.ipynb", "a/../../x.txt", "/x.ipynb", "C:/x", "..\\x.ipynb"])
def test_a_zip_that_leads_outside_is_refused(tmp_path, name):
    with pytest.raises(ValueError, match="leads outside"):
        submissions_of(zipped(tmp_path / "export.zip", {"a.ipynb": NOTEBOOK, name: NOTEBOOK}))


STUDENTS_PLACES = ["{}/", "all/{}/", "{}_1_assignsubmission_file/"]


@pytest.mark.parametrize("place", STUDENTS_PLACES)
@pytest.mark.parametrize("in_a_zip", [True, False])
@pytest.mark.parametrize(
    ("limit", "value", "told"),
    [
        ("LARGEST_UNZIPPED", 10**6, "taken up to 1 MB"),
        ("LARGEST_FILE", 10**5, "larger than the limit"),
        ("MOST_FILES", 4, "taken up to 4,"),
    ],
)
def test_a_limit_is_named_and_costs_only_that_students_other_files(
    tmp_path, monkeypatch, place, in_a_zip, limit, value, told
):
    monkeypatch.setattr(exports, limit, value)
    own = {f"{n}.csv": bytes(3 * 10**5) for n in range(6)} | {"work.ipynb": NOTEBOOK}
    if in_a_zip:
        own = {"own.zip": zipped(tmp_path / "own.zip", own).read_bytes()}
    entries = {place.format("a") + name: content for name, content in own.items()}
    entries |= {place.format("b") + name: NOTEBOOK for name in ("work.ipynb", "other.ipynb")}
    first, *others = submissions_of(zipped(tmp_path / "export.zip", entries))
    assert [code_of(each) for each in (first, *others)] == [["é = 1"]] * 3
    assert first.left_out
    assert all(told in why for why in first.left_out.values())
    assert [each.left_out for each in others] == [{}, {}]


@pytest.mark.parametrize("environment", [".venv", "env", "my env"])
def test_an_environment_counts_towards_no_limit(tmp_path, monkeypatch, environment):
    monkeypatch.setattr(exports, "MOST_FILES", 3)
    installed = ["pyvenv.cfg", *(f"{folder}/{n}.py" for folder in ("bin", "lib") for n in range(5))]
    own = {f"{environment}/{name}": "import mclab" for name in installed}
    export = zipped(tmp_path / "own.zip", own | {"work.ipynb": NOTEBOOK, "data.csv": "1"})
    [found] = submissions_of(export)
    assert (list(found.files), found.left_out) == (["data.csv"], {})


@pytest.mark.parametrize(("name", "told"), [("c.zip", "only 2 deep"), ("c.7z", "but a zip")])
def test_an_archive_that_is_not_opened_is_named_as_that(tmp_path, name, told):
    inner = zipped(tmp_path / "c.zip", {"work.ipynb": NOTEBOOK}).read_bytes()
    own = zipped(tmp_path / "b.zip", {name: inner}).read_bytes()
    [found] = submissions_of(zipped(tmp_path / "a.zip", {"s1/b.zip": own}))
    assert told in found.problem
    assert found.is_beyond_limits


def test_one_students_bad_file_costs_only_that_student(tmp_path):
    bad = {
        "cut.ipynb": NOTEBOOK[:30],
        "empty.ipynb": "",
        "list.ipynb": "[]",
        "binary.ipynb": bytes(range(256)),
        "broken.zip": "no zip",
        "escaping.zip": zipped(tmp_path / "own.zip", {"../x.ipynb": NOTEBOOK}).read_bytes(),
    }
    found = submissions_of(zipped(tmp_path / "export.zip", {**bad, "good.ipynb": NOTEBOOK}))
    assert {each.path for each in found if each.problem} == set(bad)
    assert len(found) == len(bad) + 1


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
def test_the_owner_is_found_and_a_doubt_is_flagged(tmp_path, path, marked, owner, flag):
    people = People([Student("s01", "Élève Un", {}), Student("s02", "Élève Deux", {})])
    notebook = json.dumps({"cells": [], "metadata": {"mclab": {"student": marked}}})
    [submission] = submissions_of(zipped(tmp_path / "export.zip", {path: notebook}))
    found = identify(submission, people, in_groups=False)
    flags = found.flags
    assert [each.id for each in found.students] == ([owner] if owner else [])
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


def test_a_windows_zip_with_a_first_entry_named_slash(tmp_path):
    name = "Ørsted ÈÍ/devoir.ipynb"
    stand_in = "#" * len(name)
    export = zipped(tmp_path / "export.zip", {"/": "", stand_in: NOTEBOOK})
    export.write_bytes(export.read_bytes().replace(stand_in.encode(), name.encode("cp850")))
    assert [each.path for each in submissions_of(export)] == [name]


def test_a_script_and_a_notebook_with_no_ending_are_work_and_other_files_come_with_them(tmp_path):
    entries = {
        "a/devoir": NOTEBOOK,
        "a/data/x.csv": "1",
        "a/helper.py": "def answer(): pass",
        "b/hw.py": "import tools\n\ndef answer():\n    return (\n\ntext = '''\n\nok'''",
        "b/tools.py": "x = 1",
        "c/unrelated.py": "print(1)",
        "flat.ipynb": NOTEBOOK.replace("é = ", "open('mine.txt'); é = "),
        "mine.txt": "",
        "theirs.txt": "",
    }
    found = submissions_of(zipped(tmp_path / "export.zip", entries), ["answer"])
    assert {each.path: sorted(each.files) for each in found if not each.problem} == {
        "a/devoir": ["data/x.csv", "helper.py"],
        "b/hw.py": ["tools.py"],
        "flat.ipynb": ["mine.txt"],
    }
    assert [each.path for each in found if each.problem] == ["c/unrelated.py", "theirs.txt"]
    [script] = [each for each in found if each.path == "b/hw.py"]
    assert code_of(script) == ["import tools", "def answer():\n    return (", "text = '''\n\nok'''"]
