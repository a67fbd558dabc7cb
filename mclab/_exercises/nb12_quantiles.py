"""Notebook 12 (quantiles and risk): exercises written as solutions, and typical mistakes."""

import math
from typing import Any

import numpy as np
from scipy import stats

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import Estimator, Formula, Number
from mclab._core.types import Array


@exercise(
    "quantile-exceeded",
    title="How often is it exceeded?",
    statement="""
        You take the empirical {{q}}-quantile of {{n}} independent values of a continuous
        distribution. What is the probability that one more value exceeds it, on average over
        samples? Give three significant digits.""",
    check=Number(
        example={"q": 0.95, "n": 62},
        vary=lambda rng: {
            "q": rng.choice([0.9, 0.95, 0.98]),
            "n": 10 * rng.integers(4, 13) + rng.integers(1, 4),
        },
    ),
    hints=[
        "The empirical quantile has the rank $\\lceil nq \\rceil$, counting from 1.",
        "The new value is equally likely to fall in each of $n + 1$ gaps. How many of them lie "
        "above that rank?",
    ],
    explanation="""
        With $k = \\lceil nq \\rceil$, there are $n + 1 - k$ gaps above $X_{(k)}$, out of $n + 1$.
        The answer is the same for every continuous distribution, and tends to $1 - q$ as $n$
        grows.""",
    mistakes={
        "true-quantile": (
            "That is the probability of exceeding the true quantile. "
            "Count the gaps above the empirical quantile.",
            lambda q, n: 1 - q,
        ),
        "sample-share": (
            "That is the share of the sample above the empirical quantile. "
            "A new value can fall in any of n + 1 gaps.",
            lambda q, n: 1 - math.ceil(n * q) / n,
        ),
        "rounds-down": (
            "Is nq rounded down? The rank is nq rounded up.",
            lambda q, n: 1 - math.floor(n * q) / (n + 1),
        ),
        "omits-top-gap": (
            "Is one gap left out? There is a gap above the largest value too.",
            lambda q, n: (n - math.ceil(n * q)) / (n + 1),
        ),
        "too-few-gaps": (
            "You count the gaps above the empirical quantile correctly. "
            "How many gaps are there in total?",
            lambda q, n: (n + 1 - math.ceil(n * q)) / n,
        ),
        "complement": (
            "That is the probability of falling below the empirical quantile.",
            lambda q, n: math.ceil(n * q) / (n + 1),
        ),
    },
)
def chance_exceeded(q: float, n: int) -> Any:
    """Return the probability that a new value exceeds the empirical `q`-quantile of `n` values."""
    return (n + 1 - np.ceil(n * q)) / (n + 1)


@exercise(
    "scenarios-needed",
    title="When the maximum is a bound",
    statement="""
        Losses are independent, with one continuous distribution. How many are needed for their
        maximum to be an upper bound on the {{q}}-quantile, with a confidence of at least
        {{percent}} %? Give the smallest number.""",
    check=Number(
        example={"q": 0.995, "percent": 95},
        vary=lambda rng: {"q": rng.integers(980, 999) / 1000, "percent": rng.integers(90, 100)},
    ),
    hints=[
        "The bound fails only if every loss is below the $q$-quantile. What is the probability "
        "of that, for $n$ losses?",
        "It is $q^n$, which must be at most $\\alpha$, one minus the confidence level. Take "
        "logarithms, and round up.",
    ],
    explanation="We need $q^n \\le \\alpha$. For $q = 0.95$ at 95 %, this gives $n \\ge 59$.",
    mistakes={
        "two-tails": (
            "A one-sided bound puts all of α in one tail.",
            lambda q, percent: math.ceil(math.log((1 - percent / 100) / 2) / math.log(q)),
        ),
        "ignores-level": (
            "With 1/(1 − q) losses, "
            "the maximum is below the quantile in more than one third of samples.",
            lambda q, percent: round(1 / (1 - q)),
        ),
        "rounds-down": ("Round up.", lambda q, percent: scenarios_needed(q, percent) - 1),
    },
)
def scenarios_needed(q: float, percent: int) -> int:
    """Return how many losses are needed for their maximum to be a bound on the `q`-quantile."""
    return int(np.ceil(np.log(1 - percent / 100) / np.log(q)))


