"""Telling when mclab itself, or a library, has changed in a way that can change a verdict."""

import hashlib
import sys
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

from mclab import datasets
from mclab._checks.exercise import Exercise
from mclab._core.notebooks import digest
from mclab._core.shipped import PACKAGE, SHIPPED

LIBRARIES = ("numpy", "scipy")
# Any other package can change a verdict: a student's answer may call it.
PACKAGES_LEFT_OUT = {"_cli", "_site", "_workspace", "_classroom", "_exercises", "_shipped"}
# Of those packages, the parts that read, run and judge a notebook.
PARTS_TAKEN = (
    "_classroom/running/*.py",
    "_classroom/platforms/contents.py",
    "_classroom/platforms/scripts.py",
    "_exercises/_*.py",
)


def checker_digest(exercises: Iterable[Exercise]) -> str:
    """Return a digest of the code, the tables and the libraries that judge these exercises."""
    packages = (path for path in PACKAGE.iterdir() if path.name not in PACKAGES_LEFT_OUT)
    files = {path for package in packages for path in package.glob("**/*.py")}
    files |= {path for pattern in PARTS_TAKEN for path in PACKAGE.glob(pattern)}
    files |= {Path(each.solution.__code__.co_filename) for each in exercises if each.notebook}
    files |= {SHIPPED / "data" / f"{name}.csv" for name in datasets.names()}
    facts = [*sorted(digest(path.read_bytes()) for path in files), *map(version, LIBRARIES)]
    return hashlib.sha256(repr([*facts, sys.version_info[:2]]).encode()).hexdigest()[:24]
