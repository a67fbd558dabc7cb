"""A class, and finding one of its students by an id or a name."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from mclab._checks.own_numbers import plain_id
from mclab._classroom.platforms.names import words

Parameters = dict[str, dict[str, Any]]  # by slug


@dataclass(frozen=True)
class Student:
    id: str
    name: str
    parameters: Parameters
    keys: list[str] = field(default_factory=list)  # every id of the class list, and a platform's
    group: str = ""

    @property
    def all_keys(self) -> list[str]:
        return [*dict.fromkeys([self.id, *self.keys])]

    def has_id_on(self, platform: str) -> bool:
        return any(key.startswith(f"{platform}:") for key in self.keys)


class People:
    def __init__(
        self,
        students: Iterable[Student],
        shown_as: Mapping[str, str] | None = None,
        *,
        in_teams: bool = False,
    ) -> None:
        """Index a class; `shown_as` has the platform's names by id. `in_teams`: groups submit."""
        self.students, self.in_teams = list(students), in_teams
        self._shown_as = shown_as or {}
        self._by_id = {plain_id(each.id): each for each in self.students}
        self._by_key, self._by_name = (defaultdict[str, dict[str, Student]](dict) for _ in range(2))
        for each in self.students:
            for key in _keys_and_usernames(each):
                self._by_key[plain_id(key)][each.id] = each
            for spelling in _spellings(each.name) | _spellings(self._shown_as.get(each.id, "")):
                self._by_name[spelling][each.id] = each

    def with_key(self, key: object) -> Student | None:
        """Return the student with this id; None if several have it, unless it is one's main id."""
        found = self._by_key.get(plain_id(key), {})
        return self._by_id.get(plain_id(key)) or only(list(found.values()))

    def ids_of(self, student: Student) -> list[str]:
        """Return every form of an id by which `with_key` finds this student."""
        keys = _keys_and_usernames(student)
        return [key for key in keys if self.with_key(key) is student] or [student.id]

    def named(self, name: str) -> list[Student]:
        """Return the students with this name, whatever its accents, signs and first part."""
        return list(self._by_name.get(_squeezed(name), {}).values())

    def agrees(self, student: Student, name: str) -> bool:
        """Whether an upload that bears this student's id could also be theirs by its name."""
        names = {student.name, self._shown_as.get(student.id) or student.name}
        # Canvas runs the words together. Without the id, `li` and `an` in `julian` prove nothing.
        return any(
            could_be_named(replace(student, name=each), name)
            or (" " not in name and all(word in _squeezed(name) for word in words(each)))
            for each in names
        )

    def mentioned_in(self, text: str) -> list[Student]:
        """Return the students whose whole name is in the text, and not only within another's."""
        present = {*words(text), *words(_without_apostrophes(text))}
        found = []
        for each in self.students:
            name = set(words(_without_apostrophes(each.name)))
            if len(name) > 1 and (name <= present or set(words(each.name)) <= present):
                found.append((each, name))
        return [each for each, name in found if not any(name < other for _, other in found)]


def could_be_named(student: Student, name: str) -> bool:
    """Whether a name could be the student's; a platform may show one more given name."""
    if not (student.name and name) or _squeezed(name) in _spellings(student.name):
        return True
    own, other = (set(words(_without_apostrophes(each))) for each in (student.name, name))
    return own <= other or other <= own


def only(students: list[Student]) -> Student | None:
    """Return the student if there is exactly one, or else None."""
    return students[0] if len(students) == 1 else None


def _keys_and_usernames(student: Student) -> list[str]:
    """Return a student's ids, each followed by its part before any @, which is often a username."""
    return [form for key in student.all_keys for form in (key, key.partition("@")[0])]


def _without_apostrophes(text: str) -> str:
    return re.sub(r"['’\u02bc`]", "", text)


def _squeezed(name: str) -> str:
    """Return a name's letters and digits alone, in lower case and without accents."""
    return "".join(words(_without_apostrophes(name)))


def _spellings(name: str) -> set[str]:
    """Return a name's words run together, starting from each of them in turn."""
    parts = words(_without_apostrophes(name))
    return {"".join(parts[start:] + parts[:start]) for start in range(len(parts))}
