"""Preparing a new kernel and importing the libraries, before the student runs the first cell."""

import gc
from importlib import import_module
from typing import Any

EVERY_NOTEBOOK_NEEDS = ("scipy.stats", "mclab.homework", "mclab.explore")


def load_ipython_extension(shell: Any) -> None:
    """Preload the libraries, bound each cell's output, and start the notice on long cells."""
    from mclab._workspace.bounding import bound_output
    from mclab._workspace.long_cells import LongCellNotice

    preload()
    bound_output(shell)
    LongCellNotice(shell)


def preload() -> None:
    """Import the libraries, and exempt them from the garbage collector.

    It would go through their objects again and again, and stall one redraw in fifteen.
    """
    gc.disable()
    try:
        for name in EVERY_NOTEBOOK_NEEDS:
            import_module(name)
        gc.freeze()
    finally:
        gc.enable()
