"""Telling a class's groups apart, and finding the one that an upload is named after."""

import re
from collections import defaultdict

from mclab._classroom.platforms.adapters import BY_NAME
from mclab._classroom.platforms.names import plain_words, without_case_or_accents
from mclab._classroom.platforms.people import Student

# What Moodle, or a person, writes for a student who is in no group or in several.
NO_GROUP = re.compile(
    r"(default|no|without a) (group|team)s?|none|n ?a|(aucune?|sans)( groupe| equipe)?"
    r"|groupe par defaut|(not a member of any|member of more than one) group\b.*"
    r"|membre (d aucun groupe|de plusieurs groupes)\b.*"
)


class Groups:
    def __init__(self, students: list[Student]) -> None:
        self._members = defaultdict[str, list[Student]](list)
        for each in students:
            if key := _group_key(each):
                self._members[key].append(each)

    def of(self, student: Student) -> list[Student]:
        """Return the members of the student's group, or none."""
        return self._members.get(_group_key(student), [])

    def named(self, name: str, platform: str) -> list[list[Student]]:
        """Return the members of each group that an export may have given this name."""
        spellings, groups = BY_NAME[platform].spellings, list(self._members.values())
        exact = [
            members
            for members in groups
            if any(each.split() == name.split() for each in spellings(members[0].group))
        ]
        return exact or [each for each in groups if _simplified(each[0].group) == _simplified(name)]


def means_no_group(name: str) -> bool:
    return bool(NO_GROUP.fullmatch(plain_words(name)))


def _group_key(student: Student) -> str:
    """Return a key for the student's group, or "" if they are in none.

    Moodle's names are exact. In a list that was typed, `Team A` and `team a` are one group.
    """
    if means_no_group(student.group):  # mclab 0.1.0 stored most such words as a group
        return ""
    if student.has_id_on("moodle"):
        return student.group
    return _simplified(student.group) if student.group.strip("-–—?./") else ""


def _simplified(name: str) -> str:
    """Return a name without case, accents and spaces, except a space between two numbers."""
    plain = re.sub("['’]", "", without_case_or_accents(name))
    spaced = " ".join(re.sub(r"(?<=\w)[-_](?=\w)", " ", plain).split())
    return re.sub(r"(?<!\d) | (?!\d)", "", spaced)
