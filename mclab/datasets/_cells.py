"""What one cell's text means."""

import re

MISSING = {"", "na", "n/a", "#n/a", "#na", "<na>", "null", "none"}
NOT_FINITE = re.compile(r"[+-]?(nan(\(\w*\))?|inf|infinity|∞)", re.IGNORECASE)
_SPACES = " \xa0\u202f\u2009"


def _pattern(point: str, thousands: str) -> re.Pattern[str]:
    whole = (
        rf"(?:[1-9][0-9]{{0,2}}(?P<mark>[{thousands}])[0-9]{{3}}(?:(?P=mark)[0-9]{{3}})*|[0-9]+)"
    )
    return re.compile(
        rf"[+−-]?(?:{whole}(?:[{point}][0-9]*)?|[{point}][0-9]+)(?:[eEdD][+−-]?[0-9]+)?"
    )


# By decimal mark: what a number looks like, and how to spell it for Python.
PATTERNS = {".": _pattern(".", f"{_SPACES},'’"), ",": _pattern(",", f"{_SPACES}.'’")}
SPELLINGS = {
    ".": str.maketrans("−dD", "-ee", f"{_SPACES},'’"),
    ",": str.maketrans("−dD,", "-ee.", f"{_SPACES}.'’"),
}


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING


def marks_of(cell: str) -> set[str]:
    """The decimal marks under which the cell is a number."""
    return {mark for mark, pattern in PATTERNS.items() if pattern.fullmatch(cell)}


def is_numeric(cell: str) -> bool:
    """NaN and inf count, so that they are refused by line and never taken for a header."""
    return bool(marks_of(cell) or NOT_FINITE.fullmatch(cell))
