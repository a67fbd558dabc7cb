"""Grading a class: each notebook in its own kernel, each verdict reached outside it."""

import tempfile
from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path

import joblib

from mclab._checks.exercise import Exercise
from mclab._checks.judging import judge
from mclab._checks.verdict import NOT_ATTEMPTED, WRONG, Verdict
from mclab._classroom.assignment import Assignment, Parameters, Student
from mclab._classroom.platforms.identity import identify
from mclab._classroom.platforms.submissions import Collector, Submission
from mclab._classroom.running import cells
from mclab._classroom.running.kernel import Limits
from mclab._classroom.running.session import UNCHECKED, Session
from mclab._core.workers import safe_start
from mclab._experiments.progress import progress


@dataclass
class Report:
    """One row of the grades."""

    student: Student | None
    path: str
    verdicts: dict[str, Verdict]
    flags: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    @property
    def score(self) -> int:
        return sum(verdict.passed for verdict in self.verdicts.values())


def grade(folder: Path, found: Collector, limits: Limits, workers: int) -> list[Report]:
    """A report for each submission, and for each listed student who has none."""
    assignment, submissions = Assignment.load(folder), found.submissions
    tasks = (joblib.delayed(_grade_one)(folder, assignment, each, limits) for each in submissions)
    parallel = joblib.Parallel(workers, return_as="generator_unordered", batch_size=1)
    reports: list[Report] = []
    with safe_start():
        finished = parallel(tasks)
    with progress(len(submissions)) as advance:
        for report in finished:
            reports.append(report)
            advance(1)

    handed_in = Counter(report.student.id for report in reports if report.student)
    for report in reports:
        if report.student and (count := handed_in[report.student.id]) > 1:
            report.flags.append(f"This is one of {count} notebooks of this student.")
    strays = {
        s.id: path for path in found.others if (s := identify(Submission(path), assignment)[0])
    }
    for student in assignment.students:
        if student.id not in handed_in:
            path = strays.get(student.id, "")
            reason = (
                "The file handed in is not a notebook." if path else "No notebook was handed in."
            )
            reports.append(_ungraded(assignment, student, path, reason))
    places = {student.id: place for place, student in enumerate(assignment.students)}
    return sorted(
        reports, key=lambda r: (places[r.student.id] if r.student else len(places), r.path)
    )


def _ungraded(assignment: Assignment, student: Student | None, path: str, reason: str) -> Report:
    verdicts = dict.fromkeys(assignment.slugs, Verdict(NOT_ATTEMPTED, reason))
    return Report(student, path, verdicts, problems=[reason])


def _grade_one(
    folder: Path, assignment: Assignment, submission: Submission, limits: Limits
) -> Report:
    student, flags = identify(submission, assignment)
    if submission.problem:
        report = _ungraded(assignment, student, submission.path, submission.problem)
        return replace(report, flags=flags)
    exercises = assignment.exercises(folder)
    # On a class list, an unknown student's parameters are unknown too.
    parameters = (
        student.parameters if student else {} if assignment.students else assignment.parameters
    )
    with tempfile.TemporaryDirectory(prefix="mclab-", ignore_cleanup_errors=True) as scratch:
        session = Session(Path(scratch), limits, [each.name for each in exercises])
        try:
            session.run_notebook(submission.cells)
            verdicts = {
                each.slug: _verdict(each, session, submission, assignment.secret, parameters)
                for each in exercises
            }
        except Exception as error:  # whatever one notebook does, the class is still graded
            reason = f"The notebook could not be run: {type(error).__name__}: {error}"
            return replace(_ungraded(assignment, student, submission.path, reason), flags=flags)
        finally:
            session.close()
    problems = [f"Cell {place}: {problem}." for place, problem in session.problems.items()]
    problems += [
        f"{slug}: {verdict.message}"
        for slug, verdict in verdicts.items()
        if verdict.message.startswith((UNCHECKED, "No cell"))
    ]
    return Report(student, submission.path, verdicts, flags, problems)


def _verdict(
    exercise: Exercise,
    session: Session,
    submission: Submission,
    secret: str,
    parameters: Parameters,
) -> Verdict:
    name, given = exercise.name, parameters.get(exercise.slug, {})
    if exercise.kind.example and not given:
        return Verdict(WRONG, f"{UNCHECKED}: this student's parameters are unknown.")
    try:
        verdict = judge(exercise, session.probe(name), secret=secret, given=given)
    except Exception as error:  # a notebook can wreck its own kernel's replies, and only those
        return Verdict(WRONG, f"{UNCHECKED}: {type(error).__name__}: {error}")
    if exercise.slug in session.solutions_opened and not verdict.flags:
        verdict = replace(verdict, flags=("The notebook asks for the shipped solution.",))
    if verdict.status != NOT_ATTEMPTED:
        return verdict
    places = [place for place, source in submission.cells.items() if cells.binds(source, name)]
    if failed := [place for place in places if place in session.problems]:
        reason = f"Cell {failed[-1]} should define `{name}`, but failed: "
        return replace(verdict, status=WRONG, message=f"{reason}{session.problems[failed[-1]]}.")
    empty = places or name not in session.undefined
    return replace(
        verdict, message=f"`{name}` was left empty." if empty else f"No cell defines `{name}`."
    )
