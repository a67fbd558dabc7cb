"""One final row for each student: which notebook counts, and the points that it gets."""

from collections.abc import Mapping
from dataclasses import replace

from mclab._checks.exercise import Exercise
from mclab._checks.verdict import NOT_ATTEMPTED, RIGHT, Flag
from mclab._checks.written import code_digest
from mclab._classroom.assignments.points import MarkingScheme
from mclab._classroom.grading.classwork import Classwork, Entry, StudentWork
from mclab._classroom.grading.marks import AND_FILES, NO_ANSWER, HandMark, HandMarks
from mclab._classroom.grading.row import Row
from mclab._classroom.running.results import TO_MARK, Answer, Problem, Result

NOTHING = "No notebook was handed in."
CHANGED = "The answer has changed since you marked it, and your mark still stands."
MOST_TOLD = 5
UNGRADED = Answer(TO_MARK, "It is not graded yet. Let mclab grade finish, and reload this page.")


def final_rows(
    classwork: Classwork, schemes: Mapping[str, MarkingScheme], marks: HandMarks
) -> list[Row]:
    rows = [_row(student_work, classwork, schemes, marks) for student_work in classwork.by_student]
    handed_in = [row for row in rows if row.entry]
    older = [row for row in handed_in if row.entry and row.entry.submission.batch < classwork.batch]
    # After a late notebook most rows are older, but a few beside a whole new export are odd.
    for row in older if 2 * len(older) < len(handed_in) else []:
        text = "It is not in the latest export, and was kept from an earlier one."
        row.notebook_flags.append(Flag("earlier-export", text))
    return rows


def _row(
    student_work: StudentWork,
    classwork: Classwork,
    schemes: Mapping[str, MarkingScheme],
    marks: HandMarks,
) -> Row:
    candidates = [
        _row_for(entry, student_work, classwork, schemes, marks) for entry in student_work.latest
    ]
    row = max(reversed(candidates), key=_merit, default=None)
    row = row or _row_for(None, student_work, classwork, schemes, marks)
    if row.entry:
        _add_files(row, row.entry, student_work, candidates, classwork)
        row.notebook_flags += [*row.entry.flags, *_on_duplicates(row.entry, student_work)]
    row.digests = {each.slug: _digest(row, each) for each in classwork.exercises}
    _drop_zeros_for_nothing(row)
    row.notebook_flags += row.result.flags
    if row.standing.is_draft and row.entry:
        row.notebook_flags.append(
            Flag("draft", "The platform has it as a draft, not as handed in.")
        )
    for slug, answer in row.result.answers.items():
        row.answer_flags += [(slug, flag) for flag in answer.flags + _on_hand_mark(row, slug)]
    return row


def _merit(row: Row) -> tuple[float, bool, int]:
    """The checks alone decide, so that marking a notebook cannot swap it for another."""
    points = [row.automatic(slug) for slug in row.schemes]
    is_work = row.entry is not None and not row.entry.submission.is_other_file
    return sum(filter(None, points)), is_work, points.count(None)


def _row_for(
    entry: Entry | None,
    student_work: StudentWork,
    classwork: Classwork,
    schemes: Mapping[str, MarkingScheme],
    marks: HandMarks,
) -> Row:
    student, upload = student_work.student, entry.submission.upload if entry else None
    result = _result_of(entry, classwork)
    keys = _keys_of(student_work, classwork)
    path = entry.submission.path if entry else ""
    row = Row(
        id=student.id if student else path.partition(".ipynb")[0].removesuffix(".py"),
        name=(student.name if student else "") or (upload.name if upload else ""),
        keys=keys,
        entry=entry,
        result=result or Result(dict.fromkeys(schemes, UNGRADED)),
        marks=marks.of(keys),
        schemes=schemes,
        entries=student_work.entries,
        is_graded=result is not None,
    )
    if student and (listed := classwork.enrolment.listed.get(student.id)):
        row.standing, row.line = listed.standing, listed.line
    due = classwork.inbox.settings.due
    if upload and due and upload.when > due:
        row.late = f"handed in {upload.when}"
    row.late = (
        row.standing.late * bool(entry) or row.late or "yes" * bool(upload and upload.is_late)
    )
    if entry and not upload and not row.late:
        came_before = (
            e.submission
            for e in classwork.entries
            if e.submission.arrival < entry.submission.arrival
        )
        row.late = "added after the export" * any(each.upload for each in came_before)
    return row


def _result_of(entry: Entry | None, classwork: Classwork) -> Result | None:
    """Return None while a grading has yet to reach it."""
    slugs = classwork.assignment.slugs
    if entry is None or entry.job is None:
        reason = entry.submission.problem if entry else NOTHING
        status = TO_MARK if entry and entry.submission.is_beyond_limits else NOT_ATTEMPTED
        return Result(dict.fromkeys(slugs, Answer(status, reason)), problems=[Problem(reason)])
    try:
        result = Result.load(classwork.inbox.result(entry.job.key), classwork.exercises)
    except FileNotFoundError:
        return None
    if entry.is_foreign and (
        result.has_other_numbers or classwork.assignment.missing_from(entry.submission)
    ):  # the teacher may have given the wrong file, so these are not zeros
        failed = {slug: each for slug, each in result.answers.items() if each.status != RIGHT}
        answers = {slug: replace(each, status=TO_MARK) for slug, each in failed.items()}
        return replace(result, answers=result.answers | answers)
    return result


