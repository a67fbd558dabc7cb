"""The small tables that come with the course. data/README.md gives each one's origin."""

from __future__ import annotations

import csv

import numpy as np

from mclab._core import arguments
from mclab._core.shipped import SHIPPED
from mclab._core.types import Array

_FOLDER = SHIPPED / "data"


def names() -> list[str]:
    """The names that `load` accepts.

    Examples
    --------
    >>> "strikes" in names()
    True
    """
    return sorted(path.stem for path in _FOLDER.glob("*.csv"))


def load(name: str) -> dict[str, Array]:
    """One of the course's tables, as a dict from column name to array. An empty cell is NaN.

    Examples
    --------
    >>> load("tp3-table-1")["t"][:3]
    array([12.706,  4.303,  3.182])
    """
    path = _FOLDER / f"{arguments.one_of('name', name, names())}.csv"
    with path.open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    cells = [[cell or "nan" for cell in row] for row in rows]
    return dict(zip(header, np.array(cells, dtype=float).T, strict=True))
