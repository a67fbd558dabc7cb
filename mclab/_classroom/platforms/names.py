"""People's names and ids, made safe for a file name or comparable with a path."""

import re
import unicodedata


def words(text: str) -> list[str]:
    """Lower-case words without their accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def file_stem(text: str, taken: set[str]) -> str:
    """A name that any system accepts and that is not in `taken`, to which it is added."""
    stem = base = "-".join(words(text))[:60].strip("-") or "unnamed"
    copy = 1
    while stem in taken or re.fullmatch(r"con|prn|aux|nul|(com|lpt)\d", stem):
        copy += 1
        stem = f"{base}-{copy}"
    taken.add(stem)
    return stem