def _keys_of(student_work: StudentWork, classwork: Classwork) -> list[str]:
    """Return the student's ids, and those that their work had before a class list came."""
    keys = student_work.student.all_keys if student_work.student else [student_work.key]
    if classwork.enrolment.people.in_teams:  # a group may have the same number as this participant
        keys = [keys[0], *(key for key in keys if not key.startswith("moodle:"))]
    own = [
        e.submission for e in student_work.entries if e.owners.reaches_group or not e.owners.group
    ]
    earlier = [key for s in own for key in (s.upload.keys[:1] if s.upload else [s.path])]
    return list(dict.fromkeys([*keys, *earlier, *student_work.former_keys]))


def _add_files(
    row: Row, chosen: Entry, student_work: StudentWork, candidates: list[Row], classwork: Classwork
) -> None:
    """Add what came with the work that counts, or by itself and was not replaced by it."""
    loose = [
        entry
        for entry in student_work.entries
        if entry.submission.is_other_file
        if entry.submission.batch >= chosen.submission.batch or not entry.submission.upload
    ]
    for each in [chosen, *loose]:
        row.files |= each.submission.attached or each.submission.files
        row.to_read += [name for name in each.to_read if name not in row.to_read]
    left_out = {n: why for e in [chosen, *loose] for n, why in e.submission.left_out.items()}
    told = [f"{name} was left out: {why}." for name, why in left_out.items()][:MOST_TOLD]
    row.notebook_flags += [Flag("file-left-out", text) for text in told]
    # An open-ended answer that is not in this notebook may be in a file, or in another notebook.
    unseen = Answer(
        TO_MARK,
        "The answer may be in one of the files.",
        digest=code_digest("\n".join(row.to_read)),
    )
    answers = dict(row.result.answers)
    for slug in (each.slug for each in classwork.exercises if each.is_open_ended):
        is_in_another = any(each.result.answers[slug].status == TO_MARK for each in candidates)
        if answers[slug].status == NOT_ATTEMPTED and (row.to_read or is_in_another):
            answers[slug] = replace(unseen, flags=answers[slug].flags)
    problems = [*row.result.problems, *map(Problem, told)]
    row.result = replace(row.result, answers=answers, problems=problems)


def _digest(row: Row, exercise: Exercise) -> str:
    answer, was_run = row.result.answers[exercise.slug], row.entry and row.entry.job
    files = sorted(set(row.files.values())) if exercise.is_open_ended or not was_run else []
    beside = "".join([answer.pictures, *files])
    return f"{answer.digest or NO_ANSWER}{AND_FILES}{beside and code_digest(beside)}"


def _drop_zeros_for_nothing(row: Row) -> None:
    """A 0 that was typed where there was no answer says nothing of one that came later."""
    for slug, answer in row.result.answers.items():
        mark = row.marks.get(slug, HandMark())
        if mark.points == 0 and mark.is_for_nothing and answer.digest:
            del row.marks[slug]
            text = "An answer has come since your 0, which no longer counts."
            row.answer_flags.append((slug, Flag("zero-dropped", text)))


def _on_duplicates(chosen: Entry, student_work: StudentWork) -> list[Flag]:
    others = {
        (entry.submission.location or entry.submission.path): entry.submission
        for entry in student_work.entries
        if not entry.submission.is_other_file
    }
    others.pop(chosen.submission.location or chosen.submission.path, None)
    if not others:
        return []
    rule = (
        "the best of the latest" if len(student_work.latest) > 1 else "the latest that can be read"
    )
    if any(each.is_foreign for each in student_work.entries) and not chosen.is_foreign:
        rule = "the latest that is for this assignment"
    listed = "; ".join(
        f"{each.path} of {each.export}" if each.path == chosen.submission.path else each.path
        for each in others.values()
    )
    counted, flags = chosen.submission, []
    for each in others.values():
        if not each.problem and counted.arrival < each.arrival and each.batch < counted.batch:
            text = f"{each.path} is newer, but the last export has the older one."
            flags.append(Flag("newer-left-aside", f"{text} To count it, give it again."))
    text = f"Of this student's {len(others) + 1} notebooks, {rule} counts. Left aside: {listed}."
    return [*flags, Flag("several-notebooks", text)]


def _on_hand_mark(row: Row, slug: str) -> list[Flag]:
    flags, most = [], row.schemes[slug].points
    if row.has_changed(slug):
        flags.append(Flag("changed-since-marked", CHANGED))
    if (row.points(slug) or 0) > most:
        flags.append(Flag("mark-too-high", f"Your mark is above the {most:g} that it is worth."))
    return flags
