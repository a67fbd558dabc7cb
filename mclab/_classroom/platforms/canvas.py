"""Canvas's zip of submissions and its gradebook.

The names are made in lib/content_zipper.rb and lib/gradebook_exporter.rb, and read back in
lib/gradebook_importer.rb. The gradebook has no place for a comment.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from mclab._classroom.platforms.names import words
from mclab._classroom.platforms.records import GradeColumn, PlatformStatus, Sheet, Upload, cell_at

NAME = "Canvas"
LATE = r"(?P<late>_LATE|_late)?"
# In lower case, with no ASCII sign but `_`. Python's \w would miss accents that stand alone.
NAMED = rf"(?P<name>[a-z0-9_\x80-\U0010ffff]*?){LATE}_(?P<user>[1-9]\d*)"
ENTRIES = [
    re.compile(rf"(?:.*?/)??(?P<entry>{pattern})(?P<inside>/.+)?")
    for pattern in (
        r"(?P<late>LATE_)?anon_(?P<user>[A-Za-z0-9]{5})_(?P<attachment>\d+)_(?P<file>[^/]+)",
        rf"{NAMED}_(?P<attachment>[1-9]\d*)_(?P<file>[^/]+)",
        rf"{NAMED}_(?:text|link)\.html",
    )
]
NUMBERED = re.compile(r"([1-9]\d*)_(.+)")
DATE = re.compile(r"20\d\d_\d\d?")
TEST_STUDENT = {"student", "test"}

Entry = dict[str, str]


def uploads(files: Mapping[str, Path]) -> dict[str, Upload]:
    """Return an Upload, by path, for each file that has a name of Canvas's form."""
    found = {}
    for path in files:
        if match := next(filter(None, (pattern.fullmatch(path) for pattern in ENTRIES)), None):
            entry = {"attachment": "", "file": "", "name": ""} | match.groupdict("")
            if not DATE.fullmatch(f"{entry['user']}_{entry['attachment']}"):
                found[path] = entry
    found = _with_clashes_resolved(found)
    # By each file's number and then by its uploader: its name and size, or those of a zip's files.
    holders = defaultdict[str, dict[str, set[tuple[str, int]]]](dict)
    entries = defaultdict[str, set[str]](set)
    for path, each in found.items():
        held = holders[_file_number(each)].setdefault(each["user"], set())
        held.add((each["file"] + each["inside"], files[path].stat().st_size))
        entries[_file_number(each)].add(each["entry"])
    certain = {each["user"] for each in found.values() if not _other_reading(each)}
    uploads = {}
    for path, each in found.items():
        users = holders[_file_number(each)]
        # Only a group's members share a number, and then the file. Other names only look like its.
        is_one_file = all(held == users[each["user"]] for held in users.values())
        if is_one_file and len(entries[_file_number(each)]) == len(users):
            sharers = sorted(f"canvas:{user}" for user in users) if len(users) > 1 else []
            other = _other_reading(each)
            if other and (sharers or other["user"] in certain):  # a user has one name in an export
                other = None
            uploads[path] = Upload(
                NAME,
                attempt=f"{each['name']}_{each['user']}",
                is_late=bool(each["late"]),
                is_test=each["name"] in ("studenttest", "teststudent"),
                sharers=sharers,
                other_reading=_upload_fields(other) if other else {},
                **_upload_fields(each),
            )
    return uploads


def _other_reading(entry: Entry) -> Entry | None:
    """Return the second way to split an ambiguous file name, if there is one.

    `lab_7_11_905_x` is the file `905_x` of user 7, or the file `x` of the group `lab_7`.
    """
    if entry["late"] or not entry["name"] or not (rest := NUMBERED.fullmatch(entry["file"])):
        return None
    name, user = f"{entry['name']}_{entry['user']}", entry["attachment"]
    return entry | {"name": name, "user": user, "attachment": rest[1], "file": rest[2]}


def _with_clashes_resolved(found: dict[str, Entry]) -> dict[str, Entry]:
    """Take the other reading where the usual one would give two files the same number."""
    entries = defaultdict[tuple[str, ...], set[str]](set)
    for each in found.values():
        entries[each["name"], each["user"], each["attachment"]].add(each["entry"])
    chosen = dict(found)
    for path, each in found.items():
        if len(entries[each["name"], each["user"], each["attachment"]]) > 1:
            chosen[path] = _other_reading(each) or each
    return chosen


def _file_number(entry: Entry) -> str:
    """Return an id that two entries share only if they are one file, under either reading."""
    if other := _other_reading(entry):
        return f"{entry['attachment']}_{other['attachment']}"
    return entry["attachment"] or entry["entry"]


def _upload_fields(entry: Entry) -> dict[str, Any]:
    name, user, file = entry["name"], entry["user"], entry["file"]
    # Canvas takes the first two numbers in a name, and drops one whose last word starts "link".
    owner = re.sub(r"^\d*$", "group", name.replace("_", ""))
    if re.match(r"(LATE_)?anon_", entry["entry"]):
        owner = "anon"
    reply_as = f"{owner}{entry['late'] if name else ''}_{user}_{entry['attachment']}_{file}"
    return {
        "name": name,
        "keys": [f"canvas:{user}"],
        "file": file + entry["inside"] if file else "",
        "reply_as": re.sub(r"_link([^_]*)$", r"_feedback\1", reply_as) if file else "",
    }


def spellings(group: str) -> set[str]:
    """Return the names that an export may give to a group."""
    name = re.sub(r"_(\d+)_", r"\1", group).lower()
    return {"".join(c for c in name if c == "_" or unicodedata.category(c)[0] in "LMN")}


def recognises(sheet: Sheet) -> bool:
    """Whether the sheet is a Canvas gradebook."""
    return sheet.names[:1] in (["student"], ["lastname"]) and {"id", "section"} <= set(sheet.names)


def status_of(sheet: Sheet, cells: list[str]) -> PlatformStatus | None:
    """Return the id in a gradebook's row; None for maxima, policies and the test student."""
    number = sheet.cell(cells, "id")
    name = " ".join(sheet.cell(cells, column) for column in ("student", "lastname", "firstname"))
    is_person = number and set(words(name)) != TEST_STUDENT
    return PlatformStatus(f"canvas:{number}") if is_person else None


def grade_columns(sheet: Sheet) -> list[GradeColumn]:
    maxima = next((cells for _, cells in sheet.rows if "Points Possible" in cells[0]), [])
    titles = enumerate(re.fullmatch(r"(.*) \(\d+\)", cell.strip()) for cell in sheet.header)
    return [GradeColumn(title[1], at, cell_at(maxima, at)) for at, title in titles if title]
