"""Notebook 04 (integration): an open-ended exercise, written as its solution."""

from typing import Any

import numpy as np

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "many-dimensions",
    title="Many dimensions",
    statement="""
        Integrate $\\prod_{i=1}^d 3x_i^2$, whose integral over the unit cube is 1, for $d$ = 2, 5,
        10 and 20. Write it as `lambda *x: np.prod(3 * np.square(x), axis=0)`, for
        `mclab.integration.crude` on the box `[(0, 1)] * d`. Derive the variance of crude
        sampling as a function of $d$, and compare it with the reported `.variance`. When does
        the coverage fall below 95 %, and do the result's `.notes` warn you? In 20 dimensions,
        how close must a proposal be to the optimal density?""",
    check=OpenEnded(),
    hints=[
        "The coordinates are independent, so the mean of $f^2$ is a product of $d$ equal "
        "integrals.",
        "Repeat each run a few hundred times. Count the intervals that contain 1, and those "
        "that have a note.",
        "Give each coordinate the density $(b + 1)x^b$, which is "
        "`mclab.models.PowerLaw(b, 0, 1)`. The mean squared weight is again a product.",
    ],
    explanation="""
        Each factor has the mean square $\\int_0^1 9x^4\\,dx = 9/5$, so the variance is
        $(9/5)^d - 1$. That is 2.24, 17.9, 356 and 127,481 for the four dimensions. The rate
        $1/\\sqrt n$ holds in every dimension, but the constant that multiplies it grows
        exponentially.

        With 5,000 points, the reported variance is about right for $d$ = 2 and 5, and the coverage
        is close to 95 %. At $d = 10$ a typical run reports less than half of the variance, and the
        coverage is 0.86. At $d = 20$ a typical run reports a variance of about 200, and fewer than
        half of the intervals contain 1. Most of the integral then lies in a corner where the sample
        has almost no points. The notes warn of this: from $d = 5$ on, nearly every run has a note.
        So as $d$ grows, the notes appear a little before the coverage falls.

        With the proposal $(b + 1)x^b$ on each axis, and $-1 < b < 5$, a factor's mean square is
        $9/((b + 1)(5 - b))$, and the variance is $(1 - (b - 2)^2/9)^{-d} - 1$. In 20 dimensions
        this variance is 9.5 for $b = 1$, 0.76 for $b = 1.5$, and 0.022 for $b = 1.9$. Errors
        multiply: a variance of $v$ on each axis gives $(1 + v)^d - 1$ in total. So keep $v$ below
        about $1/d$, which here means a power that differs from the optimal 2 by at most about ½.
        The proposal need not be perfect, but it must be close on every axis.""",
)
def many_dimensions() -> None:
    """Print the variance and the coverage of crude integration, as the dimension grows."""
    rng = np.random.default_rng(1)

    def f(*x: Any) -> Any:
        """Return the integrand: the product of 3x² over the coordinates."""
        return np.prod(3 * np.square(x), axis=0)

    for d in (2, 5, 10, 20):
        runs = [mclab.integration.crude(f, [(0, 1)] * d, 5_000, rng=rng) for _ in range(300)]
        reported = np.median([run.variance for run in runs])
        held = np.array([1 in run.interval for run in runs])
        noted = np.array([bool(run.notes) for run in runs])
        print(f"d = {d}: variance {1.8**d - 1:,.2f}, median reported {reported:,.2f}")
        print(f"    n = {runs[0].n:,} covers", mclab.intervals.proportion(held.sum(), held.size))
        print(f"    {noted.mean():.0%} have a note; {np.mean(~held & ~noted):.0%} miss with none")
    for b in (1, 1.5, 1.9):
        proposal = [mclab.models.PowerLaw(b, 0, 1)] * 20
        found = mclab.integration.importance(f, [(0, 1)] * 20, 50_000, proposal=proposal, rng=rng)
        exact = (1 - (b - 2) ** 2 / 9) ** -20 - 1
        print(f"d = 20, b = {b}: variance {exact:.3f}, reported {found.variance:.3f}")
