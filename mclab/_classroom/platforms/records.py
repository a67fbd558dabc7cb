"""The records that every platform's adapter uses: uploads, sheets, statuses and grade columns."""

from dataclasses import dataclass, field
from typing import Any

from mclab._classroom.platforms.names import plain_words


@dataclass(frozen=True)
class Upload:
    """What the name of a file in an export says of it."""

    platform: str
    attempt: str  # the same for the files that were handed in together
    file: str  # as its student named it; empty for a file that the platform added
    name: str = ""  # a person's or a group's
    keys: list[str] = field(default_factory=list)  # the uploader's possible ids, likeliest first
    is_late: bool = False
    when: str = ""  # such as 2026-10-01 23:59:00
    is_test: bool = False
    reply_as: str = ""  # the name under which the platform takes a feedback file
    sharers: list[str] = field(default_factory=list)  # the ids of all who handed in this very file
    other_reading: dict[str, Any] = field(default_factory=dict)  # fields, if the name is ambiguous


@dataclass(frozen=True)
class Sheet:
    """A class list or a gradebook, with its cells as they were written."""

    header: list[str]
    rows: list[tuple[int, list[str]]]  # each with its line's number
    delimiter: str
    has_mark: bool = False  # a byte-order mark
    title: str = ""  # an unknown word that was taken for the header

    @property
    def names(self) -> list[str]:
        """The columns' titles, in lower case and without accents or signs."""
        return [plain_words(cell) for cell in self.header]

    def column(self, *names: str) -> int | None:
        """Return the index of the first of these columns that the sheet has, or None."""
        return next((self.names.index(name) for name in names if name in self.names), None)

    def cell(self, cells: list[str], *names: str) -> str:
        """Return a row's text in the first of these columns that the sheet has, or ""."""
        place = self.column(*names)
        return "" if place is None else " ".join(cell_at(cells, place).split())

    def padded(self, cells: list[str]) -> list[str]:
        """Return a copy of a row, with empty cells added up to the header's length."""
        return cells + [""] * (len(self.header) - len(cells))


def cell_at(cells: list[str], place: int) -> str:
    """Return a row's cell without the spaces around it, or "" if the row is too short."""
    return cells[place].strip() if place < len(cells) else ""


@dataclass(frozen=True)
class PlatformStatus:
    """What a row of a platform's gradebook says of its student."""

    key: str = ""
    late: str = ""
    is_draft: bool = False
    reply_as: str = ""
    is_locked: bool = False  # the platform takes no new grade
    is_team_work: bool = False  # the assignment is handed in by groups


@dataclass(frozen=True)
class GradeColumn:
    title: str
    place: int
    maximum: str  # as written, with its decimal mark; empty if grades are not numbers
    comment_place: int | None = None
    has_thousands: bool = True  # whether a mark before three digits may set off thousands
