"""A notebook's frames (its explorers' pictures), from the cache or drawn in a subprocess."""

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from functools import cache, partial
from importlib.metadata import version
from pathlib import Path
from typing import Any

from mclab._core.notebooks import source
from mclab._core.workers import ONE_THREAD
from mclab._site.cache import cached, key_of
from mclab._site.course import Lesson, has_explorer, package_files


@dataclass(frozen=True)
class Frames:
    """A notebook's drawn explorers, by the index of their cell, and their picture files."""

    explorers: dict[str, Any] = field(default_factory=dict)
    files: list[Path] = field(default_factory=list)


def frames_of(lesson: Lesson) -> Frames:
    cells = enumerate(lesson.notebook["cells"])
    code = {place: source(cell) for place, cell in cells if cell["cell_type"] == "code"}
    last = max((place for place, text in code.items() if has_explorer(text)), default=-1)
    wanted = json.dumps({place: text for place, text in code.items() if place <= last})
    key = key_of([wanted, _code_and_versions_key()])
    folder = cached("frames", key, partial(_draw_in_subprocess, lesson.file_name, wanted))
    explorers = json.loads((folder / "explorers.json").read_bytes())
    return Frames(explorers, sorted(folder.glob("*.webp")))


@cache
def _code_and_versions_key() -> str:
    """Return a hash of all that a frame depends on, besides its notebook."""
    files = [*(path for _, path in package_files()), *sorted(Path(__file__).parent.glob("*.py"))]
    versions = map(version, ("numpy", "scipy", "matplotlib", "pillow"))
    return key_of([*(path.read_bytes() for path in files), *versions])


def _draw_in_subprocess(name: str, cells: str, folder: Path) -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as empty:
        run = subprocess.run(
            [sys.executable, "-P", "-m", "mclab._site.frames.drawing", folder],
            input=cells.encode(),
            capture_output=True,
            cwd=empty,
            env=os.environ | ONE_THREAD | {"IPYTHONDIR": empty},
        )
    if run.returncode:
        reason = "".join(run.stderr.decode(errors="replace").strip().splitlines()[-1:])
        raise ValueError(f"{name} fails when it is run, so its sliders cannot be drawn. {reason}")
