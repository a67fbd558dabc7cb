"""Notebook 16 (descriptive sampling): exercises written as solutions, and typical mistakes."""

from typing import Any

import numpy as np

from mclab._checks.exercise import exercise
from mclab._checks.kinds import Formula, MultipleChoice, Number, Sampler


@exercise(
    "descriptive-bias",
    title="The bias, exactly",
    statement="""
        $X$ is uniform on [0, {{top}}]. You estimate $\\operatorname{E}[X^2]$ from a descriptive
        sample of size {{n}}. What is the bias, with its sign? Give three significant digits.""",
    check=Number(
        example={"top": 6, "n": 5},
        vary=lambda rng: {"top": rng.integers(2, 20), "n": rng.integers(3, 16)},
    ),
    hints=[
        "A descriptive sample takes the midpoint of each of the $n$ equal slices of the range.",
        "Within one slice, the true mean of $X^2$ is the midpoint's square plus the slice's "
        "variance.",
        "A uniform distribution of width $w$ has the variance $w^2/12$. The bias is the estimate "
        "minus the true value.",
    ],
    explanation="""
        In each slice, the midpoint's square is below the mean of $X^2$ by the slice's variance,
        which is its squared width divided by 12.""",
    mistakes={
        "wrong-sign": (
            "Check the sign: the bias is the estimate minus the true value.",
            lambda top, n: -square_bias(top, n),
        ),
        "unit-interval": (
            "That is the bias when X is uniform on [0, 1].",
            lambda top, n: square_bias(1, n),
        ),
        "estimate-for-bias": (
            "That is the estimate. Subtract the true mean from it.",
            lambda top, n: top**2 / 3 + square_bias(top, n),
        ),
    },
)
def square_bias(top: int, n: int) -> float:
    """Return the bias of the mean square of `n` descriptive values, for a uniform on [0, top]."""
    return -((top / n) ** 2) / 12


@exercise(
    "what-replications-see",
    title="A very narrow interval",
    statement="""
        You make 10,000 replications of a model, each with a descriptive sample of 50, and compute
        Student's interval. What does it contain, with 95 % confidence?""",
    check=MultipleChoice(
        {
            "a": "The model's true mean.",
            "b": "The mean of the model when its inputs are descriptive samples of 50.",
            "c": "Nothing, since the replications are not independent.",
        }
    ),
    hints=[
        "An interval estimates the expectation of the values that were averaged.",
        "One replication is a run on 50 fixed values, shuffled. Is its expectation the true "
        "mean? Do two shuffles depend on each other?",
    ],
    explanation="""
        The replications are independent, so the interval is valid for their common mean. In
        general, that mean differs from the model's true mean.""",
    mistakes={
        "ignores-bias": (
            "Every replication has the same bias, and averaging does not remove it.",
            "a",
        ),
        "assumes-dependence": (
            "Each replication has its own shuffle, so the replications are independent.",
            "c",
        ),
    },
)
def it_holds() -> str:
    """Return the letter of the quantity that the interval from descriptive samples estimates."""
    return "b"


@exercise(
    "descriptive-mean",
    title="A descriptive mean",
    statement="""
        Return the mean of a descriptive sample of size `n` from the Weibull distribution, for which
        $F(x) = 1 - e^{-x^k}$. You need no `rng`, since a mean ignores the order. For `k=0.5` the
        true mean is 2: what is the smallest `n` with an error below 1 %?""",
    check=Formula(
        cases=[{"n": 10, "k": 1.0}, {"n": 100, "k": 0.5}],
        vary=lambda rng: {"n": int(rng.integers(2, 50)), "k": 2.0},
        integers=True,
    ),
    hints=[
        "The sample is $x_i = F^{-1}(r_i)$, with $r_i = (i - \\frac12)/n$ for $i$ from 1 to $n$.",
        "Solve $1 - e^{-x^k} = r$ for $x$: take a logarithm, then the power $1/k$.",
    ],
    explanation="""
        The quantile function is $(-\\ln(1 - r))^{1/k}$. With `n=10`, the bias is −0.03 for `k=1`,
        and −0.31 for `k=0.5`, whose tail is heavier. For `k=0.5`, an error below 1 % needs
        `n=270`.""",
    mistakes={
        "left-ends": (
            "Take each slice's midpoint, not its left end.",
            lambda n, k: np.mean((-np.log1p(-np.arange(n) / n)) ** (1 / k)),
        ),
        "inverted-power": (
            "The inverse of F has the power 1/k.",
            lambda n, k: descriptive_mean(n, 1 / k),
        ),
    },
    library=["mclab.sampling"],
)
def descriptive_mean(n: int, k: float) -> Any:
    """Return the mean of `n` descriptive values from the Weibull distribution of shape `k`."""
    r = (np.arange(n) + 0.5) / n
    return np.mean((-np.log(1 - r)) ** (1 / k))


