"""The known teaching platforms, each with an adapter that reads its exports and gradebooks."""

from collections.abc import Mapping
from pathlib import Path
from typing import Protocol

from mclab._classroom.platforms import blackboard, canvas, moodle
from mclab._classroom.platforms.records import GradeColumn, PlatformStatus, Sheet, Upload


class Adapter(Protocol):
    NAME: str

    def uploads(self, files: Mapping[str, Path]) -> dict[str, Upload]:
        """Return an Upload, by path, for each file that has a name of this platform's form."""

    def spellings(self, group: str) -> set[str]:
        """Return the names that an export may give to a group."""

    def recognises(self, sheet: Sheet) -> bool:
        """Whether this is a gradebook that the platform takes back."""

    def status_of(self, sheet: Sheet, cells: list[str]) -> PlatformStatus | None:
        """Return what a gradebook's row says of its student, or None if it is no student's."""

    def grade_columns(self, sheet: Sheet) -> list[GradeColumn]: ...


# Canvas is last, since its names are the least distinctive.
ADAPTERS: tuple[Adapter, ...] = (moodle, blackboard, canvas)
BY_NAME = {adapter.NAME: adapter for adapter in ADAPTERS}


def uploads(files: Mapping[str, Path]) -> dict[str, Upload]:
    """Return an Upload, by path, for each file whose name some platform made."""
    found: dict[str, Upload] = {}
    for adapter in ADAPTERS:
        found |= adapter.uploads({path: at for path, at in files.items() if path not in found})
    return found


def adapter_of(sheet: Sheet) -> Adapter | None:
    return next((adapter for adapter in ADAPTERS if adapter.recognises(sheet)), None)
