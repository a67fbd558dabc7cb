"""The course as it is installed. In a clone, a student may have typed into the originals."""

import copy
import itertools
import json
import os
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from mclab._core.notebooks import (
    Notebook,
    digest,
    fingerprint,
    is_unedited,
    source,
    stated_exercise,
)
from mclab._core.shipped import labs_among
from mclab._workspace.carrying import carry_over
from mclab._workspace.notebooks import fingerprints, parsed

Stamp = dict[str, Any]


@dataclass(frozen=True)
class Original:
    """A notebook to copy.

    The copy keeps `stamp` in its metadata. It has `edition`, a digest of the course's file;
    `cells`, the fingerprints of the course's cells, by id; and `edits`, those of any other cells,
    which a student typed into the clone.
    """

    name: str
    notebook: Notebook
    unedited: Notebook
    stamp: Stamp
    unreadable_edits: bool = False

    def without(self, edits: list[str]) -> Notebook:
        """With these edits undone. A copy that has had them may since have moved on."""
        before = {cell.get("id"): cell for cell in self.unedited["cells"]}
        cells = (
            before.get(cell.get("id")) if fingerprint(cell) in edits else cell
            for cell in self.notebook["cells"]
        )
        return {**self.notebook, "cells": [c for c in cells if c and fingerprint(c) not in edits]}


@cache
def _first_release() -> dict[str, Stamp]:
    return dict(json.loads(Path(__file__).with_name("first-release.json").read_bytes()))


def unstamped(name: str) -> Stamp:
    """The stamp of a copy that has none: the first release wrote none."""
    return _first_release().get(name, {"edition": "", "cells": {}})


class Course:
    def __init__(self, root: Path) -> None:
        self.root, self.folder = root, root / "notebooks"
        committed = self._names("ls-tree", "HEAD", ".")
        self._edited = self._names("diff", "HEAD")
        listed = [self.folder / name for name in committed] or self.folder.iterdir()
        self._course = [path.name for path in labs_among(listed)]

    def notebooks(self) -> Iterator[Original]:
        for name in self._course:
            path = self.folder / name
            found = path.read_bytes() if path.is_file() else b""
            content = (
                self._git("show", f"HEAD:./{name}")
                if f"notebooks/{name}" in self._edited
                else found
            )
            if (notebook := _for_a_copy(content)) is None:
                raise ValueError(f"{path} is damaged: get the course again.")
            cells, edited = _course_cells(name, notebook), None
            if is_edited := found not in (b"", content):
                edited = _for_a_copy(found) or self._stashed(name, notebook)
            edits = {*fingerprints(edited or notebook).values()} - {*cells.values()}
            stamp = {"edition": digest(content), "cells": cells, "edits": sorted(edits)}
            yield Original(name, edited or notebook, notebook, stamp, is_edited and not edited)

    def _stashed(self, name: str, new: Notebook) -> Notebook | None:
        """After a pull that left a conflict with stashed edits, git still has those whole."""
        if self._git("rev-parse", "--quiet", "--verify", "MERGE_HEAD"):
            return None
        base, edited = (_for_a_copy(self._git("show", f":{stage}:./{name}")) for stage in (1, 3))
        if base is None or edited is None:
            return None
        return carry_over(edited, fingerprints(base), copy.deepcopy(new))

    def other_files(self) -> Iterator[tuple[str, bytes, str]]:
        """Each one's name and content, and a digest of the course's own version of it."""
        for path in sorted([*self.root.glob("docs/*.md"), *self.root.glob("data/[!.]*.*")]):
            name, content = f"{path.parent.name}/{path.name}", path.read_bytes()
            own = self._git("show", f"HEAD:../{name}") if name in self._edited else content
            if path.parent.name == "docs":
                content = content.replace(b"../notebooks/", b"../")
            yield name, content, digest(own)

    def students_files(self) -> Iterator[tuple[str, Path]]:
        """Whatever else was put beside the originals."""
        for path in sorted(self.folder.rglob("*")):
            name = path.relative_to(self.folder)
            hidden = any(part.startswith((".", "__")) for part in name.parts)
            if path.is_file() and not hidden and str(name) not in self._course:
                yield name.as_posix(), path

    def _names(self, command: str, *words: str) -> list[str]:
        listing = self._git(command, "--name-only", "-z", *words)
        return os.fsdecode(listing).split("\0")[:-1]

    def _git(self, *words: str) -> bytes:
        """Its output; nothing if it fails, or if this is no clone."""
        if not (self.root / ".git").exists():
            return b""
        try:
            run = subprocess.run(["git", "-C", self.folder, *words], capture_output=True)
        except OSError:
            return b""
        return b"" if run.returncode else run.stdout


def _course_cells(name: str, notebook: Notebook) -> dict[str, str]:
    """A student's work may be committed, or there may be no git. It is still not the course's."""
    released: dict[str, str] = unstamped(name)["cells"]
    # Jupyter writes down its Python's version, and the course's files have none.
    if "version" in notebook["metadata"].get("language_info", {}):
        return released
    cells = fingerprints(notebook)
    for statement, cell in itertools.pairwise(notebook["cells"]):
        if (
            stated_exercise(statement)
            and not is_unedited(cell)
            and cell.get("id") in released
            and "..." not in source(cell)
        ):
            cells[cell["id"]] = released[cell["id"]]
    return cells


def _for_a_copy(content: bytes) -> Notebook | None:
    return parsed(content.replace(b"](../docs/", b"](docs/"))