def _mean_products(rng: np.random.Generator, size: int, n: int, jitter: Any, shuffle: bool) -> Any:
    """Return `size` means of UV over n points, each at the place `jitter` within its slices."""
    ranks = np.tile(np.arange(n), (2, size, 1))
    x, y = ((rng.permuted(ranks, axis=2) if shuffle else ranks) + jitter) / n
    return (x * y).mean(axis=1)


def _latin_means_sharing_values(rng: np.random.Generator, size: int, n: int) -> Any:
    """Return what `latin_means` does, but wrongly with the same values on both axes."""
    u = (np.arange(n) + rng.random((size, n))) / n
    return (u * rng.permuted(u, axis=1)).mean(axis=1)


@exercise(
    "latin-mean",
    title="A Latin hypercube",
    statement="""
        Return `size` independent estimates of $\\operatorname{E}[UV]$, for independent uniforms.
        Each is the average over its own Latin hypercube of `n` points: one uniform point in each of
        the `n` slices of each axis, paired at random.""",
    check=Sampler(cases=[{"n": 3}, {"n": 8}]),
    hints=[
        "Start with one estimate. `rng.permutation(n)` gives each point's slice on one axis.",
        "Add a new uniform to each entry, and divide by `n`: that is one axis. Make the other "
        "in the same way, from other random numbers.",
        "You may loop over the estimates. Otherwise, `np.argsort(rng.random((size, n)), "
        "axis=1)` gives a random permutation in each row.",
    ],
    explanation="""
        Each axis gets its own permutation and its own uniforms. For $n \\ge 3$, most of the
        remaining variance comes from the pairing, which is the sequence effect.""",
    mistakes={
        "shared-order": (
            "Each axis needs its own shuffle.",
            lambda rng, size, n: _mean_products(
                rng, size, n, rng.random((2, size, n)), shuffle=False
            ),
        ),
        "midpoints": (
            "You use the midpoints, which is descriptive sampling. "
            "Draw a random point within each slice.",
            lambda rng, size, n: _mean_products(rng, size, n, 0.5, shuffle=True),
        ),
        "shared-uniform": (
            "Do both axes use the same values? Each axis needs its own uniforms.",
            _latin_means_sharing_values,
        ),
    },
    library=["mclab.sampling", "scipy.stats.qmc.LatinHypercube"],
)
def latin_means(rng: np.random.Generator, size: int, n: int) -> Any:
    """Return `size` estimates of the mean product of two uniforms, each from a Latin hypercube."""
    ranks = np.argsort(rng.random((2, size, n)), axis=2)
    u, v = (ranks + rng.random((2, size, n))) / n
    return (u * v).mean(axis=1)


@exercise(
    "order-alone",
    title="Set or sequence?",
    statement="""
        A run draws 100 independent exponential service times. Which of these results has a sequence
        effect, and no set effect at all?""",
    check=MultipleChoice(
        {
            "a": "The longest of the services.",
            "b": "The number of services that are longer than the one before.",
            "c": "The total time of the first ten services.",
            "d": "The number of services that last over two minutes.",
        }
    ),
    hints=[
        "Shuffle the values. Which results can change? Those have a sequence effect.",
        "Now change the values but keep the rank of each, for example by doubling them all. Which "
        "result stays the same?",
    ],
    explanation="""
        Whether one service is longer than another depends only on their ranks, so every set gives
        the same count in a given order. The longest service and the number over two minutes depend
        on the set alone. The total of the first ten depends on both.""",
    mistakes={
        "maximum": (
            "The longest service is the same in any order, so it has only a set effect.",
            "a",
        ),
        "partial-sum": (
            "The order decides which ten services come first. "
            "But their total also depends on the set of values.",
            "c",
        ),
        "threshold-count": (
            "A shuffle does not change this count, so the count has only a set effect.",
            "d",
        ),
    },
)
def only_the_order() -> str:
    """Return the letter of the result that has a sequence effect and no set effect."""
    return "b"


