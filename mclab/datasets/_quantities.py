"""A number with text around it, and the text that is known to be a unit."""

import re
from typing import NamedTuple

from mclab.datasets._cells import marks_of

_MONEY = (
    r"[A-Z]{0,3}[$¢-¥₠-⃀฿￥]|EUR|USD|GBP|CHF|JPY|CNY|INR|CAD|AUD|BRL|MXN|PLN|[SND][EOK]K"
    r"|(?:[Kk]r|Fr|R[sp])\.?|zł|Kč|S/"
)
BOUND = re.compile(r"[<>≤≥]=?|±|\+/-")  # what follows is a limit or an error, and not a value
MINUS = re.compile(rf"[-−–](?:{_MONEY})?|(?:{_MONEY})[-−–]")
PREFIX = re.compile(rf"[-−+(\[]*(?:{_MONEY}|{BOUND.pattern}|[%~≈(\[])+[-−+]?")
UNIT = re.compile(
    rf"(?:[kM]?(?:{_MONEY})|[%‰℃]|°[CF]?|[kMGcdmµμn](?:[NJWVABΩ]|Wh)|"
    r"[kMGhcdmµμun]?(?:m|g|s|[lL]|Hz|Pa|mol|bar)[²³23]?|[htd]|"
    r"(?:sec|second|min|minute|hr|hour|day|week|month|year|lb|euro|dollar)s?|oz|ft|mi|mph|psi"
    r")(?:/\w{1,3})?"
)
COUNT_OF = re.compile(r"\d+(\s[^\W\d]+|[^\W\d]{3,})\.?")  # `12 ans`; but `3A` and `1st` are labels
_NUMBER = r"[-−+]?\d[\d.,'’ \xa0\u202f\u2009]*(?<=\d)"
_NO_BREAK = re.compile(
    rf"(?m)^({_NUMBER})[\xa0\u202f\u2009](?=[^\s\d,;|]+ *$)"
    rf"|^({PREFIX.pattern}|[-−–+])[\xa0\u202f\u2009](?={_NUMBER} *$)"
)
_PARTS = re.compile(
    r"(|.*?[^\d.,])"
    r"(\d+(?:[.,]\d+|[ \xa0\u202f\u2009'’]\d{3}(?!\d))*(?:[eE][+-]?\d+)?)"
    r"(|(?![-/:.,]?\d| +[-+.]?\d)\D.*)"  # but not the rest of a date, or a second number
)


class Quantity(NamedTuple):
    """A number as it was typed, with the text before it and after it."""

    before: str
    number: str
    after: str


def quantity_of(text: str) -> Quantity | None:
    """Split `€ 3,20` or `0,9%` around its number. The text on both sides may be empty."""
    found = _PARTS.fullmatch(text) if len(text) < 200 else None
    return Quantity(*found.groups()) if found and marks_of(found[2]) else None


def has_unit(text: str) -> bool:
    """Whether the text is a number with a unit or a sign, and not a name such as `PM2.5`."""
    before, number, after = map(str.strip, quantity_of(text) or ("", "", ""))
    if re.match(r"[-−–]\s+\d", text) and number:
        return True
    has_decimals = "." in number or "," in number
    if before.strip("-−+"):
        return bool(PREFIX.fullmatch(before) or (has_decimals and re.match(r"[a-z]\D{1,2} ", text)))
    return bool(UNIT.fullmatch(after) or after.startswith(("±", "+/-")) or (after and has_decimals))


def with_plain_spaces(text: str) -> str:
    """Replace the no-break space on each line that is only a number and its unit."""
    has_any = any(space in text for space in "\xa0\u202f\u2009")
    return _NO_BREAK.sub(r"\1\2 ", text) if has_any else text
