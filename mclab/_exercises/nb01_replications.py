"""Notebook 01 (π and replications): exercises written as solutions, and typical mistakes."""

import math
from typing import Any

import numpy as np
from scipy import stats

from mclab._checks.exercise import exercise
from mclab._checks.kinds import Estimator, Formula, MultipleChoice, Number, Sampler
from mclab._core.types import Array, Uniforms
from mclab._exercises._intervals import around_mean


@exercise(
    "pi-half-width",
    title="A half-width by hand",
    statement="""
        {{n}} replications have a sample standard deviation $S$ = {{s}}. What is the half-width of
        Student's 95 % interval for their mean? Give four significant digits.""",
    check=Number(
        example={"n": 8, "s": 0.061},
        vary=lambda rng: {"n": rng.integers(4, 13), "s": rng.integers(30, 95) / 1000},
        rel_tol=0.002,
    ),
    hints=[
        "The half-width is $t\\,S/\\sqrt n$.",
        "`stats.t.ppf(0.975, df)` gives $t$. How many degrees of freedom do $n$ values have?",
    ],
    explanation="The quantile has $n - 1$ degrees of freedom, and leaves 2.5 % in each tail.",
    mistakes={
        "degrees-of-freedom": (
            "Did you take n degrees of freedom? There are n − 1.",
            lambda n, s: stats.t.ppf(0.975, n) * s / math.sqrt(n),
        ),
        "normal-quantile": (
            "1.96 is the normal quantile. With so few values, use Student's quantile.",
            lambda n, s: 1.96 * s / math.sqrt(n),
        ),
        "one-tail": (
            "A 95 % interval leaves 2.5 % in each tail, so use the 0.975-quantile.",
            lambda n, s: stats.t.ppf(0.95, n - 1) * s / math.sqrt(n),
        ),
        "no-root-n": (
            "S is the standard deviation of one replication. "
            "What is the standard deviation of the mean?",
            lambda n, s: stats.t.ppf(0.975, n - 1) * s,
        ),
    },
)
def half_width(n: int, s: float) -> Any:
    return stats.t.ppf(0.975, n - 1) * s / np.sqrt(n)


@exercise(
    "interval-meaning",
    title="What the level promises",
    statement="A study of 30 replications reports a 95 % interval. Which statement is right?",
    check=MultipleChoice(
        {
            "a": "About 95 % of the replications lie inside this interval.",
            "b": "The mean of a new study has a 95 % chance of falling inside this interval.",
            "c": "About 95 % of the intervals made in this way hold the true mean.",
            "d": "With four times the replications, the interval would miss a quarter as often.",
        }
    ),
    hints=[
        "Which is random: the true mean, or the interval?",
        "Imagine the whole study done again, a thousand times. What changes from one to the "
        "next, and what would you count to get 95 %?",
    ],
    explanation="""
        The level is the success rate of the method. One replication varies $\\sqrt n$ times more
        than the mean does. A new study's mean has an error of its own, and falls inside the first
        study's interval about 83 % of the time. More replications narrow the interval without
        changing its level.""",
    mistakes={
        "covers-replications": (
            "The interval is for the mean. One replication varies √n times more than the mean.",
            "a",
        ),
        "covers-new-mean": (
            "The new study's mean has its own error, in addition to this study's error.",
            "b",
        ),
        "fewer-misses": (
            "With more replications the interval is narrower, but it misses about as often.",
            "d",
        ),
    },
)
def right_statement() -> str:
    """Return the letter of the true statement about a 95 % interval."""
    return "c"


