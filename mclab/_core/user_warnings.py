"""Warnings that point at the user's own line."""

import inspect
import warnings


def warn_user(message: str) -> None:
    """Warn at the nearest calling line outside mclab, however deep in mclab this is called."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "mclab":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
