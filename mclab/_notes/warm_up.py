"""Runs that still remember how they started."""

import numpy as np

from mclab._core.coded_text import Note, Notes
from mclab._core.moments import moments_of
from mclab._core.multipliers import student_multiplier
from mclab._core.types import Array

LEVEL = 0.998  # of each of four tests
LONGEST_MEMORY = 0.25  # as a share of the run, warm-up included
HARMLESS = 0.2  # a bias of so many standard errors costs half a point of coverage


def warm_up_notes(runs: Array, dropped: int) -> Notes:
    """A gap at the start fades over the series' memory, so that foretells the bias of the mean."""
    means, n = moments_of(runs.mean(axis=1)), runs.shape[1]
    late = runs[:, n // 2 :].mean(axis=1)
    memory = n * means.variance / variance if (variance := float(runs[:, n // 2 :].var())) else 1
    for length in sorted({int(np.clip(k, 1, n // 2)) for k in (1, memory / 8, memory, n / 2)}):
        gaps = moments_of(runs[:, :length].mean(axis=1) - late)
        is_clear = abs(gaps.mean) > student_multiplier(LEVEL, gaps.n) * gaps.std_error
        bias = abs(gaps.mean) * max(length, min(memory, n) / 2) / n
        if is_clear and bias > max(HARMLESS * means.std_error, 1e-12 * abs(means.mean)):
            text = (
                f"With warm_up={dropped:,}, the runs begin {'lower' if gaps.mean < 0 else 'higher'}"
                " than they end. They have not reached their steady state, so the mean is biased. "
                "Give a larger warm_up, and make the runs longer if necessary."
            )
            return (Note("initial-bias", text),)
    if memory > LONGEST_MEMORY * (dropped + n) > 2:
        text = (
            f"A run stays correlated over about {memory:,.0f} of its {dropped + n:,} values, so a "
            "bias from its start would not show. Unless the runs start in their steady state, run "
            "ten times as long."
        )
        return (Note("short-run", text),)
    return ()
