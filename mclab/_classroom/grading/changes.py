"""Finding the students whose points have changed since the last run."""

from mclab._classroom.grading.inbox import Inbox
from mclab._classroom.grading.row import Row


def record_changes(rows: list[Row], inbox: Inbox) -> list[tuple[Row, float]]:
    """Keep these points for the next run, and return each changed row with its score before.

    A first mark, or a first notebook, is no change. The largest falls come first.
    """
    now = {r.id: {slug: r.points(slug) for slug in r.schemes} for r in rows if not r.is_missing}
    changed = []
    for row in rows:
        given = {s: p for s, p in inbox.points.get(row.id, {}).items() if p is not None}
        if any(row.points(slug) != given[slug] for slug in given.keys() & row.schemes):
            changed.append((row, round(sum(given.values()), 9)))
    inbox.points = now
    inbox.save()
    return sorted(changed, key=lambda change: change[0].score - change[1])
