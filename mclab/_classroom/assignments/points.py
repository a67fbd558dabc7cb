"""The points for each exercise and for its typical mistakes: a file that the teacher edits."""

import difflib
import json
import math
import tomllib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mclab._checks.exercise import Exercise
from mclab._checks.verdict import Mistake
from mclab._classroom.platforms.names import printable
from mclab._core.text import decode

POINTS = "points.toml"
PREFACE = """\
# The points for a right answer, and for one that is told a typical mistake.
# After a change, `mclab grade` with this folder alone adds the grades up again."""


@dataclass(frozen=True)
class MarkingScheme:
    points: float
    mistakes: Mapping[str, float]  # the points for each, by its id


def write_points(folder: Path, exercises: Sequence[Exercise], points: Mapping[str, float]) -> None:
    parts = [PREFACE]
    for each in exercises:
        lines = [f"[{each.slug}]", f"points = {points.get(each.slug, 1):g}"]
        lines += map(_line_for, each.mistakes)
        parts.append("\n".join(lines))
    (folder / POINTS).write_text("\n\n".join(parts) + "\n", encoding="utf-8")


def _line_for(mistake: Mistake) -> str:
    """Return the line of the points file that gives a typical mistake 0 points."""
    if mistake.code == mistake:  # a teacher gave it no id
        key = json.dumps(mistake, ensure_ascii=False).replace("\x7f", r"\u007f")  # TOML bars it
        return f"mistakes.{key} = 0"
    return f"mistakes.{mistake.code} = 0  # {printable(mistake)}"


def read_points(folder: Path, exercises: Sequence[Exercise]) -> dict[str, MarkingScheme]:
    """Return each exercise's marking scheme, by slug; one that the file omits is worth 1."""
    path = folder / POINTS
    try:
        tables = tomllib.loads(decode(path.read_bytes(), str(path))) if path.exists() else {}
    except tomllib.TOMLDecodeError as error:
        raise ValueError(f"{path} cannot be read: {error}. A half is written 0.5.") from None
    for slug in tables:
        _require_among(slug, [each.slug for each in exercises], f"{path}: the exercise")
    schemes = {e.slug: _scheme(tables.get(e.slug, {}), e, f"{path}, [{e.slug}]") for e in exercises}
    if not any(scheme.points for scheme in schemes.values()):
        raise ValueError(f"{path} gives no exercise any points.")
    return schemes


def _scheme(table: Any, exercise: Exercise, place: str) -> MarkingScheme:
    """Return the marking scheme in one exercise's TOML table, or raise ValueError."""
    if not isinstance(table, dict) or not isinstance(table.get("mistakes", {}), dict):
        raise ValueError(f"{place}: write a line such as `points = 2` under the slug in brackets.")
    for key in table:
        _require_among(key, ["points", "mistakes"], f"{place}: the key")
    points = as_points(table.get("points", 1), f"{place}: points")
    credits: dict[str, float] = {}
    for key, value in table.get("mistakes", {}).items():
        if not value:
            continue
        if not (mistake := exercise.mistake_stored_as(key)):
            ids = [each.code for each in exercise.mistakes]
            error = _unknown_word_error(key, [*exercise.mistakes, *ids], f"{place}: the mistake")
            raise ValueError(f"{error} Its mistakes are: {', '.join(map(repr, ids)) or 'none'}.")
        credit = as_points(value, f"{place}: the points for {key!r}", points)
        if credits.setdefault(mistake.code, credit) != credit:
            raise ValueError(
                f"{place}: two lines give other points for {mistake.code!r}: keep one."
            )
    return MarkingScheme(points, credits)


def as_points(value: object, name: str, most: float = math.inf) -> float:
    """Return `value` as a number from 0 to `most`; it may have a decimal comma."""
    try:
        points = float(str(value).replace(",", "."))
    except ValueError:
        points = math.nan
    if not (0 <= points <= most and math.isfinite(points)):
        allowed = f"from 0 to {most:g}" if math.isfinite(most) else "of 0 or more"
        raise ValueError(f"{name} must be a number {allowed}, not {value!r}.")
    return points


def parse_points(
    options: Sequence[str], slugs: Sequence[str], usual: Mapping[str, float] | None = None
) -> dict[str, float]:
    """Return points by slug, from options like `ball-darts=2`; if one has any, all do."""
    points = {**dict.fromkeys(slugs if options or usual else [], 1.0), **(usual or {})}
    for option in options:
        slug, _, value = option.partition("=")
        _require_among(slug, slugs, "--points: the exercise")
        points[slug] = as_points(value, f"--points {slug}=…")
    return points


def _require_among(word: str, known: Collection[str], what: str) -> None:
    if word not in known:
        raise _unknown_word_error(word, known, what)


def _unknown_word_error(word: str, known: Collection[str], what: str) -> ValueError:
    """Return the error for a word that is not among the known ones, with the closest of them."""
    close = difflib.get_close_matches(word, known, n=1)
    advice = f" Did you mean {close[0]!r}?" if close else ""
    return ValueError(f"{what} {word!r} is not one of this assignment's.{advice}")
