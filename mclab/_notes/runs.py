"""Notes on a run that is too short for its batch means."""

import math

from mclab._core.coded_text import Note, Notes
from mclab._core.moments import RunningMoments, varies
from mclab._notes.shape import shape_notes, values_per_squared_skewness

STILL_CORRELATED = 0.42  # among 40 independent pieces, 1 series in 400 shows as much
SKEWNESS_MARGIN = 2  # for correlated values, whose large ones come together


def short_run_notes(
    values: RunningMoments, pieces: RunningMoments, correlation: float, level: float
) -> Notes:
    """Give a note if a run is too short for its correlation, or for its skewness.

    `pieces` are the means of the eighths of the batches, with this lag-1 `correlation`.
    """
    if not varies(values):
        return shape_notes(values, level)
    if correlation > STILL_CORRELATED:
        text = (
            f"The run is too short: the means of its {pieces.n} batches are still correlated "
            f"({correlation:.2f}), so the interval is too narrow. Run it ten times as long, and "
            "drop any warm-up."
        )
        return (Note("short-run", text),)
    n_effective = pieces.n * (values.std / pieces.std) ** 2 if pieces.std else math.inf
    margin = SKEWNESS_MARGIN if n_effective < values.n / 3 else 1
    if n_effective < margin * values_per_squared_skewness(level) * values.skewness**2:
        text = (
            f"The run counts as about {n_effective:,.0f} independent values, too few for their "
            f"skewness ({values.skewness:.1f}): the interval may miss more often than it says. "
            "Run it ten times as long."
        )
        return (Note("skewed", text),)
    return ()
