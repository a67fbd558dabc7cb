"""What the text of one table cell means: a number, a missing value, a date, an error or a word."""

import math
import re

from mclab._core.arguments import shown

MISSING = {"", "na", "n/a", "#n/a", "#na", "<na>", "null", "none"}
# What spreadsheets call #N/A in other languages.
MISSING |= {"#nv", "#n/d", "#n/d!", "#n/b", "#i/t", "#saknas!", "#puuttuu!", "#yok", "#н/д", "#δ/υ"}
MISSING |= {"#hiányzik", "#není_k_dispozici", "#nedostupný"}
NOT_FINITE = re.compile(r"(?i:[+-]?(?:nan(?:\(\w*\))?|inf|infinity|∞))")
ERROR = re.compile(r"#[¡¿]?[^\W\d][\w/.]*(?:[!?]|/0)|#GETTING_DATA|Err: ?\d{3}")
DATE_OR_TIME = re.compile(r"(\d{4}-\d\d-\d\d[ T]?|-?\d+ days?,? )?(\d+:\d\d(:\d\d(\.\d+)?)?)?")
_TIME_UNIT = r"(?:h|hrs?|hours?|heures?|j|jours?|d|days?|mi?n|mins|minutes?)"
# Such as `1 h 30`, `2h15` or `1 min 30 s`.
DURATION = re.compile(
    rf"(?i)\b(?:\d+\s?{_TIME_UNIT}\s?)+\d+(?:[.,]\d+)?(?:\s?(?:{_TIME_UNIT}|m|s|sec))?\b"
)
UNSAVED = "=(unsaved)"  # stands for a workbook's formula that has no saved value
UNIT_ADVICE = "Write plain numbers, all in one unit, and put the unit in the header."
_SPACES = " \xa0\u202f\u2009"


def _number_pattern(point: str, thousands: str) -> re.Pattern[str]:
    whole = (
        rf"(?:[1-9][0-9]{{0,2}}(?P<mark>[{thousands}])[0-9]{{3}}(?:(?P=mark)[0-9]{{3}})*|[0-9]+)"
    )
    whole += r"(?!(?<=[.,][0-9]{3})[eEdD])"  # 1,234e5 has no thousands
    if point:
        whole = rf"(?:{whole}(?:[{point}][0-9]*)?|[{point}][0-9]+)"
    return re.compile(rf"[+−-]?{whole}(?:[eEdD][+−-]?[0-9]+)?")


# By decimal mark: what a number looks like, and how to spell it for Python.
# A column that has shown no mark yet has "", which allows neither.
MARKS = (".", ",")
_THOUSANDS = {".": f"{_SPACES}'’,", ",": f"{_SPACES}'’.", "": f"{_SPACES}'’"}
PATTERNS = {mark: _number_pattern(mark, thousands) for mark, thousands in _THOUSANDS.items()}
SPELLINGS = {
    mark: str.maketrans("−dD,", "-ee.", thousands) for mark, thousands in _THOUSANDS.items()
}


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING


def is_error(cell: str) -> bool:
    """Whether the cell is a spreadsheet's error, in any language: `#DIV/0!`, `#¿NOMBRE?`."""
    return cell == UNSAVED or bool(
        ERROR.fullmatch(cell) and (cell == cell.upper() or cell[0] != "#")
    )


def is_date_or_time(cell: str) -> bool:
    return bool(cell and (DATE_OR_TIME.fullmatch(cell) or DURATION.fullmatch(cell)))


def marks_of(cell: str) -> set[str]:
    """Return each decimal mark (point or comma) with which the cell reads as a number."""
    return {mark for mark in MARKS if PATTERNS[mark].fullmatch(cell)}


def is_numeric(cell: str) -> bool:
    """Whether the cell is a number. NaN and inf count, so that they never pass for a header."""
    return bool(
        PATTERNS["."].fullmatch(cell) or PATTERNS[","].fullmatch(cell) or NOT_FINITE.fullmatch(cell)
    )


def is_word(cell: str) -> bool:
    """Whether the cell is text: not a number, a missing value or a spreadsheet's error."""
    return not (is_numeric(cell) or is_missing(cell) or is_error(cell))


def value_of(cell: str, decimal: str) -> float | None:
    """Return the cell's number, or None if it is not a finite number."""
    if not PATTERNS[decimal].fullmatch(cell):
        return None
    value = float(cell.translate(SPELLINGS[decimal]))
    return value if math.isfinite(value) else None


def fault_of(cell: str, decimal: str) -> str:
    """Return a sentence that says why the cell is not a number, and what to do."""
    if cell == UNSAVED:
        return "a formula has no saved value. Open the workbook in a spreadsheet, and save it."
    if is_error(cell):
        cause = "is a spreadsheet's error. Mend its formula, or write NA."
    elif is_date_or_time(cell):
        cause = "is not a number, but a date or a duration. Convert it, to seconds for example."
    elif NOT_FINITE.fullmatch(cell) or decimal in marks_of(cell):
        cause = "is not a finite number. If it stands for a missing value, write NA."
    elif marks_of(cell):
        cause = f"does not have the decimal mark {decimal!r}, as the other values do."
    elif "\ufffd" in cell:
        cause = "is not a number, or is in another encoding: name it with --encoding."
    elif re.search("[0-9]", cell):
        cause = f"is not a number. {UNIT_ADVICE}"
    else:
        cause = "is not a number."
    return f"{shown(cell)} {cause}"
