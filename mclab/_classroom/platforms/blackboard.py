"""Blackboard Learn's zip of attempts, and the Grade Centre's file for working offline.

Its source is closed, so these follow its help pages and published samples.
"""

import re
from collections.abc import Mapping
from itertools import takewhile
from pathlib import Path

from mclab._classroom.platforms.records import GradeColumn, PlatformStatus, Sheet, Upload, cell_at

NAME = "Blackboard"
# The head is the assignment's title and the username, either of which may hold underscores.
ENTRY = re.compile(
    r"(?:.*?/)??(?P<attempt>(?P<head>[^/]+_[^/]+?)_(?i:attempt|tentative)_"
    r"(?P<day>\d{4}-\d\d-\d\d)-(?P<time>\d\d-\d\d-\d\d))(?:\.txt|_(?P<file>.+))"
)
RECEIPT = re.compile(r"\W*(?:Name|Nom)\s*:\s*(?P<name>.+?) \((?P<username>[^()]+)\)\s*")
COLUMN = re.compile(r"(?P<title>.*) \[[^\d\]]*(?P<maximum>[\d.,]*)\s*(?P<kind>[^\]]*)\]\s*\|\d+")
COMMENT_FORMAT = "SMART_TEXT"  # in the column after a comment
USERNAME, PREVIEW = 2, "_previewuser"  # the headers are translated, but keep their places


def uploads(files: Mapping[str, Path]) -> dict[str, Upload]:
    """Return an Upload, by path, for each file that has a name of Blackboard's form."""
    entries = {entry.string: entry for entry in map(ENTRY.fullmatch, files) if entry}
    receipts = {
        e["attempt"]: _first_line(files[path]) for path, e in entries.items() if not e["file"]
    }
    heads = [head.split("_") for head in {entry["head"] for entry in entries.values()}]
    shared = takewhile(lambda parts: len(set(parts)) == 1, zip(*heads, strict=False))
    title = "_".join(parts[0] for parts in shared) if len(heads) > 1 else ""
    return {
        path: _to_upload(e, receipts.get(e["attempt"], ""), title) for path, e in entries.items()
    }


def _first_line(path: Path) -> str:
    with path.open("rb") as file:
        return file.readline(1_000).decode(errors="replace")


def _to_upload(entry: re.Match[str], receipt: str, title: str) -> Upload:
    head = entry["head"]
    if (said := RECEIPT.fullmatch(receipt)) and head.endswith(said["username"]):
        name, usernames = said["name"], [said["username"]]
    else:
        # From the longest, up to what every file has in common.
        cuts = [cut for cut in re.finditer("_", head) if cut.start() <= len(title) or not title]
        name, usernames = "", [head[cut.end() :] for cut in cuts]
    return Upload(
        NAME,
        attempt=entry["attempt"],
        file=entry["file"] or "",
        name=name,
        keys=usernames,
        when=f"{entry['day']} {entry['time'].replace('-', ':')}",
        is_test=head.casefold().endswith(PREVIEW),
    )


def spellings(group: str) -> set[str]:
    """Return the names that an export may give to a group: only its own."""
    return {group}


def recognises(sheet: Sheet) -> bool:
    """Whether the sheet is a Blackboard gradebook."""
    return any(COLUMN.fullmatch(cell.strip()) for cell in sheet.header[USERNAME + 1 :])


def status_of(sheet: Sheet, cells: list[str]) -> PlatformStatus | None:
    """Return the username in a gradebook's row, or None for a teacher's preview user."""
    username = cell_at(cells, USERNAME)
    return None if username.casefold().endswith(PREVIEW) else PlatformStatus(username)


def grade_columns(sheet: Sheet) -> list[GradeColumn]:
    found = []
    for place, cell in enumerate(sheet.header):
        if column := COLUMN.fullmatch(cell.strip()):
            kind = column["kind"].casefold()
            maximum = column["maximum"] if kind in ("", "score", "note") else ""
            maximum = "100" if kind in ("percentage", "pourcentage") else maximum
            has_comment = sheet.names[place + 3 : place + 4] == ["feedback to learner"]
            comment_place = place + 3 if has_comment else None
            found.append(GradeColumn(column["title"], place, maximum, comment_place))
    return found
