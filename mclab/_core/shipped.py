"""Where the course's notebooks, docs and data are."""

from collections.abc import Iterable
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the tables, notebooks and docs inside the package; a clone keeps them beside it.
SHIPPED = PACKAGE / "_shipped" if (PACKAGE / "_shipped").is_dir() else PACKAGE.parent


def labs_among(paths: Iterable[Path]) -> list[Path]:
    """Return the files that are named as labs, such as `04-topic.ipynb`, in the course's order."""
    return sorted(path for path in paths if path.match("[0-9][0-9]-*.ipynb"))
