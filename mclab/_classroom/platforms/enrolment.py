"""Joining the class that an assignment was made for with a platform's later list of it."""

from dataclasses import dataclass, field, replace

from mclab._classroom.platforms.people import People, Student, could_be_named, only
from mclab._classroom.platforms.roster import Listed


@dataclass(frozen=True)
class Enrolment:
    """The whole class: the assignment's students, and those of a later class list."""

    people: People
    listed: dict[str, Listed] = field(default_factory=dict)  # by the student's id
    added: list[Student] = field(default_factory=list)  # on the later list alone


def join_lists(assigned: list[Student], later: list[Listed]) -> Enrolment:
    """Match the students of two class lists, by any id that they share and then by name."""
    known, listed = People(assigned), dict[str, Listed]()
    for row in later:
        found = (known.with_key(key) for key in row.student.all_keys)
        # A platform's own number can be another student's id by chance.
        fitting = [each for each in found if each and _is_same_student(each, row)]
        if fitting and fitting[0].id not in listed:
            listed[fitting[0].id] = row
    lines = {row.line for row in listed.values()}
    left = [row for row in later if row.line not in lines]
    unmatched = People(each for each in assigned if each.id not in listed)
    namesakes, added = People(row.student for row in left), []
    for row in left:
        student = only(unmatched.named(row.student.name))
        if student is None or len(namesakes.named(row.student.name)) > 1:
            student = row.student
            if known.with_key(student.id):  # that id is taken
                student = replace(student, id=row.status.key or f"{student.id} (2)")
            added.append(student)
        listed[student.id] = row
    if assigned and later and len(added) == len(later):
        raise ValueError(
            "Nobody in this class list is in the one that the assignment was made for: they share "
            f"no id and no name. Add a column `id` to it, with ids such as {assigned[0].id}."
        )
    students = [_with_details_from(each, listed.get(each.id)) for each in assigned]
    shown_as = {key: row.student.name for key, row in listed.items()}
    if any(row.status.key for row in later):
        in_teams = any(row.status.is_team_work for row in later)
    else:  # Moodle's worksheet has groups only for team work
        in_teams = any(each.group and each.has_id_on("moodle") for each in assigned)
    return Enrolment(People([*students, *added], shown_as, in_teams=in_teams), listed, added)


def _is_same_student(student: Student, row: Listed) -> bool:
    own_number = row.status.key.partition(":")[2]
    keys = (key for key in row.student.all_keys if key != own_number)
    alone = People([student])
    return any(map(alone.with_key, keys)) or could_be_named(student, row.student.name)


def _with_details_from(student: Student, row: Listed | None) -> Student:
    if row is None:
        return student
    return replace(
        student,
        name=student.name or row.student.name,
        keys=[*dict.fromkeys([*student.keys, *row.student.all_keys])],
        group=row.student.group or ("" if row.status.is_team_work else student.group),
    )
