"""Building a site as a teacher does."""

import os
from pathlib import Path

import pytest

from tests.classroom.acting import mclab_command


def pyodide_folder():
    """Without one a user skips the test, and CI fails."""
    if not (folder := os.environ.get("MCLAB_PYODIDE")):
        why = "set MCLAB_PYODIDE to a folder with Pyodide's files, which .ci/pyodide.py gathers"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(why)
    return Path(folder).resolve()


def built(home, *options):
    """Into home/course, with its cache beside it. Return what the command printed."""
    run = mclab_command("site", "course", *options, cwd=home, MCLAB_CACHE=str(home / "cache"))
    assert run.returncode == 0, run.stderr
    return run.stdout
