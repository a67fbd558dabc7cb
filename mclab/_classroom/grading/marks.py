"""The marks and comments that a teacher gave by hand. Grading only reads them."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from mclab._classroom.assignments.points import as_points
from mclab._classroom.storing import damage_error, read_record, write_json

FORMAT = 2  # the first that this file had
MARKS = "marks.json"
NO_ANSWER = "none"  # the digest of a mark that was given to nothing
AND_FILES = "+"  # in a digest, between that of the text and that of its files and pictures


@dataclass(frozen=True)
class HandMark:
    points: float | None = None  # None leaves the check's own
    comment: str = ""
    digest: str = ""  # of the answer that the teacher saw
    out_of: float | None = None  # what the exercise was worth then

    def is_for(self, digest: str) -> bool:
        """Whether the mark was given to this answer; mclab 0.1.0 stored no AND_FILES part."""
        return self.digest in ("", digest, digest.partition(AND_FILES)[0])

    @property
    def is_for_nothing(self) -> bool:
        """Whether the mark was given when there was no answer."""
        return self.digest.partition(AND_FILES)[0] == NO_ANSWER

    def scaled(self, out_of: float) -> float | None:
        """Return the points, rescaled for an exercise that is now worth `out_of`."""
        if self.points is None or not self.out_of:
            return self.points
        return round(self.points * out_of / self.out_of, 9)


class HandMarks:
    """All of an assignment's hand marks, by one of a student's ids and then by slug."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / MARKS
        stored = read_record(self._path, FORMAT) if self._path.exists() else {"marks": {}}
        try:
            self.by_key = {
                key: {slug: self._read_mark(fields, key, slug) for slug, fields in marks.items()}
                for key, marks in stored["marks"].items()
            }
        except (TypeError, KeyError, AttributeError) as error:
            raise damage_error(self._path, error) from None

    def _read_mark(self, fields: dict[str, object], key: str, slug: str) -> HandMark:
        def points_in_field(name: str) -> float | None:
            if fields.get(name) is None:
                return None
            return as_points(fields[name], f"{self._path}: {name} of {key} for {slug}")

        comment, digest = str(fields.get("comment") or ""), str(fields.get("digest") or "")
        return HandMark(points_in_field("points"), comment, digest, points_in_field("out_of"))

    def of(self, keys: Sequence[str]) -> dict[str, HandMark]:
        """Return a student's marks by slug, from all their ids; an earlier id wins."""
        return {s: mark for key in reversed(keys) for s, mark in self.by_key.get(key, {}).items()}

    def put(self, keys: Sequence[str], slug: str, mark: HandMark) -> None:
        """Replace a student's mark for an exercise, and keep it under their first id."""
        for key in keys:
            self.by_key.get(key, {}).pop(slug, None)
        if mark.points is not None or mark.comment:
            self.by_key.setdefault(keys[0], {})[slug] = mark

    def save(self) -> None:
        marks = {
            key: {slug: asdict(mark) for slug, mark in own.items()}
            for key, own in self.by_key.items()
            if own
        }
        write_json(self._path, {"format": FORMAT, "marks": marks})
