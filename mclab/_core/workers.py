"""Starting worker processes."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

IN_A_BROWSER = sys.platform == "emscripten"  # which has neither processes nor threads
ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
SAFE_PATH = "PYTHONSAFEPATH"


@contextmanager
def safe_start() -> Iterator[None]:
    """A Python started in here does not take a random.py in the current folder for its own.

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