@exercise(
    "quantile-ranks",
    title="What two ranks cover",
    statement="""
        For `n` independent values of a continuous distribution, return the probability that the
        `q`-quantile lies between the `j`-th and the `k`-th smallest. Ranks count from 1.""",
    check=Formula(
        cases=[
            {"n": 100, "q": 0.9, "j": 85, "k": 96},
            {"n": 5, "q": 0.5, "j": 1, "k": 5},
            {"n": 4, "q": 0.2, "j": 2, "k": 3},
        ],
        vary=lambda rng: {"n": int(rng.integers(40, 60)), "q": 0.5, "j": 20, "k": 30},
    ),
    hints=[
        "Let $B$ be the number of values below the quantile. What is its distribution?",
        "The $j$-th smallest is below the quantile when $B \\ge j$, and the $k$-th is above it "
        "when $B \\le k - 1$.",
        "`stats.binom.cdf(b, n, q)` is the probability that $B$ is at most `b`.",
    ],
    explanation="The quantile is in the interval when $j \\le B \\le k - 1$, and $B$ is binomial.",
    mistakes={
        "upper-rank": (
            "If k values are below the quantile, then the k-th smallest is below the quantile too.",
            lambda n, q, j, k: ranks_cover(n, q, j, k + 1),
        ),
        "both-ranks": (
            "Both ends are one rank too high. "
            "The number of values below the quantile may equal j, but must not equal k.",
            lambda n, q, j, k: ranks_cover(n, q, j + 1, k + 1),
        ),
        "lower-rank": (
            "You omit the case B = j, in which the interval contains the quantile. "
            "`cdf(j)` includes the probability of j itself.",
            lambda n, q, j, k: ranks_cover(n, q, j + 1, k),
        ),
        "percentage": (
            "That is a percentage. Give the probability itself, between 0 and 1.",
            lambda n, q, j, k: 100 * ranks_cover(n, q, j, k),
        ),
    },
)
def ranks_cover(n: int, q: float, j: int, k: int) -> Any:
    """Return the probability that the `q`-quantile is between the values of ranks `j` and `k`."""
    return stats.binom.cdf(k - 1, n, q) - stats.binom.cdf(j - 1, n, q)


def _risk_of_worst(losses: Array, m: float) -> Any:
    """Return the value at risk and the shortfall when the tail has the `m` worst losses."""
    return risk_measures(losses, m / len(losses))


def _shortfall_including_quantile(losses: Array, p: float) -> Any:
    """Return the value at risk, and a wrong shortfall that includes it in the mean."""
    value_at_risk, _ = risk_measures(losses, p)
    return value_at_risk, losses[losses >= value_at_risk].mean()