@exercise(
    "student-interval",
    title="Student's interval, from scratch",
    statement="""
        Return the pair `(low, high)`: Student's interval for the mean of the array `x`, at a
        `level` such as 0.95. You may use `stats.t.ppf`, but no ready-made interval.""",
    check=Formula(
        cases=[
            {"x": np.array([3.1, 3.3, 3.0, 3.2]), "level": 0.95},
            {"x": np.array([1.0, 2.0, 6.0]), "level": 0.8},
            {"x": np.sin(np.arange(40.0)), "level": 0.99},
            {"x": np.array([-7.0, -2, -4, -12]), "level": 0.9},
        ],
        vary=lambda rng: {"x": rng.normal(10, 2, 6).round(1), "level": 0.9},
        units=["x"],
        integers=True,
    ),
    hints=[
        "With $\\alpha$ = `1 - level`, the quantile is at $1 - \\alpha/2$.",
        "`x.std()` divides by $n$. For $S$, write `x.std(ddof=1)`.",
    ],
    explanation="The number $n - 1$ comes in twice: as the divisor of $S^2$, and in the quantile.",
    mistakes={
        "divides-by-n": (
            "`x.std()` divides by n: is `ddof=1` missing?",
            lambda x, level: around_mean(
                x, stats.t.ppf((1 + level) / 2, len(x) - 1) * stats.sem(x, ddof=0)
            ),
        ),
        "degrees-of-freedom": (
            "Does the quantile have n degrees of freedom instead of n − 1?",
            lambda x, level: around_mean(x, stats.t.ppf((1 + level) / 2, len(x)) * stats.sem(x)),
        ),
        "one-tail": (
            "Is the quantile taken at `level`? "
            "The probability `1 - level` is divided between two tails.",
            lambda x, level: around_mean(x, stats.t.ppf(level, len(x) - 1) * stats.sem(x)),
        ),
        "no-root-n": (
            "Is S divided by √n?",
            lambda x, level: around_mean(
                x, stats.t.ppf((1 + level) / 2, len(x) - 1) * x.std(ddof=1)
            ),
        ),
        "normal-quantile": (
            "Did you use the normal quantile? With so few values, use Student's quantile.",
            lambda x, level: around_mean(x, stats.norm.ppf((1 + level) / 2) * stats.sem(x)),
        ),
        "fixed-quantile": (
            "Is 1.96 used at every level? The quantile depends on `level` and on n.",
            lambda x, level: around_mean(x, 1.96 * stats.sem(x)),
        ),
        "ignores-level": (
            "Is `level` used? Your function always returns the 95 % interval.",
            lambda x, level: student_interval(x, 0.95),
        ),
    },
    library=["mclab.intervals", "scipy.stats.t.interval", "scipy.stats.ttest_1samp"],
)
def student_interval(x: Array, level: float) -> Any:
    t = stats.t.ppf((1 + level) / 2, df=len(x) - 1)
    radius = t * x.std(ddof=1) / np.sqrt(len(x))
    return x.mean() - radius, x.mean() + radius


def _ball_volume(dim: int) -> float:
    return math.pow(math.pi, dim / 2) / math.gamma(dim / 2 + 1)


@exercise(
    "ball-darts",
    title="Darts in more dimensions",
    statement="""
        Throw `size` darts at a cube in `dim` dimensions. Return an array with one score for each
        dart. The expected score must be the volume of the ball of radius 1. For `dim=2`, a hit
        scores 4 and a miss 0. Then try `dim=20` with `mclab.estimate`: what goes wrong?""",
    check=Estimator(
        mean=_ball_volume,
        variance=lambda dim: _ball_volume(dim) * (2**dim - _ball_volume(dim)),
        support=lambda dim: (0, 2**dim),
        cases=[{"dim": 2}, {"dim": 3}, {"dim": 5}],
        like_solution=True,
    ),
    hints=[
        "A dart hits when the sum of its squared coordinates is at most 1.",
        "The unit square contains a quarter of the disc. In three dimensions, the unit cube "
        "contains an eighth of the ball. What is the share in `dim` dimensions?",
    ],
    explanation="""
        In $d$ dimensions, the unit cube contains one of $2^d$ equal parts of the ball, so a hit
        scores $2^d$. In 20 dimensions only one dart in 40 million hits: the hit has become a rare
        event.""",
    mistakes={
        "no-volume": (
            "Your expected score is the probability of a hit. "
            "What share of the ball lies in your cube?",
            lambda rng, size, dim: ball_darts(rng, size, dim) / 2**dim,
        ),
        "fixed-score": (
            "Does a hit always score 4? That score is right only in two dimensions.",
            lambda rng, size, dim: 4 * ball_darts(rng, size, dim) / 2**dim,
        ),
        "not-squared": (
            "Are the coordinates squared before they are summed?",
            lambda rng, size, dim: 2**dim * (rng.random((size, dim)).sum(axis=1) <= 1),
        ),
    },
)
def ball_darts(rng: Uniforms, size: int, dim: int) -> Any:
    """Return the scores of `size` darts, whose expectation is the volume of the unit ball."""
    squared_distance = (rng.random((size, dim)) ** 2).sum(axis=1)
    return 2**dim * (squared_distance <= 1)


