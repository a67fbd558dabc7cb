"""The long-run mean, from several runs that all start from the same unusual state."""

from __future__ import annotations

from numpy.typing import ArrayLike

from mclab._core import arguments
from mclab._core.noted_data import keeps_data_notes
from mclab._core.results import Interval, with_notes
from mclab._notes.warm_up import warm_up_notes
from mclab.intervals._mean import mean

FEWEST_KEPT = 8


@keeps_data_notes
def long_run_mean(
    runs: ArrayLike, *, warm_up: int = 0, level: float = 0.95, side: str = "two-sided"
) -> Interval:
    """An interval for a long-run mean, from independent runs whose starts are dropped.

    This is Student's interval for the runs' means. It gets a note if what is kept still begins
    higher or lower than it ends, by enough to bias the result. For one run, use `batch_means`.

    Parameters
    ----------
    runs : array_like
        A row for each run, with its values in the order in which they were produced.
    warm_up : int
        The number of values to drop from the start of each run.
    level, side
        As for `mean`.

    Examples
    --------
    >>> from mclab.models import Queue
    >>> days = Queue().waits(300, size=2_000, rng=1)
    >>> len(long_run_mean(days).notes), len(long_run_mean(days, warm_up=100).notes)
    (1, 0)
    """
    x, warm_up = arguments.numbers("runs", runs), arguments.whole("warm_up", warm_up, minimum=0)
    if x.ndim != 2 or len(x) < 2:
        raise ValueError(
            f"runs must have a row for each of at least 2 runs, but has shape {x.shape}. For one "
            "long run, use intervals.batch_means."
        )
    if x.shape[1] - warm_up < FEWEST_KEPT:
        raise ValueError(
            f"Each run has {x.shape[1]} values, and at least {FEWEST_KEPT} must be left after "
            f"warm_up={warm_up}. If the runs are in columns, transpose them."
        )
    kept = x[:, warm_up:].astype(float, copy=False)
    interval = mean(kept.mean(axis=1), level=level, side=side)
    return with_notes(interval, *warm_up_notes(kept, warm_up))
