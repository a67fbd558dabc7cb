"""An assignment, and its stored form. docs/teaching.md describes the format."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Self

from mclab._checks.exercise import Exercise, find
from mclab._classroom.private import load_private, try_out

FORMAT = 1
RECORD, PRIVATE = "assignment.json", "private_exercises.py"

Parameters = dict[str, dict[str, Any]]  # by slug


@dataclass(frozen=True)
class Student:
    id: str
    name: str
    parameters: Parameters


@dataclass(frozen=True)
class Assignment:
    """Parameters are stored rather than drawn again, so that no later release can change them."""

    name: str
    title: str
    secret: str
    slugs: list[str]
    has_private: bool
    parameters: Parameters  # when there is no class list
    students: list[Student]

    def save(self, folder: Path) -> None:
        record = json.dumps({"format": FORMAT, **asdict(self)}, indent=1, ensure_ascii=False)
        (folder / RECORD).write_text(record + "\n", encoding="utf-8")

    @classmethod
    def load(cls, folder: Path) -> Self:
        path = folder / RECORD
        if not path.is_file():
            raise ValueError(f"{folder} has no {RECORD}: give the folder that mclab assign made.")
        try:
            record = dict(json.loads(path.read_bytes()))
            if (version := record.pop("format")) == FORMAT:
                students = [Student(**student) for student in record.pop("students")]
                return cls(**record, students=students)
        except (ValueError, TypeError, KeyError) as error:
            raise ValueError(f"{path} is damaged ({type(error).__name__}: {error}).") from None
        raise ValueError(
            f"{path} has format {version!r}, and this mclab reads format {FORMAT}: upgrade mclab."
        )

    def exercises(self, folder: Path) -> list[Exercise]:
        if self.has_private:
            load_private(folder / PRIVATE)
        return [find(slug) for slug in self.slugs]

    def try_out_private(self, exercises: list[Exercise]) -> None:
        for each in exercises:
            if not each.notebook:
                try_out(each, [s.parameters.get(each.slug, {}) for s in self.students], self.secret)
