"""Importing the libraries in a new kernel, before the student runs the first cell."""

import gc
from importlib import import_module

EVERY_NOTEBOOK_NEEDS = ("scipy.stats", "mclab.homework", "mclab.explore")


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