@exercise(
    "smoother-pi",
    title="Half a dart",
    statement="""
        A dart $(U, V)$ scores 4 if $U^2 + V^2 \\le 1$. This score has variance 2.70. Once $U$ is
        known, you can work out the expected score without drawing $V$. Return these expected scores
        for `size` values of $U$. Their mean is still π, and their variance should be about 0.80.
        Here `rng` gives only uniform random numbers, and you may use one for each score.""",
    check=Estimator(
        mean=math.pi, variance=32 / 3 - math.pi**2, support=(0, 4), uniforms=1, like_solution=True
    ),
    hints=[
        "Given $U = u$, for which values of $V$ does the dart hit?",
        "It hits when $V \\le \\sqrt{1 - u^2}$, and that is also the chance of a hit.",
    ],
    explanation="""
        Given $U$, the chance of a hit is $\\sqrt{1 - U^2}$. Using this chance in place of the hit
        removes the variation due to $V$: the variance falls from $\\pi(4 - \\pi)$ to
        $32/3 - \\pi^2$. Plain darts would need 3.4 times as many draws for the same
        precision.""",
    mistakes={
        "hit-or-miss": (
            "These are still hits and misses. Replace each by its expected score, given U.",
            lambda rng, size: ball_darts(rng, size, 2),
        ),
        "no-factor-four": (
            "Your scores estimate π/4. A hit must score 4.",
            lambda rng, size: smoother_pi(rng, size) / 4,
        ),
        "no-square-root": (
            "Is the square root missing?",
            lambda rng, size: 4 * (1 - rng.random(size) ** 2),
        ),
    },
)
def smoother_pi(rng: Uniforms, size: int) -> Any:
    """Return `size` estimates of π, each a dart's expected score given its first coordinate."""
    return 4 * np.sqrt(1 - rng.random(size) ** 2)


@exercise(
    "digits-earned",
    title="Which digits?",
    statement="""
        A program prints a mean of 27.483119 and a half-width of 0.362744. What should its report
        say?""",
    check=MultipleChoice(
        {
            "a": "27.483119 ± 0.362744",
            "b": "27.48 ± 0.36",
            "c": "27.4831 ± 0.36",
            "d": "27 ± 0.36",
        }
    ),
    hints=[
        "Round the half-width first. It is an estimate too, so two digits of it are enough.",
        "The mean ends at the same decimal place as the rounded half-width.",
    ],
    explanation="""
        The half-width rounds to 0.36, so the mean stops at the second decimal. Further digits would
        change with the seed. Rounding the mean to fewer digits would move the interval.""",
    mistakes={
        "not-rounded": (
            "The last four digits of each number are not significant: "
            "they would change with the seed.",
            "a",
        ),
        "mean-too-precise": (
            "The half-width is rounded correctly, "
            "but the mean's last digits are much smaller than its error.",
            "c",
        ),
        "mean-too-rounded": ("Rounding the mean to 27 moves it by more than the half-width.", "d"),
    },
)
def honest_report() -> str:
    """Return the letter of the report that is rounded correctly."""
    return "b"


def _pi_estimates_sharing_x_coordinates(rng: Uniforms, size: int, darts: int) -> Any:
    """Return estimates of π that are wrongly dependent: all use the same x coordinates."""
    u = rng.random(darts)
    return 4 * np.mean(u**2 + rng.random((size, darts)) ** 2 <= 1, axis=1)


@exercise(
    "mend-the-replications",
    title="Find the fault: a quick study",
    statement="""
        A colleague has made the dart study faster. It returns `size` replications of `darts` darts
        each. But its 95 % intervals miss π far more often than one time in twenty, and more
        replications make that worse.

        ```python
        def dart_runs(rng, size, darts):
            u = rng.random(darts)
            v = rng.random((size, darts))
            return 4 * np.mean(u**2 + v**2 <= 1, axis=1)
        ```

        Find the fault, and write the function as it should be, still throwing the darts.""",
    check=Sampler(cases=[{"darts": 2}, {"darts": 5}, {"darts": 12}]),
    hints=[
        "A replication is a whole run on new random numbers. Count the numbers this code draws.",
        "`u` has one row, which NumPy repeats for every replication. "
        "Each replication needs a row of its own.",
    ],
    explanation="""
        Every replication has the same values of $U$, so all share the error that these values
        cause. The replications' spread shows only the variation of $V$, and the interval shrinks
        towards the mean for those values of $U$, which is not π. The results alone cannot reveal
        this: they look like an independent sample.""",
    mistakes={
        "fault-remains": (
            "This still has the fault: what do all the replications have in common?",
            _pi_estimates_sharing_x_coordinates,
        ),
        "no-factor-four": (
            "You return the share of hits. A replication must estimate π.",
            lambda rng, size, darts: dart_runs(rng, size, darts) / 4,
        ),
        "shared-uniform": (
            "Each replication now has its own U, but all its darts share that one value.",
            lambda rng, size, darts: (
                4
                * np.mean(rng.random((size, 1)) ** 2 + rng.random((size, darts)) ** 2 <= 1, axis=1)
            ),
        ),
    },
    library=["scipy.stats.binom", "rng.binomial"],
)
def dart_runs(rng: Uniforms, size: int, darts: int) -> Any:
    """Return `size` independent estimates of π, each from `darts` darts."""
    u, v = rng.random((2, size, darts))
    return 4 * np.mean(u**2 + v**2 <= 1, axis=1)
