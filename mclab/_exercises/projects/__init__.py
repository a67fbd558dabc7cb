"""The projects: module x holds the parts of the one that is assigned as project-x."""

from collections.abc import Iterable

from mclab._checks.exercise import Exercise
from mclab._exercises.projects import nile, pump

POINTS = {**pump.POINTS, **nile.POINTS}


def points_in_projects(exercises: Iterable[Exercise]) -> dict[str, int]:
    """Return the default points, by slug, of the exercises that are parts of a project."""
    return {
        each.slug: POINTS[each.slug] for each in exercises if each.notebook and each.slug in POINTS
    }