def _exponential_quantiles(n: int) -> Any:
    return -np.log(1 - (np.arange(n) + 0.5) / n)


def _discounted_totals(bills: Any) -> Any:
    """Return the sum of each row of `bills`, with the weights 1, 0.9, 0.81 and so on."""
    return (bills * 0.9 ** np.arange(bills.shape[1])).sum(axis=1)


@exercise(
    "mend-the-descriptive-runs",
    title="Find the fault: no reduction in variance",
    statement="""
        A machine has an exponential repair bill in each of `n` years. A run adds the bills, and
        each year's weight is 0.9 times the previous year's. This code should return `size` runs,
        each on a descriptive sample. But with `n=10`, their standard deviation is about 2, nearly
        as large as with random sampling.

        ```python
        def repair_costs(rng, size, n):
            values = -np.log(1 - (np.arange(n) + 0.5) / n)
            bills = np.array([rng.choice(values, n) for _ in range(size)])
            return (bills * 0.9 ** np.arange(n)).sum(axis=1)
        ```

        Find the fault, and write the function as it should be.""",
    check=Sampler(cases=[{"n": 6}, {"n": 10}]),
    hints=[
        "Print a few rows of `bills`, sorted. Does every run have the same set?",
        "`rng.choice` draws with replacement, so it can repeat a value. A run must use each value "
        "exactly once.",
    ],
    explanation="""
        Drawing with replacement repeats some values and omits others. So the set effect returns,
        and the bias of the midpoints remains. With a new shuffle for each run, only the sequence
        effect is left, and the standard deviation falls to about 0.6.""",
    mistakes={
        "fault-remains": (
            "This still has the fault: does each run use every value once?",
            lambda rng, size, n: _discounted_totals(
                rng.choice(_exponential_quantiles(n), (size, n))
            ),
        ),
        "shared-order": (
            "Every run has the same order. Each run needs its own shuffle.",
            lambda rng, size, n: _discounted_totals(
                rng.permutation(np.tile(_exponential_quantiles(n), (size, 1)))
            ),
        ),
        "crude-sampling": (
            "That is random sampling. Keep the descriptive values.",
            lambda rng, size, n: _discounted_totals(rng.exponential(size=(size, n))),
        ),
    },
    library=["mclab.sampling", "scipy.stats.qmc.LatinHypercube"],
)
def repair_costs(rng: np.random.Generator, size: int, n: int) -> Any:
    """Return `size` weighted totals of `n` yearly bills, each from a descriptive sample."""
    values = -np.log(1 - (np.arange(n) + 0.5) / n)
    bills = rng.permuted(np.tile(values, (size, 1)), axis=1)  # shuffles each row separately
    return (bills * 0.9 ** np.arange(n)).sum(axis=1)


@exercise(
    "latin-or-independent",
    title="Choose the method",
    statement="""
        In each study, a run takes one table of 50 rows, and you will make an interval from
        thousands of runs. In which can the table be a Latin hypercube, with no bias?""",
    check=MultipleChoice(
        {
            "a": "A row is a day's rain and sun. A run gives a reservoir's lowest level.",
            "b": "A row is a claim's size. A run gives the largest of its claims.",
            "c": "A row is a beam's load and strength. A run gives the share of beams that break.",
            "d": "A row is a week's demand. Unsold goods are kept. A run gives the mean stock.",
        }
    ),
    hints=[
        "Each row alone is an ordinary random point, but the rows depend on each other.",
        "Which result is an average of terms that each depend on one row only?",
    ],
    explanation="""
        Whether a beam breaks depends only on its own row. So the share is an average of terms that
        each have the correct mean. The other results depend on several rows together, and the rows
        of a hypercube are not independent.""",
    mistakes={
        "lowest-level": (
            "The lowest level depends on sequences of dry days, "
            "so it depends on several rows together.",
            "a",
        ),
        "maximum": (
            "A maximum is not an average. A Latin hypercube always has exactly one claim in the "
            "top slice, while a random sample may have none, or several.",
            "b",
        ),
        "dependent-terms": (
            "The mean stock is an average, but each week's stock depends on the earlier weeks.",
            "d",
        ),
    },
)
def safe_for_latin() -> str:
    """Return the letter of the study in which a Latin hypercube causes no bias."""
    return "c"
