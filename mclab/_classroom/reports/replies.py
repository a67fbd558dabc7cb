"""Naming each feedback file so that the platform gives it to its owners and nobody else."""

from collections import defaultdict
from dataclasses import dataclass
from enum import Enum

from mclab._classroom.grading.classwork import Classwork, Entry
from mclab._classroom.grading.row import Row
from mclab._classroom.platforms import moodle
from mclab._classroom.platforms.identity import Proof
from mclab._classroom.reports.forms import can_be_written


class Obstacle(Enum):
    """Why a feedback page cannot go back through the platform."""

    NO_NAME = "the platform has no upload of theirs to attach it to"
    NO_GROUP_NUMBER = "Moodle needs their group's number, and no upload of their group gives it"
    MARKS_DIFFER = "the platform would give it to all their group, whose marks are not all the same"
    NOT_THE_GROUPS = "the platform would give it to all their group, and it counts for them alone"
    NO_FORM = "Canvas would give it the name of their file, in whose form it cannot be written"


@dataclass(frozen=True)
class Reply:
    """A student's feedback file: the name to upload it under, or why there is none."""

    row: Row
    name: str = ""  # of the file, if there is a safe one
    is_for_group: bool = False
    obstacle: Obstacle | None = None  # otherwise


def replies(classwork: Classwork, rows: list[Row]) -> list[Reply]:
    """Return a Reply for each row whose marks are final."""
    audiences = defaultdict[str, list[Row]](list)
    for row in rows:
        for audience in {_audience(entry) for entry in row.entries} - {""}:
            audiences[audience].append(row)
    by_participant = _takes_participants_numbers(classwork)
    final = (row for row in rows if not (row.to_mark or row.is_missing))
    return [_reply_for(row, audiences, by_participant) for row in final]


def _takes_participants_numbers(classwork: Classwork) -> bool:
    """Whether Moodle reads the number in a feedback file's name as a person's, not a group's.

    For team work, Moodle has read the number as a group's since it has named groups so.
    """
    owners = [
        entry.owners
        for entry in classwork.entries
        if entry.submission.upload and entry.submission.upload.platform == moodle.NAME
        if not entry.is_foreign
    ]
    if any(each.reaches_group and each.group for each in owners):
        return False
    return not classwork.enrolment.people.in_teams or any(each.is_members_copy for each in owners)


def _audience(entry: Entry) -> str:
    """Return a key for the group that a reply to this entry would reach, or ""."""
    upload = entry.submission.upload
    if upload and entry.owners.reaches_group:
        return " ".join(upload.sharers or upload.keys)
    return ""


def _reply_for(row: Row, audiences: dict[str, list[Row]], by_participant: bool) -> Reply:
    if row.status.reply_as and by_participant:
        return Reply(row, row.status.reply_as)
    uploads = [
        (entry, entry.submission.upload.reply_as)
        for entry in row.entries
        if entry.submission.upload and entry.submission.upload.reply_as
        if _is_own(entry, row, by_participant)
    ]
    if not uploads and any(_audience(entry) for entry in row.entries):
        return Reply(row, obstacle=Obstacle.NOT_THE_GROUPS)
    if not uploads:
        return Reply(row, obstacle=Obstacle.NO_NAME if by_participant else Obstacle.NO_GROUP_NUMBER)
    entry, name = max(
        uploads, key=lambda u: (u[0].submission.batch, can_be_written(u[1]), u[0] is row.entry)
    )
    if not can_be_written(name):
        return Reply(row, obstacle=Obstacle.NO_FORM)
    readers = audiences.get(_audience(entry), [])
    if any(_feedback_content(each) != _feedback_content(row) for each in readers):
        return Reply(row, obstacle=Obstacle.MARKS_DIFFER)
    return Reply(row, name, is_for_group=entry.owners.reaches_group)


def _is_own(entry: Entry, row: Row, by_participant: bool) -> bool:
    """Whether those who get a reply to this upload are this student, or their group."""
    owners = entry.owners
    if not owners.students:  # then the row is the uploader's, whoever that is
        return True
    if owners.reaches_group:
        return entry is row.entry or bool(row.group and owners.group and owners.proof is Proof.ID)
    is_sure = entry is row.entry or (owners.proof >= Proof.NAME and not entry.is_foreign)
    return by_participant and is_sure and owners.sender is not None and owners.sender.id == row.id


def _feedback_content(row: Row) -> object:
    """Return what must be equal for two students to share one feedback file."""
    marks = [(row.points(slug), row.hand_mark(slug).comment) for slug in row.schemes]
    return (row.entry.work_key if row.entry else None), marks
