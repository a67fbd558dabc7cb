"""Moodle's zip of submissions and its grading worksheet, in English and in French.

The names are made in mod/assign/classes/downloader.php and gradingtable.php. They are read back in
feedback/offline/importgradeslib.php and feedback/file/importziplib.php.
"""

import html
import re
from collections.abc import Mapping
from pathlib import Path

from mclab._classroom.platforms.records import GradeColumn, PlatformStatus, Sheet, Upload

NAME = "Moodle"
# A folder, or the start of a file's name. Since 4.1 the number of a group's work is the group's.
ENTRY = re.compile(
    r"(?:.*?/)??(?P<prefix>(?P<name>[^/]*?)(?:_(?P<number>\d+))?_assignsubmission_)"
    r"(?P<plugin>[a-z]+)(?:_?/|_)(?P<file>.+)"
)
IDENTIFIER = ("identifier", "identifiant")
GRADE = ("grade", "note")
MODIFIED = ("last modified grade", "derniere modification note")
MAXIMUM = ("maximum grade", "note maximale")
CHANGEABLE = ("grade can be changed", "la note peut etre modifiee")
COMMENTS = ("feedback comments", "feedback par commentaires")
# A status is parts joined by " - ". "Le devoir est en retard de" means that nothing came.
LATE = re.compile(r"(?:^|- )(?:([^-]+) late|En retard de ([^-]+))(?: -|$)")
DRAFT = ("Draft", "Brouillon")
NOT_IN_NAMES = re.compile(r"[\x00-\x1f&<>\"`|':\\/]")


def uploads(files: Mapping[str, Path]) -> dict[str, Upload]:
    """Return an Upload, by path, for each file that has a name of Moodle's form."""
    entries = {path: ENTRY.fullmatch(path) for path in files}
    return {path: _to_upload(entry) for path, entry in entries.items() if entry}


def _to_upload(entry: re.Match[str]) -> Upload:
    name, number = entry["name"], entry["number"]
    return Upload(
        NAME,
        attempt=entry["prefix"],
        file=entry["file"] if entry["plugin"] == "file" else "",
        name="" if name.endswith("Participant") else name,  # under blind marking
        keys=[f"moodle:{number}"] if number else [],
        reply_as=_reply_as(name, number) if int(number or 0) else "",  # 0 is no one's group
    )


def _reply_as(name: str, number: str) -> str:
    """Return the name under which Moodle takes back a feedback file.

    It has no folder, to suit all versions. Moodle splits it at underscores, and skips hidden files.
    """
    name = re.sub(r"[*?]", "", NOT_IN_NAMES.sub("", name)).replace("_", " ").lstrip(".~ ")
    return f"{name or 'Participant'}_{number}_assignsubmission_file_feedback.html"


def spellings(group: str) -> set[str]:
    """Return the names that an export may give to a group; since 4.1, `R&D` is `Ramp;D`."""
    typed = html.unescape(group)
    as_html = [html.escape(text, quote=False) for text in (typed, re.sub(r"<\S[^>]*>?", "", typed))]
    names = {NOT_IN_NAMES.sub("", text).replace("_", " ") for text in (group, typed, *as_html)}
    return names | {re.sub(r"[*?]", "_", name) for name in names}  # as its zip writer does


def recognises(sheet: Sheet) -> bool:
    """Whether the sheet is a Moodle grading worksheet."""
    return all(sheet.column(*names) is not None for names in (IDENTIFIER, GRADE, MODIFIED))


def status_of(sheet: Sheet, cells: list[str]) -> PlatformStatus | None:
    """Return what a worksheet's row says of its student, such as late, draft or locked."""
    number = re.sub(r"\D", "", sheet.cell(cells, *IDENTIFIER))
    status = sheet.cell(cells, "status", "statut")
    late = LATE.search(status)
    return PlatformStatus(
        key=f"moodle:{number}" if number else "",
        late=(late[1] or late[2]).strip() if late else "",
        is_draft=status.startswith(DRAFT),
        reply_as=_reply_as(sheet.cell(cells, "full name", "nom complet"), number) if number else "",
        is_locked=sheet.cell(cells, *CHANGEABLE).casefold() in ("no", "non"),
        is_team_work=bool(sheet.cell(cells, "group", "groupe")),
    )


def grade_columns(sheet: Sheet) -> list[GradeColumn]:
    place, maxima = sheet.column(*GRADE), (sheet.cell(cells, *MAXIMUM) for _, cells in sheet.rows)
    assert place is not None
    maximum = next(filter(None, maxima), "")
    comments = sheet.column(*COMMENTS)
    return [GradeColumn(sheet.header[place], place, maximum, comments, has_thousands=False)]
