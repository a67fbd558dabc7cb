"""The course as it is installed. In a clone, a student may have typed into the originals."""

import json
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from mclab._workspace.carrying import carry_over
from mclab._workspace.notebooks import Notebook, digest, fingerprints, parsed

Stamp = dict[str, Any]


@dataclass(frozen=True)
class Original:
    """A notebook to copy.

    The copy keeps `stamp` in its metadata. It has `edition`, a digest of the course's file;
    `cells`, the fingerprints of the course's cells, by id; and `edits`, a digest of the file if it
    had been edited in the clone.
    """

    name: str
    notebook: Notebook
    stamp: Stamp
    unreadable_edits: bool = False


@cache
def _first_release() -> dict[str, Stamp]:
    return dict(json.loads(Path(__file__).with_name("first-release.json").read_bytes()))


def unstamped(name: str) -> Stamp:
    """The stamp of a copy that has none: the first release wrote none."""
    return _first_release().get(name, {"edition": "", "cells": {}})


class Course:
    def __init__(self, root: Path) -> None:
        self.root, self.folder = root, root / "notebooks"
        committed = self._names("ls-tree")
        self._edited = self._names("diff", "--relative")
        listed = [self.folder / name for name in committed] or self.folder.iterdir()
        self._course = sorted(path.name for path in listed if path.match("[0-9][0-9]-*.ipynb"))

    def notebooks(self) -> Iterator[Original]:
        for name in self._course:
            path = self.folder / name
            found = path.read_bytes() if path.is_file() else b""
            content = self._git("show", f"HEAD:./{name}") if name in self._edited else found
            if (notebook := _for_a_copy(content)) is None:
                raise ValueError(f"{path} is damaged: get the course again.")
            # Jupyter writes down its Python's version, and the course's files have none.
            was_saved = "version" in notebook["metadata"].get("language_info", {})
            cells = unstamped(name)["cells"] if was_saved else fingerprints(notebook)
            stamp = {"edition": digest(content), "cells": cells}
            if not found or found == content:
                yield Original(name, notebook, stamp)
            elif edited := _for_a_copy(found) or self._stashed(name, notebook):
                yield Original(name, edited, stamp | {"edits": digest(found)})
            else:
                yield Original(name, notebook, stamp, unreadable_edits=True)

    def _stashed(self, name: str, new: Notebook) -> Notebook | None:
        """After a pull that left a conflict with stashed edits, git still has those whole."""
        if self._git("rev-parse", "--quiet", "--verify", "MERGE_HEAD"):
            return None
        base, edited = (_for_a_copy(self._git("show", f":{stage}:./{name}")) for stage in (1, 3))
        if base is None or edited is None:
            return None
        return carry_over(edited, fingerprints(base), new, fingerprints(new))

    def other_files(self) -> Iterator[tuple[str, bytes]]:
        for path in sorted(self.root.glob("docs/*.md")):
            yield f"docs/{path.name}", path.read_bytes().replace(b"../notebooks/", b"../")
        for path in sorted(self.root.glob("data/[!.]*.*")):
            yield f"data/{path.name}", path.read_bytes()

    def students_files(self) -> Iterator[tuple[str, Path]]:
        """Whatever else was put beside the originals."""
        for path in sorted(self.folder.rglob("*")):
            name = path.relative_to(self.folder)
            hidden = any(part.startswith((".", "__")) for part in name.parts)
            if path.is_file() and not hidden and str(name) not in self._course:
                yield name.as_posix(), path

    def _names(self, *command: str) -> list[str]:
        listing = self._git(*command, "--name-only", "-z", "HEAD", "--", ".")
        return listing.decode(errors="replace").split("\0")[:-1]

    def _git(self, *words: str) -> bytes:
        """Its output; nothing if it fails, or if this is no clone."""
        if not (self.root / ".git").exists():
            return b""
        try:
            run = subprocess.run(["git", "-C", self.folder, *words], capture_output=True)
        except OSError:
            return b""
        return b"" if run.returncode else run.stdout


def _for_a_copy(content: bytes) -> Notebook | None:
    return parsed(content.replace(b"](../docs/", b"](docs/"))
