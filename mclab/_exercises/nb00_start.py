"""Notebook 00 (first steps): exercises written as solutions, and typical mistakes."""

import math
from typing import Any

import numpy as np
from scipy import stats

from mclab._checks.exercise import exercise
from mclab._checks.kinds import Number, Sampler
from mclab._core.types import Array, Uniforms


@exercise(
    "more-draws",
    title="The price of precision",
    statement="""
        With {{n}} draws, an error bar is ± {{now}}. How many draws, in total, would reduce it to
        ± {{wanted}}?""",
    check=Number(
        example={"n": 2000, "now": 0.06, "wanted": 0.01},
        vary=lambda rng: {
            "n": 100 * rng.integers(5, 90),
            "now": rng.integers(30, 90) / 1000,
            "wanted": rng.integers(6, 13) / 1000,
        },
    ),
    hints=[
        "The error bar is proportional to $1/\\sqrt n$.",
        "To divide the bar by $k$, multiply the number of draws by $k^2$.",
    ],
    explanation="""
        The error bar is proportional to $1/\\sqrt n$. So multiply $n$ by the square of the ratio
        of the two error bars.""",
    mistakes={
        "caret-for-power": (
            "Did you write `^` for a power? In Python, a power is written `**`.",
            lambda n, now, wanted: round(n * now / wanted) ^ 2,
        ),
        "not-squared": (
            "The error bar is proportional to 1/√n, not to 1/n.",
            lambda n, now, wanted: n * now / wanted,
        ),
        "root-for-square": (
            "Is the square root on the wrong side of your equation? "
            "Halving the error bar needs more than twice the draws.",
            lambda n, now, wanted: n * math.sqrt(now / wanted),
        ),
        "inverted-ratio": (
            "Is the ratio inverted? A smaller error bar needs more draws.",
            lambda n, now, wanted: n * (wanted / now) ** 2,
        ),
    },
)
def draws_needed(n: int, now: float, wanted: float) -> float:
    return n * (now / wanted) ** 2


@exercise(
    "largest-uniform",
    title="The best of k",
    statement="""
        In a game you draw `k` independent uniform numbers on [0, 1], and your score is the largest.
        Return an array of the scores of `size` independent games.""",
    check=Sampler(law=lambda k: stats.beta(k, 1), cases=[{"k": 2}, {"k": 5}]),
    hints=[
        "`rng.random((size, k))` is a table with one game in each row.",
        "`.max(axis=1)` gives the largest number of each row.",
    ],
    explanation="""
        Draw one row for each game, and keep each row's maximum. Since
        $\\operatorname{P}(\\max \\le x) = x^k$, a single uniform raised to the power $1/k$ has the
        same distribution. The check accepts both methods.""",
    mistakes={
        "minimum": (
            "Is your score the smallest of the `k` numbers?",
            lambda rng, size, k: rng.random((size, k)).min(axis=1),
        ),
        "average": (
            "Is your score the average of the `k` numbers?",
            lambda rng, size, k: rng.random((size, k)).mean(axis=1),
        ),
        "one-draw": ("Does each game draw only one number?", lambda rng, size, k: rng.random(size)),
    },
)
def largest_uniform(rng: Uniforms, size: int, k: int) -> Any:
    return rng.random((size, k)).max(axis=1)


def _all_three_pieces_are_short(first: Array, second: Array, limit: float) -> Any:
    return (first < limit) & (second < limit) & (1 - first - second < limit)


def _stick_with_unsorted_cuts(rng: Uniforms, size: int, limit: float) -> Any:
    a, b = rng.random((2, size))
    return _all_three_pieces_are_short(a, b - a, limit)


def _stick_with_second_cut_in_remainder(rng: Uniforms, size: int, limit: float) -> Any:
    """Return what `broken_stick` does, but wrongly with the second cut always after the first."""
    a, u = rng.random((2, size))
    return _all_three_pieces_are_short(a, (1 - a) * u, limit)


@exercise(
    "broken-stick",
    title="The broken stick",
    statement="""
        A stick of length 1 is cut at two independent uniform points. Return an array with one
        entry for each of `size` sticks: `True` (or 1) if all three pieces are shorter than
        `limit`, and `False` (or 0) otherwise. Pieces that are all shorter than 0.5 form a
        triangle. Use `mclab.estimate` to guess the exact probability of a triangle.""",
    check=Sampler(
        law=lambda limit: stats.bernoulli(
            1 - 3 * (1 - limit) ** 2 + 3 * max(1 - 2 * limit, 0) ** 2
        ),
        cases=[{"limit": 0.5}, {"limit": 0.7}, {"limit": 0.42}],
    ),
    hints=[
        "Sort each stick's two cuts, so that $a \\le b$. How long are the three pieces?",
        "They are $a$, $b - a$ and $1 - b$. Combine three comparisons with `&`, each in brackets.",
    ],
    explanation="""
        With the cuts in order, the pieces are $a$, $b - a$ and $1 - b$. The cuts that give a
        triangle fill a quarter of the unit square, so the probability is ¼.""",
    mistakes={
        "not-sorted": (
            "Are the two cuts put in order before the pieces are measured?",
            _stick_with_unsorted_cuts,
        ),
        "dependent-cuts": (
            "Is the second cut made in the remaining piece? "
            "Both cuts are uniform on the whole stick.",
            _stick_with_second_cut_in_remainder,
        ),
        "cuts-for-pieces": (
            "Are the cuts compared with `limit`, rather than the pieces between them?",
            lambda rng, size, limit: rng.random((2, size)).max(axis=0) < limit,
        ),
    },
)
def broken_stick(rng: Uniforms, size: int, limit: float) -> Any:
    """Return, for each of `size` sticks, whether its three pieces are all shorter than `limit`."""
    a, b = np.sort(rng.random((2, size)), axis=0)
    return (a < limit) & (b - a < limit) & (1 - b < limit)
