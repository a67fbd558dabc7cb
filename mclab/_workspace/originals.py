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
from mclab._workspace.anchors import with_jupyterlab_anchors
from mclab._workspace.merging import merge_work
from mclab._workspace.notebooks import fingerprints, parsed

Origin = dict[str, Any]


@dataclass(frozen=True)
class Original:
    """One notebook of the course, ready to be copied.

    The copy keeps `origin` in its metadata. It has `edition`, a digest of the course's file;
    `cells`, the fingerprints of the course's cells, by id; and `edits`, those of any other cells,
    which a student typed into the clone.
    """

    name: str
    notebook: Notebook
    unedited: Notebook
    origin: Origin
    unreadable_edits: bool = False

    def without_edits(self, edits: list[str]) -> Notebook:
        """Return the notebook with the edits undone whose cell hashes are listed in `edits`."""
        before = {cell.get("id"): cell for cell in self.unedited["cells"]}
        cells = (
            before.get(cell.get("id")) if fingerprint(cell) in edits else cell
            for cell in self.notebook["cells"]
        )
        return {**self.notebook, "cells": [c for c in cells if c and fingerprint(c) not in edits]}


@cache
def _first_release_origins() -> dict[str, Origin]:
    return dict(json.loads(Path(__file__).with_name("first-release.json").read_bytes()))


def default_origin(name: str) -> Origin:
    """Return the edition and cell hashes to assume for a copy that does not record its own."""
    return _first_release_origins().get(name, {"edition": "", "cells": {}})


class Course:
    """The installed course's files. In a clone, git tells them from a student's edits."""

    def __init__(self, root: Path) -> None:
        self.root, self.folder = root, root / "notebooks"
        committed = self._git_file_names("ls-tree", "HEAD", ".")
        self._edited = self._git_file_names("diff", "HEAD")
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
            if (notebook := _as_copied(content)) is None:
                raise ValueError(f"{path} is damaged: get the course again.")
            cells, edited = _course_fingerprints(name, notebook), None
            if is_edited := found not in (b"", content):
                edited = _as_copied(found) or self._stashed_edits(name, notebook)
            edits = {*fingerprints(edited or notebook).values()} - {*cells.values()}
            origin = {"edition": digest(content), "cells": cells, "edits": sorted(edits)}
            yield Original(name, edited or notebook, notebook, origin, is_edited and not edited)

    def _stashed_edits(self, name: str, new: Notebook) -> Notebook | None:
        """Return `new` with the stashed edits merged in, if a pull left a conflict with them."""
        if self._git("rev-parse", "--quiet", "--verify", "MERGE_HEAD"):
            return None
        base, edited = (_as_copied(self._git("show", f":{stage}:./{name}")) for stage in (1, 3))
        if base is None or edited is None:
            return None
        return merge_work(edited, fingerprints(base), copy.deepcopy(new))

    def other_files(self) -> Iterator[tuple[str, bytes, str]]:
        """Yield each doc and data file's name and content, and a digest of its unedited version."""
        for path in sorted([*self.root.glob("docs/*.md"), *self.root.glob("data/[!.]*.*")]):
            name, content = f"{path.parent.name}/{path.name}", path.read_bytes()
            own = self._git("show", f"HEAD:../{name}") if name in self._edited else content
            if path.parent.name == "docs":
                content = with_jupyterlab_anchors(path).replace(b"../notebooks/", b"../")
            yield name, content, digest(own)

    def students_files(self) -> Iterator[tuple[str, Path]]:
        """Yield the name and path of each file that a student put beside the originals."""
        for path in sorted(self.folder.rglob("*")):
            name = path.relative_to(self.folder)
            hidden = any(part.startswith((".", "__")) for part in name.parts)
            if path.is_file() and not hidden and str(name) not in self._course:
                yield name.as_posix(), path

    def _git_file_names(self, command: str, *words: str) -> list[str]:
        listing = self._git(command, "--name-only", "-z", *words)
        return os.fsdecode(listing).split("\0")[:-1]

    def _git(self, *words: str) -> bytes:
        """Run git and return its output, which is empty if it fails or if this is no clone."""
        if not (self.root / ".git").exists():
            return b""
        try:
            run = subprocess.run(["git", "-C", self.folder, *words], capture_output=True)
        except OSError:
            return b""
        return b"" if run.returncode else run.stdout


def _course_fingerprints(name: str, notebook: Notebook) -> dict[str, str]:
    """Return the fingerprints of the course's own cells, by id, leaving out a student's work.

    That work may be committed, or there may be no git to tell it apart.
    """
    released: dict[str, str] = default_origin(name)["cells"]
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


def _as_copied(content: bytes) -> Notebook | None:
    """Parse an original, with its links to the docs changed to those of a copy."""
    return parsed(content.replace(b"](../docs/", b"](docs/"))
