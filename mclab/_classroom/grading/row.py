"""One student's line in the grades: their work, and its points. A slug names an exercise."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from mclab._checks.verdict import RIGHT, Flag
from mclab._classroom.assignments.points import MarkingScheme
from mclab._classroom.grading.classwork import Classwork, Entry
from mclab._classroom.grading.marks import HandMark
from mclab._classroom.platforms.people import Parameters
from mclab._classroom.platforms.records import PlatformStatus
from mclab._classroom.running.job import Job
from mclab._classroom.running.results import TO_MARK, Result, Shown, load_shown


@dataclass
class Row:
    id: str
    name: str
    keys: list[str]  # under which its hand marks may be stored
    entry: Entry | None
    result: Result
    marks: dict[str, HandMark]
    schemes: Mapping[str, MarkingScheme]
    status: PlatformStatus = field(default_factory=PlatformStatus)
    line: int | None = None  # in the class list that the grading was given
    late: str = ""
    notebook_flags: list[Flag] = field(default_factory=list)
    answer_flags: list[tuple[str, Flag]] = field(default_factory=list)  # each with its slug
    entries: list[Entry] = field(default_factory=list)  # all that the student handed in
    files: dict[str, str] = field(default_factory=dict)  # to open: their names in the inbox
    to_read: list[str] = field(default_factory=list)  # those that may hold an open-ended answer
    digests: dict[str, str] = field(default_factory=dict)  # of what a marker sees, by slug
    is_graded: bool = True

    @property
    def job(self) -> Job | None:
        return self.entry.job if self.entry else None

    @property
    def group(self) -> str:
        return self.entry.owners.group if self.entry else ""

    @property
    def name_and_id(self) -> str:
        return f"{self.name} ({self.id})" if self.name else self.id

    @property
    def flags(self) -> list[Flag]:
        """All the flags, with a slug in front of those that are about one answer."""
        on_answers = [Flag(flag.code, f"{slug}: {flag}") for slug, flag in self.answer_flags]
        return self.notebook_flags + on_answers

    @property
    def parameters(self) -> Parameters:
        return self.job.parameters if self.job else {}

    def hand_mark(self, slug: str) -> HandMark:
        """Return the teacher's mark for an exercise, or an empty one."""
        return self.marks.get(slug, HandMark())

    def automatic_points(self, slug: str) -> float | None:
        """Return the points that the check gives, or None if the teacher must mark it."""
        answer, scheme = self.result.answers[slug], self.schemes[slug]
        if answer.status == TO_MARK:
            return None
        if answer.status == RIGHT:
            return scheme.points
        return scheme.mistakes.get(answer.mistake.code, 0) if answer.mistake else 0

    def points(self, slug: str) -> float | None:
        """Return the hand mark, or else the automatic points; None if it awaits marking."""
        by_hand = self.hand_mark(slug).scaled(self.schemes[slug].points)
        return self.automatic_points(slug) if by_hand is None else by_hand

    def is_overridden(self, slug: str) -> bool:
        """Whether the teacher has given other points than the check did."""
        return self.automatic_points(slug) not in (None, self.points(slug))

    def has_changed(self, slug: str) -> bool:
        """Whether the answer is another than the one that the teacher marked."""
        return self.is_graded and not self.hand_mark(slug).is_for(self.digests[slug])

    @property
    def score(self) -> float:
        return round(sum(self.points(slug) or 0 for slug in self.schemes), 9)

    @property
    def out_of(self) -> float:
        return round(sum(scheme.points for scheme in self.schemes.values()), 9)

    @property
    def share(self) -> float:
        """The score as a fraction of the maximum, at most 1."""
        return min(self.score / self.out_of, 1)

    @property
    def to_mark(self) -> list[str]:
        """The slugs of the answers that still need a mark by hand."""
        return [slug for slug in self.schemes if self.points(slug) is None]

    @property
    def is_missing(self) -> bool:
        """Whether nothing came, and the teacher has given no mark either."""
        return self.entry is None and all(mark.points is None for mark in self.marks.values())

    def shown(self, classwork: Classwork) -> dict[str, Shown]:
        """Return each answer and its verdict as HTML, by slug."""
        if self.job and self.is_graded:
            return load_shown(classwork.inbox.shown(self.job.key))
        return dict.fromkeys(self.schemes, Shown())
