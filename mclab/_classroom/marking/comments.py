"""The comments that markers keep for use on many answers, each with its key and its points."""

import string
from dataclasses import asdict, dataclass
from pathlib import Path

from mclab._classroom.assignments.points import as_points
from mclab._classroom.storing import damage_error, lock_on, read_record, write_json

FORMAT = 1
COMMENTS = "comments.json"


@dataclass(frozen=True)
class Comment:
    text: str
    points: float | None  # the mark to give; if negative, how much to take off
    out_of: float  # what the exercise was worth then


def read_comments(folder: Path) -> dict[str, dict[str, Comment]]:
    """Return the kept comments, by slug and then by key."""
    path = folder / COMMENTS
    stored = read_record(path, FORMAT) if path.exists() else {"comments": {}}
    try:
        return {
            slug: {key: Comment(**fields) for key, fields in own.items()}
            for slug, own in stored["comments"].items()
        }
    except (TypeError, KeyError, AttributeError) as error:
        raise damage_error(path, error) from None


def add_comment(folder: Path, slug: str, text: str, typed: str, out_of: float) -> None:
    """Keep a comment under the first free letter; `typed` is its points, as typed."""
    if not text.strip():
        raise ValueError("Type the comment's text.")
    if typed.strip().startswith("+"):
        raise ValueError("Give the mark itself, such as 2, or what to take off it, such as -1.")
    size = typed.strip().lstrip("-−–")
    points = as_points(size, "Its points, after any minus sign,", out_of) if typed.strip() else None
    if points is not None and size != typed.strip():
        points = -points or None
    with lock_on(folder / COMMENTS):
        comments = read_comments(folder)
        own = comments.setdefault(slug, {})
        if not (free := [key for key in string.ascii_lowercase if key not in own]):
            raise ValueError("Every letter has a comment: remove one first.")
        own[free[0]] = Comment(text.strip(), points, out_of)
        _write(folder, comments)


def remove_comment(folder: Path, slug: str, key: str, text: str) -> None:
    """Remove a comment if it still has this text: another marker may have reused its key."""
    with lock_on(folder / COMMENTS):
        comments = read_comments(folder)
        own = comments.get(slug, {})
        if key in own and own[key].text == text:
            del own[key]
            _write(folder, comments)


def _write(folder: Path, comments: dict[str, dict[str, Comment]]) -> None:
    stored = {slug: {k: asdict(c) for k, c in own.items()} for slug, own in comments.items()}
    write_json(folder / COMMENTS, {"format": FORMAT, "comments": stored})