@exercise(
    "shortfall",
    title="Value at risk and shortfall",
    statement="""
        From an array of distinct `losses`, return the pair `(value_at_risk, shortfall)` for the
        tail probability `p`. With $n$ losses, you may assume that $m = n \\times p$ is a whole
        number, up to rounding. The value at risk is then the largest loss outside the $m$
        worst, and the shortfall is the mean of those $m$. Sort the losses yourself, without
        `mclab.intervals`.""",
    check=Formula(
        cases=[
            {"losses": np.sin(np.arange(20.0)), "p": 0.1},
            # Whichever way 100·p or 100·(1 − p) is cut to a whole number, one of these goes wrong.
            *({"losses": np.arange(100.0), "p": p} for p in (0.29, 0.07, 0.34, 0.41)),
            {"losses": np.array([3.0, -8.0, 1.0, 5.0]), "p": 0.75},
            {"losses": np.array([2.0, 9.0, 4.0, 1.0, 7.0]), "p": 0.2},
            {"losses": np.array([-3.0, -8, -2, -6, -9]), "p": 0.4},
        ],
        vary=lambda rng: {"losses": rng.choice(999, 50, replace=False) / 10, "p": 0.08},
        units=["losses"],
        integers=True,
    ),
    hints=[
        "Find $m$ with `round`, since `100 * 0.29` is just below 29.",
        "Sort the losses, the worst first. The first $m$ give the shortfall, and the next one "
        "is the value at risk.",
    ],
    explanation="The value at risk is $X_{(n-m)}$, which is at index $n - m - 1$.",
    mistakes={
        "count-rounded-down": (
            "Is m rounded down? `100 * 0.29` is just below 29, so use `round`.",
            lambda losses, p: _risk_of_worst(losses, int(len(losses) * p)),
        ),
        "interpolates": (
            "`np.quantile` interpolates between two losses. Take the order statistic.",
            lambda losses, p: (np.quantile(losses, 1 - p), risk_measures(losses, p)[1]),
        ),
        "includes-quantile": (
            "The value at risk is not one of the m worst losses, so leave it out of their mean.",
            _shortfall_including_quantile,
        ),
        "count-rounded-up": (
            "Is m rounded up? `100 * 0.07` is just above 7, so use `round`.",
            lambda losses, p: _risk_of_worst(losses, math.ceil(len(losses) * p)),
        ),
        "rank-rounded-down": (
            "Is the rank rounded down? `100 * (1 - 0.34)` is just below 66, so use `round`.",
            lambda losses, p: _risk_of_worst(losses, len(losses) - int(len(losses) * (1 - p))),
        ),
        "rank-rounded-up": (
            "The formula is right, but in floats `100 * (1 - 0.41)` is just above 59. Use `round`.",
            lambda losses, p: _risk_of_worst(
                losses, len(losses) - math.ceil(len(losses) * (1 - p))
            ),
        ),
    },
    library=["mclab.intervals"],
)
def risk_measures(losses: Array, p: float) -> Any:
    worst_first, m = np.sort(losses)[::-1], round(len(losses) * p)
    return worst_first[m], worst_first[:m].mean()


def _draw_daily_losses(rng: np.random.Generator, assets: int) -> Array:
    # Each day comes twice, so that the usual definitions of a quantile agree, but other ranks fail.
    return np.tile(rng.normal(0, 3, (50, assets)).round(2), (2, 1))


def _sum_of_separate_risks(losses: Array, p: float) -> float:
    return sum(mclab.intervals.empirical_quantile(column, 1 - p) for column in losses.T)


