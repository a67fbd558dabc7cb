"""The course's own tables, and a reader for a column of your own numbers."""

from mclab.datasets._reading import Column, read
from mclab.datasets._tables import load, names

__all__ = ["Column", "load", "names", "read"]
