"""Notebook 15 (quasi-Monte Carlo): an open-ended exercise, written as its solution."""

from typing import Any

import numpy as np
from scipy import stats

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "smooth-it-first",
    title="Smooth it first",
    statement="""
        Estimate π/4 with `mclab.integration.quasi` in two ways: from the indicator of the quarter
        disc, which is 1 where $x^2 + y^2 \\le 1$ and 0 elsewhere, and from $\\sqrt{1 - x^2}$, which
        is that indicator with $y$ integrated by hand (conditioning). A result has a `.value` and a
        `.std_error`. Measure both rates, that is, the $r$ for which the error falls like $n^{-r}$.
        With random points, conditioning gains a constant factor. What does it gain here?

        Rejection sampling draws uniform points until one is under the density's graph. Why might it
        work badly with Sobol's points, and inversion work well?""",
    check=OpenEnded(),
    hints=[
        "Use $2^m$ points per replicate, and a few hundred `replicates`, so that `.std_error` is "
        "precise.",
        "Fit a line to the logarithm of the error against $\\ln n$. The gain is the squared ratio "
        "of the two errors: does it depend on $n$?",
        "Think of a whole simulation as one function of its uniforms. For each way of sampling, "
        "are there jumps, and how many uniforms are needed?",
    ],
    explanation="""
        The indicator's rate is close to $3/4$. Divide the square into $n$ cells, with a point in
        each. The circle cuts about $\\sqrt n$ cells, and only these add random error. Each adds a
        variance of order $1/n^2$, so the total error is of order $n^{-3/4}$. The square root has no
        jump, and one dimension fewer. Its rate is a little under the $3/2$ of a smooth function,
        because its slope is infinite at $x = 1$.

        With random points, conditioning divides the variance by 3.4 at every $n$. With Sobol's
        points, conditioning improves the rate, so the gain grows nearly like $n^{3/2}$. The gain
        is below a hundred with 16 points in a replicate, and over ten thousand with 1,024.

        Rejection has the opposite effect. Its test, to accept or not, is an indicator, so it adds
        both a jump and a dimension. It also takes a random number of uniforms, so a coordinate no
        longer has the same role in every point. Inversion takes one uniform for each draw, through
        an increasing function that is usually smooth. If the inverse is continuous, it adds no
        jump. But for an unbounded input the inverse's slope is unbounded near 0 or 1, which can
        lower the rate.""",
)
def smooth_it_first() -> None:
    """Print the errors of quasi-Monte Carlo for π/4, from an indicator and a smooth function."""
    rng, sizes = np.random.default_rng(1), np.array([16, 64, 256, 1_024])

    def quasi_errors(
        f: Any, d: int
    ) -> Any:  # the standard deviation of one replicate, at each size
        box = [(0, 1)] * d
        runs = [mclab.integration.quasi(f, box, 500 * n, replicates=500, rng=rng) for n in sizes]
        return np.sqrt(500) * np.array([run.std_error for run in runs])

    disc = quasi_errors(lambda x, y: x**2 + y**2 <= 1, 2)
    arc = quasi_errors(lambda x: np.sqrt(1 - x**2), 1)
    for n, a, b in zip(sizes, disc, arc, strict=True):
        print(f"n = {n:,}: errors {a:.1e} and {b:.1e}, gain {(a / b) ** 2:,.0f}")
    for name, error in [("indicator", disc), ("square root", arc)]:
        line = stats.linregress(np.log(sizes), np.log(error))
        print(f"{name}: rate {-line.slope:.2f}, with a standard error of {line.stderr:.2f}")
    p = np.pi / 4
    print(f"with random points, the gain is {p * (1 - p) / (2 / 3 - p**2):.1f} at every n")
