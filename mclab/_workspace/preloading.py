"""Importing the libraries in a new kernel, before the student runs the first cell."""

import gc
from importlib import import_module

from mclab._core.notebooks import running_shell

EVERY_NOTEBOOK_NEEDS = ("scipy.stats", "mclab.homework", "mclab.explore")


def prepare_kernel() -> None:
    """Preload, and start the notice on long cells. That needs a thread, which a browser lacks."""
    from mclab._workspace.long_cells import LongCellNotice

    preload()
    LongCellNotice(running_shell())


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
