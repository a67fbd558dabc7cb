"""How the class did: each exercise's pass rate, mean mark and commonest mistakes, as a picture."""

import textwrap
from collections import Counter
from collections.abc import Sequence
from enum import Enum
from statistics import mean, median

from matplotlib.figure import Figure

from mclab import plots
from mclab._checks.exercise import Exercise
from mclab._checks.verdict import NOT_ATTEMPTED, RIGHT
from mclab._classroom.grading.row import Row

REPORT = "report.png"
MISTAKES_SHOWN = 3


class Outcome(Enum):
    """What became of one answer, with its label and its colour in the picture."""

    FULL = "full points", plots.GREEN
    SOME = "some points", plots.BLUE
    NONE = "no points", plots.RED
    UNMARKED = "not marked yet", plots.ORANGE
    UNTRIED = "not attempted", "#CCCCCC"


def outcome(row: Row, slug: str) -> Outcome:
    if (points := row.points(slug)) is None:
        return Outcome.UNMARKED
    status, most = row.result.answers[slug].status, row.schemes[slug].points
    if points:
        return Outcome.FULL if points >= most else Outcome.SOME
    if status == RIGHT and not most:
        return Outcome.FULL
    return Outcome.UNTRIED if status == NOT_ATTEMPTED else Outcome.NONE


def _commonest_mistakes(rows: Sequence[Row], slug: str) -> list[str]:
    """Return a line for each of an exercise's commonest mistakes, with how many made it."""
    answers = (row.result.answers[slug] for row in rows if not row.is_overridden(slug))
    mistakes = [each.mistake for each in answers if each.mistake]
    sentences = {each.code: each for each in mistakes}
    return [
        textwrap.shorten(f"({count}) {sentences[code]}".replace("`", ""), 88, placeholder="…")
        for code, count in Counter(each.code for each in mistakes).most_common(MISTAKES_SHOWN)
    ]


def _mean_mark(rows: Sequence[Row], slug: str) -> str:
    """Return the mean of the marked answers to an exercise, as a text such as "1.5 of 2"."""
    marks = [points for points in (row.points(slug) for row in rows) if points is not None]
    return f"{round(mean(marks), 2):g} of {rows[0].schemes[slug].points:g}" if marks else "–"


def class_report(title: str, exercises: Sequence[Exercise], rows: Sequence[Row]) -> Figure:
    """Return a figure of how the students who handed something in did on each exercise."""
    rows = [row for row in rows if not row.is_missing]
    fig = Figure((12, 1.5 + 0.7 * len(exercises)), dpi=100, layout="constrained")
    ax = fig.subplots()
    for place, each in enumerate(exercises):
        counts = Counter(outcome(row, each.slug) for row in rows)
        start = 0.0
        for kind in Outcome:
            name, colour = kind.value
            share = 100 * counts[kind] / max(len(rows), 1)
            ax.barh(place, share, 0.6, left=start, color=colour, label=None if place else name)
            start += share
        lines = _commonest_mistakes(rows, each.slug)
        passed = 100 * counts[Outcome.FULL] / max(len(rows), 1)
        ax.text(116, place, f"{passed:.0f} %", ha="right", va="center", weight="bold")
        ax.text(151, place, _mean_mark(rows, each.slug), ha="right", va="center", weight="bold")
        ax.text(156, place, "\n".join(lines), va="center", size=9, parse_math=False)
    names = [textwrap.fill(f"{n}. {each.title}", 26) for n, each in enumerate(exercises, start=1)]
    ax.set_yticks(range(len(exercises)), names, parse_math=False)
    ax.set_xticks(range(0, 101, 25))
    ax.set(xlim=(0, 340), ylim=(len(exercises) - 0.5, -0.9))
    ax.set_xlabel("share of the students (%)", loc="left")
    ax.text(116, -0.7, "full", ha="right", va="center", color=plots.GREY)
    ax.text(151, -0.7, "mean mark", ha="right", va="center", color=plots.GREY)
    ax.text(156, -0.7, "commonest mistakes (and how many made them)", va="center", color=plots.GREY)
    ax.spines["bottom"].set_bounds(0, 100)
    ax.spines[["top", "right"]].set_visible(False)
    scores = [row.score for row in rows] or [0]
    out_of = rows[0].out_of if rows else 0
    facts = f"mean {mean(scores):.3g}, median {median(scores):g}, out of {out_of:g}"
    fig.suptitle(f"{title}: {len(rows)} handed in; {facts}", parse_math=False)
    fig.legend(loc="outside lower center", ncols=len(Outcome), frameon=False)
    return fig
