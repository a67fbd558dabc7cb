"""Names and other text, made safe for a file name or a terminal, or easy to compare."""

import re
import unicodedata


def without_case_or_accents(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def words(text: str) -> list[str]:
    """Return the words of a text, in lower case and without their accents."""
    return re.findall(r"[^\W_]+", without_case_or_accents(text))


def plain_words(text: str) -> str:
    """Return a text in lower case, without accents or signs, and with single spaces."""
    return " ".join(words(text))


def printable(text: str) -> str:
    """Replace each unprintable character by a space: a terminal would obey a control character."""
    return "".join(sign if sign.isprintable() else " " for sign in text)


def file_stem(text: str, taken: set[str]) -> str:
    """Return a file name that any system accepts and is not in `taken`, and add it there."""
    stem = base = "-".join(words(text))[:60].strip("-") or "unnamed"
    copy = 1
    while stem in taken or re.fullmatch(r"con|prn|aux|nul|(com|lpt)\d", stem):
        copy += 1
        stem = f"{base}-{copy}"
    taken.add(stem)
    return stem
