"""Starting worker processes."""

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

IN_A_BROWSER = sys.platform == "emscripten"  # which has neither processes nor threads
ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
SAFE_PATH = "PYTHONSAFEPATH"


def without_memory_mapping() -> dict[str, str | None]:
    """Return the options of `joblib.Parallel` under which it writes no temporary file.

    It still sends a folder's name through a pipe that takes only ASCII, and on Windows the
    temporary folder has the user's name in it. The drive's root then stands in.
    """
    folder = os.environ.get("JOBLIB_TEMP_FOLDER") or tempfile.gettempdir()
    root = Path(folder).absolute().anchor
    return {"max_nbytes": None, "temp_folder": None if os.path.abspath(folder).isascii() else root}


@contextmanager
def safe_start() -> Iterator[None]:
    """Stop any Python started in this block from importing, say, the current folder's random.py.

    A worker is then given this process's import path, so it still finds the user's files.
    """
    before = os.environ.get(SAFE_PATH)
    os.environ[SAFE_PATH] = "1"
    try:
        yield
    finally:
        if before is None:
            os.environ.pop(SAFE_PATH, None)
        else:
            os.environ[SAFE_PATH] = before
