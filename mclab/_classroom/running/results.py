"""What running one notebook found. No points are in it, so that they can change afterwards."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from mclab._classroom.storing import read_json

TO_MARK = "to mark"  # the status of an open-ended answer, beside those of a verdict


@dataclass(frozen=True)
class Answer:
    status: str
    message: str = ""
    mistake: str = ""  # the sentence of a typical one
    flags: list[str] = field(default_factory=list)
    digest: str = ""  # of what the student wrote
    pictures: str = ""  # a digest of those that are attached to it


@dataclass(frozen=True)
class Result:
    answers: dict[str, Answer]  # by slug
    flags: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    checker: str = ""  # a digest of the code that judged it; mclab 0.1.0 stored none
    has_other_numbers: bool = False  # than those that its student was assigned

    @classmethod
    def load(cls, path: Path) -> Self:
        stored = read_json(path)
        answers = {slug: Answer(**fields) for slug, fields in stored.pop("answers").items()}
        return cls(answers, **stored)


@dataclass(frozen=True)
class Shown:
    """One answer, as HTML."""

    work: str = ""
    verdict: str = ""


def load_shown(path: Path) -> dict[str, Shown]:
    return {slug: Shown(**fields) for slug, fields in read_json(path).items()}