@exercise(
    "mend-the-total-risk",
    title="Find the fault: a risk that is too high",
    statement="""
        The table `losses` has a row for each day, and a column for each asset. This function should
        give the whole portfolio's value at risk, by historical simulation. But for five currencies
        and `p=0.01` it gives a loss that was exceeded on only 6 of 2,560 days.

        ```python
        def total_risk(losses, p):
            each = [mclab.intervals.empirical_quantile(column, 1 - p) for column in losses.T]
            return sum(each)
        ```

        Find the fault, and write the function as it should be.""",
    check=Formula(
        cases=[
            *(
                {"losses": _draw_daily_losses(np.random.default_rng(1), assets), "p": p}
                for assets, p in [(2, 0.15), (5, 0.05), (3, 0.25)]
            ),
            {"losses": _draw_daily_losses(np.random.default_rng(2), 3).round() - 9, "p": 0.15},
        ],
        vary=lambda rng: {"losses": _draw_daily_losses(rng, 4), "p": 0.15},
        units=["losses"],
        integers=True,
    ),
    hints=[
        "Do all the assets have their bad days at the same time?",
        "The value at risk is a quantile of the portfolio's loss $L$. Compute $L$ for each day "
        "first: `axis=1` adds along a row.",
    ],
    explanation="""
        In general, the quantile of a sum is not the sum of the quantiles. Adding the quantiles
        assumes that all the assets have their bad days together, and ignores the dependence that
        the rows record. Here that overstates the risk. But the sum is not an upper bound in
        general: with rare, large losses, such as loans that are not repaid, the sum of the
        values at risk can be too low.""",
    mistakes={
        "fault-remains": (
            "This still adds the assets' separate values at risk, "
            "as if their large losses all came on the same day.",
            _sum_of_separate_risks,
        ),
        "pools-assets": (
            "You put the losses of all the assets into one sample. "
            "On each day, the portfolio loses their sum.",
            lambda losses, p: total_risk(losses.reshape(-1, 1), p),
        ),
        "mean-for-sum": (
            "You use the mean of the assets' losses. The portfolio loses their sum.",
            lambda losses, p: total_risk(losses, p) / losses.shape[1],
        ),
        "wrong-axis": (
            "You add each asset's losses over all the days. A day is a row, so add with `axis=1`.",
            lambda losses, p: total_risk(losses.T, p),
        ),
        "wrong-tail": (
            "That is the p-quantile, the loss on a very good day. "
            "For large losses, take the quantile at 1 − p.",
            lambda losses, p: total_risk(losses, 1 - p),
        ),
    },
)
def total_risk(losses: Array, p: float) -> float:
    """Return the value at risk of the total daily loss, for the tail probability `p`."""
    return mclab.intervals.empirical_quantile(losses.sum(axis=1), 1 - p)


def _tail_with_inverted_weights(rng: np.random.Generator, size: int, c: float) -> Any:
    x = rng.normal(c, 1, size)
    return (x > c) * np.exp(c * x - c * c / 2)


@exercise(
    "shifted-tail",
    title="A tail probability, by shifting",
    statement="""
        Return `size` independent unbiased estimates of $\\operatorname{P}(Z > c)$ for a standard
        normal $Z$. Draw each point from the normal distribution with mean `c` and standard
        deviation 1, and weight it.""",
    check=Estimator(
        mean=lambda c: stats.norm.sf(c),
        variance=lambda c: math.exp(c * c) * stats.norm.sf(2 * c) - stats.norm.sf(c) ** 2,
        support=lambda c: (0, math.exp(-c * c / 2)),
        cases=[{"c": 1.5}, {"c": 6}, {"c": 9.5}],
        like_solution=True,
    ),
    hints=[
        "Draw points $X$ with `rng.normal(c, 1, size)`. The weight $w$ of a point is the "
        "standard normal density there, divided by the shifted density.",
        "With a shift of $m = c$, that is $w = e^{-cX + c^2/2}$. The estimate is $w$ where $X > "
        "c$, and 0 elsewhere.",
    ],
    explanation="""
        Half of the points now fall in the tail. At $c = 6$ the relative error of one draw is under
        3, against more than 30,000 for crude sampling.""",
    mistakes={
        "no-weights": ("Are the points weighted?", lambda rng, size, c: rng.normal(c, 1, size) > c),
        "no-indicator": (
            "Does every point score its weight? A point that is not above `c` must score 0.",
            lambda rng, size, c: np.exp(-c * rng.normal(c, 1, size) + c * c / 2),
        ),
        "no-constant": (
            "Is the constant c²/2 missing from the weight?",
            lambda rng, size, c: shifted_tail(rng, size, c) * math.exp(-c * c / 2),
        ),
        "crude-sampling": (
            "This is crude sampling, which puts almost no points in a far tail. "
            "Centre the points on `c`.",
            lambda rng, size, c: rng.normal(size=size) > c,
        ),
        "inverted-ratio": (
            "Is the ratio inverted? The standard normal density is the numerator.",
            _tail_with_inverted_weights,
        ),
    },
)
def shifted_tail(rng: np.random.Generator, size: int, c: float) -> Any:
    """Return `size` estimates of the probability that a standard normal value exceeds `c`."""
    x = rng.normal(c, 1, size)
    return (x > c) * np.exp(-c * x + c * c / 2)
