"""Sentences that carry a code, so that a program never depends on their words."""

from typing import Self


class CodedText(str):
    """A sentence for a person, with a `code` for a program. It compares and prints as a string."""

    code: str

    def __new__(cls, code: str, text: str) -> Self:
        coded = super().__new__(cls, text)
        coded.code = code
        return coded

    def __reduce__(self) -> tuple[type[Self], tuple[str, str]]:
        return type(self), (self.code, str(self))


class Note(CodedText):
    """A reason not to trust a result, and what to do. docs/error-bars.md lists the codes."""


Notes = tuple[Note, ...]
