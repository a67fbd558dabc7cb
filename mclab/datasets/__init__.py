"""The course's own tables."""

from mclab.datasets._tables import load, names

__all__ = ["load", "names"]
