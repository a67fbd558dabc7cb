"""One final row for each student: which notebook counts, and the points that it gets."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from mclab._checks.verdict import NOT_ATTEMPTED, RIGHT
from mclab._checks.written import code_digest
from mclab._classroom.desk import Desk, Entry, Pile
from mclab._classroom.marks import NO_ANSWER, HandMark, HandMarks
from mclab._classroom.platforms.people import Parameters
from mclab._classroom.platforms.records import Standing
from mclab._classroom.platforms.submissions import NOT_A_NOTEBOOK
from mclab._classroom.points import Worth
from mclab._classroom.results import TO_MARK, Answer, Result, Shown, load_shown

NOTHING = "No notebook was handed in."


@dataclass
class Row:
    id: str
    name: str
    keys: list[str]  # under which its hand marks may be stored
    entry: Entry | None
    result: Result
    marks: dict[str, HandMark]
    worths: Mapping[str, Worth]
    standing: Standing = field(default_factory=Standing)
    line: int | None = None  # in the class list that the grading was given
    late: str = ""
    flags: list[str] = field(default_factory=list)

    @property
    def group(self) -> str:
        return self.entry.owners.group if self.entry else ""

    @property
    def called(self) -> str:
        return f"{self.name} ({self.id})" if self.name else self.id

    @property
    def parameters(self) -> Parameters:
        return self.entry.job.parameters if self.entry and self.entry.job else {}

    def automatic(self, slug: str) -> float | None:
        """None if it is for the teacher to say."""
        answer, worth = self.result.answers[slug], self.worths[slug]
        if answer.status == TO_MARK:
            return None
        return worth.points if answer.status == RIGHT else worth.mistakes.get(answer.mistake, 0)

    def points(self, slug: str) -> float | None:
        by_hand = self.marks.get(slug, HandMark()).scaled(self.worths[slug].points)
        return self.automatic(slug) if by_hand is None else by_hand

    @property
    def score(self) -> float:
        return round(sum(self.points(slug) or 0 for slug in self.worths), 9)

    @property
    def out_of(self) -> float:
        return round(sum(worth.points for worth in self.worths.values()), 9)

    @property
    def share(self) -> float:
        return min(self.score / self.out_of, 1)

    @property
    def to_mark(self) -> list[str]:
        return [slug for slug in self.worths if self.points(slug) is None]

    @property
    def is_missing(self) -> bool:
        """Whether nothing came, and the teacher has given no mark either."""
        return self.entry is None and all(mark.points is None for mark in self.marks.values())

    def shown(self, desk: Desk) -> dict[str, Shown]:
        job = self.entry and self.entry.job
        return load_shown(desk.inbox.shown(job.key)) if job else dict.fromkeys(self.worths, Shown())


def final_rows(desk: Desk, worths: Mapping[str, Worth], marks: HandMarks) -> list[Row]:
    rows = [_row(pile, desk, worths, marks) for pile in desk.piles]
    handed_in = [row for row in rows if row.entry]
    older = [row for row in handed_in if row.entry and row.entry.submission.batch < desk.batch]
    # After a late notebook most rows are older, but a few beside a whole new export are odd.
    for row in older if 2 * len(older) < len(handed_in) else []:
        row.flags.append("It is not in the latest export, and was kept from an earlier one.")
    return rows


def _row(pile: Pile, desk: Desk, worths: Mapping[str, Worth], marks: HandMarks) -> Row:
    candidates = [_row_for(entry, pile, desk, worths, marks) for entry in pile.latest]
    row = max(reversed(candidates), key=_merit, default=None)
    row = row or _row_for(None, pile, desk, worths, marks)
    if row.entry:
        row.flags += [*row.entry.flags, *_on_duplicates(row.entry, pile)]
    row.flags += row.result.flags
    if row.standing.is_draft and row.entry:
        row.flags.append("The platform has it as a draft, not as handed in.")
    for slug, answer in row.result.answers.items():
        flags = [*answer.flags, *_on_hand_mark(row, slug)]
        row.flags += [f"{slug}: {flag}" for flag in flags]
    return row


def _merit(row: Row) -> tuple[float, bool, int]:
    """The checks alone decide, so that marking a notebook cannot swap it for another."""
    points = [row.automatic(slug) for slug in row.worths]
    is_work = row.entry is not None and row.entry.submission.problem != NOT_A_NOTEBOOK
    return sum(filter(None, points)), is_work, points.count(None)


def _row_for(
    entry: Entry | None, pile: Pile, desk: Desk, worths: Mapping[str, Worth], marks: HandMarks
) -> Row:
    student, upload = pile.student, entry.submission.upload if entry else None
    if entry and entry.job:
        result = Result.load(desk.inbox.result(entry.job.key))
    else:
        reason = entry.submission.problem if entry else NOTHING
        result = Result(dict.fromkeys(worths, Answer(NOT_ATTEMPTED, reason)), problems=[reason])
    if entry and entry.to_read:
        result = _left_to_the_teacher(result, entry.to_read, desk)
    # Marks may have been given before a class list said who this was.
    own = [e.submission for e in pile.entries if not e.owners.group]
    earlier = [key for s in own for key in (s.upload.keys[:1] if s.upload else [s.path])]
    keys = list(dict.fromkeys([*(student.all_keys if student else [pile.key]), *earlier]))
    path = entry.submission.path if entry else ""
    row = Row(
        id=student.id if student else path.partition(".ipynb")[0].removesuffix(".py"),
        name=(student.name if student else "") or (upload.name if upload else ""),
        keys=keys,
        entry=entry,
        result=result,
        marks=marks.of(keys),
        worths=worths,
    )
    _drop_zeros_for_nothing(row)
    if student and (listed := desk.enrolment.listed.get(student.id)):
        row.standing, row.line = listed.standing, listed.line
    due = desk.inbox.settings.due
    if upload and due and upload.when > due:
        row.late = f"handed in {upload.when}"
    row.late = (
        row.standing.late * bool(entry) or row.late or "yes" * bool(upload and upload.is_late)
    )
    if entry and not upload and not row.late:
        came_before = (
            e.submission for e in desk.entries if e.submission.arrival < entry.submission.arrival
        )
        row.late = "added after the export" * any(each.upload for each in came_before)
    return row


def _drop_zeros_for_nothing(row: Row) -> None:
    """A 0 that was typed where there was no answer says nothing of one that came later."""
    for slug, answer in row.result.answers.items():
        mark = row.marks.get(slug, HandMark())
        if mark.points == 0 and mark.digest == NO_ANSWER and answer.digest:
            del row.marks[slug]
            row.flags.append(f"{slug}: An answer has come since your 0, which no longer counts.")


def _left_to_the_teacher(result: Result, files: list[str], desk: Desk) -> Result:
    """An open-ended answer that is not in the notebook may be in one of these files."""
    unseen = Answer(TO_MARK, "It is not in a notebook.", digest=code_digest("\n".join(files)))
    blank = [
        each.slug
        for each in desk.exercises
        if each.is_open_ended and result.answers[each.slug].status == NOT_ATTEMPTED
    ]
    answers = {slug: replace(unseen, flags=result.answers[slug].flags) for slug in blank}
    return replace(result, answers=result.answers | answers)


def _on_duplicates(chosen: Entry, pile: Pile) -> list[str]:
    others = {
        (entry.submission.location or entry.submission.path): entry.submission
        for entry in pile.entries
        if entry.submission.problem != NOT_A_NOTEBOOK
    }
    others.pop(chosen.submission.location or chosen.submission.path, None)
    if not others:
        return []
    rule = "the best of the latest" if len(pile.latest) > 1 else "the latest that can be read"
    listed = "; ".join(each.path for each in others.values())
    flags = [f"Of this student's {len(others) + 1} notebooks, {rule} counts. Left aside: {listed}."]
    counted = chosen.submission
    return [
        f"{each.path} is newer, but the last export has the older one. To count it, give it again."
        for each in others.values()
        if not each.problem and counted.arrival < each.arrival and each.batch < counted.batch
    ] + flags


def _on_hand_mark(row: Row, slug: str) -> list[str]:
    mark, most = row.marks.get(slug, HandMark()), row.worths[slug].points
    flags = []
    if mark.digest and mark.digest != (row.result.answers[slug].digest or NO_ANSWER):
        flags.append("The answer has changed since you marked it, and your mark still stands.")
    if (row.points(slug) or 0) > most:
        flags.append(f"Your mark is above the {most:g} that it is worth.")
    return flags
