"""Whose notebook is this?"""

from mclab._classroom.assignment import Assignment, Student
from mclab._classroom.names import words
from mclab._classroom.platforms.submissions import Submission


def identify(submission: Submission, assignment: Assignment) -> tuple[Student | None, list[str]]:
    """The owner, and anything doubtful about that.

    A platform names the folder after whoever uploaded it, and the handout names the
    student that it was made for. A student can edit the second, so the first comes first.
    """
    flags = []
    if (made_for := submission.mark.get("assignment", assignment.name)) != assignment.name:
        flags.append(f"This notebook was handed out for another assignment, {made_for}.")
    if not assignment.students:
        return None, flags
    marked = next((s for s in assignment.students if s.id == submission.mark.get("student")), None)
    students, (folders, _, file) = assignment.students, submission.path.rpartition("/")
    by_folder = _only([s for s in students if s.id.casefold() in folders.casefold().split("/")])
    by_folder = by_folder or _only([s for s in students if _is_named(s, folders)])
    # The student chose the file's name, and a platform's own numbers may look like ids.
    mentioned = [s for s in students if _is_named(s, file) or _has_id(s, submission.path)]
    owner = by_folder or marked or _only(mentioned)
    if owner is None:
        flags.append("Its owner is unknown: put it in a folder named by the student's id.")
    elif marked and marked != owner:
        flags.append(f"This notebook was handed out to {marked.id}, not to {owner.id}.")
    elif others := [s.id for s in mentioned if s != owner and len(s.id) > 2]:
        flags.append(f"Its path names another student, {others[0]}.")
    return owner, flags


def _only(students: list[Student]) -> Student | None:
    return students[0] if len(students) == 1 else None


def _is_named(student: Student, path: str) -> bool:
    name = set(words(student.name))
    return len(name) > 1 and name <= set(words(path))


def _has_id(student: Student, path: str) -> bool:
    return f" {' '.join(words(student.id))} " in f" {' '.join(words(path))} "
