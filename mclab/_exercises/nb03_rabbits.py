"""Notebook 03 (rabbits): exercises written as solutions, and typical mistakes."""

import math
from typing import Any

import numpy as np
from scipy import stats

from mclab._checks.exercise import exercise
from mclab._checks.kinds import Formula, Number, Sampler


@exercise(
    "doubling-time",
    title="Doubling time",
    statement="""
        A large population grows exponentially, from {{start}} rabbits to {{end}} in {{months}}
        months. How many months does it take to double? Give three significant digits.""",
    check=Number(
        example={"start": 5400, "end": 190000, "months": 12},
        vary=lambda rng: {
            "start": 100 * rng.integers(20, 90),
            "end": 1000 * rng.integers(100, 400),
            "months": rng.integers(10, 19),
        },
    ),
    hints=[
        "If the monthly factor is $\\lambda$, then $\\lambda^{\\text{months}}$ = end/start.",
        "The doubling time $d$ solves $\\lambda^d = 2$. Take logarithms.",
    ],
    explanation="""
        The population doubles $\\log_2(\\text{end}/\\text{start})$ times over the period.""",
    mistakes={
        "linear-growth": (
            "Growth is exponential, not linear: count the doublings with a logarithm.",
            lambda start, end, months: 2 * months * start / end,
        ),
        "natural-logarithm": (
            "That is the time to grow by a factor e. A factor ln 2 is missing.",
            lambda start, end, months: months / math.log(end / start),
        ),
        "growth-factor": (
            "That is the monthly growth factor. How many months give a total factor of 2?",
            lambda start, end, months: (end / start) ** (1 / months),
        ),
        "inverted-ratio": (
            "The ratio is inverted: your answer is the number of doublings in a month.",
            lambda start, end, months: 1 / doubling_time(start, end, months),
        ),
    },
)
def doubling_time(start: int, end: int, months: int) -> Any:
    return months / np.log2(end / start)


@exercise(
    "slow-rabbits",
    title="Slower rabbits",
    statement="""
        One pair is born in month 0. Each pair has one new pair every month, the first when it is
        `delay` months old, and none dies; Fibonacci's rabbits have `delay=2`. Return the exact
        number of pairs in month `months`, newborns included, even when it passes $2^{63}$.""",
    check=Formula(
        cases=[
            {"months": 12, "delay": 2},
            {"months": 1, "delay": 3},
            {"months": 4, "delay": 4},
            {"months": 20, "delay": 4},
            {"months": 200, "delay": 3},
        ],
        vary=lambda rng: {"months": int(rng.integers(10, 60)), "delay": int(rng.integers(2, 7))},
    ),
    hints=[
        "There is one pair in months 0 to `delay - 1`. Which pairs give birth in month $t$?",
        "$F_t = F_{t-1} + F_{t-\\text{delay}}$.",
        "Start a list with the first `delay` counts, and append one for each month. A function "
        "that calls itself would compute the same months many times.",
    ],
    explanation="""
        The pairs that give birth in month $t$ are those that were alive `delay` months before. A
        list of Python integers stays exact, but floats are rounded and NumPy's integers
        overflow.""",
    mistakes={
        "one-too-early": (
            "That is the count one month earlier. The first pair is born in month 0.",
            lambda months, delay: slow_rabbits(months - 1, delay),
        ),
        "one-too-late": (
            "That is the count one month later. The first pair is born in month 0.",
            lambda months, delay: slow_rabbits(months + 1, delay),
        ),
        "ignores-delay": (
            "Is `delay` used? These are Fibonacci's numbers.",
            lambda months, delay: slow_rabbits(months, 2),
        ),
        "overflow": (
            "NumPy's integers have overflowed at 2⁶³. Count with Python's integers.",
            lambda months, delay: (slow_rabbits(months, delay) + 2**63) % 2**64 - 2**63,
        ),
    },
)
def slow_rabbits(months: int, delay: int) -> int:
    """Return the number of pairs in month `months`, if a pair first gives birth at age `delay`."""
    pairs = [1] * delay
    while len(pairs) <= months:
        pairs.append(pairs[-1] + pairs[-delay])
    return pairs[months]


def _total_kits(litters: Any, sizes: Any) -> Any:
    """Return the sum of each row of `sizes`, over only its first `litters` columns."""
    return (sizes * (np.arange(sizes.shape[1]) < litters[:, np.newaxis])).sum(axis=1)


def _draw_litter_counts(rng: np.random.Generator, size: int, odds: list[float]) -> Any:
    return 1 + rng.choice(len(odds), size, p=odds)


@exercise(
    "kits-in-a-year",
    title="One female's year",
    statement="""
        In one year a female has 1, 2, 3, … litters, with the probabilities in the list `odds`.
        Each litter has from 3 to 12 kits, all equally likely, independently of the others.
        Return an array of the yearly numbers of kits of `size` females.""",
    check=Sampler(cases=[{"odds": [0.05, 0.1, 0.2, 0.3, 0.2, 0.1, 0.05]}, {"odds": [0.7, 0, 0.3]}]),
    hints=[
        "`1 + rng.choice(len(odds), size, p=odds)` draws the numbers of litters.",
        "`rng.integers(3, 13, k)` draws `k` litter sizes: the upper end is excluded.",
        "Loop over the females. Or draw `len(odds)` sizes for each, and set the unused sizes to 0.",
    ],
    explanation="""
        This is a sum of a random number of terms. Each litter needs a size of its own: one size
        times the number of litters has the right mean, but too large a variance.""",
    mistakes={
        "shared-draw": (
            "Do all of a female's litters have the same size? Draw one size for each litter.",
            lambda rng, size, odds: (
                _draw_litter_counts(rng, size, odds) * rng.integers(3, 13, size)
            ),
        ),
        "excludes-upper-end": (
            "`rng.integers(3, 12)` never gives 12: the upper end is excluded.",
            lambda rng, size, odds: _total_kits(
                _draw_litter_counts(rng, size, odds), rng.integers(3, 12, (size, len(odds)))
            ),
        ),
        "counts-from-zero": (
            "`odds[0]` is the probability of one litter, not of zero litters.",
            lambda rng, size, odds: _total_kits(
                _draw_litter_counts(rng, size, odds) - 1, rng.integers(3, 13, (size, len(odds)))
            ),
        ),
    },
    time_factor=2,
)
def kits_in_a_year(rng: np.random.Generator, size: int, odds: list[float]) -> Any:
    """Return the number of young rabbits that each of `size` females has in one year."""
    litters = 1 + rng.choice(len(odds), size, p=odds)
    sizes = rng.integers(3, 13, (size, len(odds)))
    born = np.arange(len(odds)) < litters[:, np.newaxis]
    return (sizes * born).sum(axis=1)


def _extinction_probability(survival: float, generations: int) -> float:
    """Return the probability that the last generation is empty, by the generating function."""
    chance = 0.0
    for _ in range(generations):
        chance = (1 - survival + survival * chance) ** 4
    return chance


def _extinctions_with_one_draw_per_generation(
    rng: np.random.Generator, size: int, survival: float, generations: int
) -> Any:
    return (rng.binomial(4, survival, (generations, size)) == 0).any(axis=0)


@exercise(
    "family-line",
    title="A family line",
    statement="""
        Generation 0 is one female. Every female has 4 daughters. Each survives with probability
        `survival`, independently, and the survivors form the next generation. Return an array
        with one entry for each of `size` families: `True` (or 1) if generation number
        `generations` is empty, and `False` (or 0) otherwise. Store only the size of each
        generation.""",
    check=Sampler(
        law=lambda survival, generations: stats.bernoulli(
            _extinction_probability(survival, generations)
        ),
        cases=[{"survival": 0.25, "generations": 3}, {"survival": 0.35, "generations": 8}],
    ),
    hints=[
        "If a generation has $N$ females, what is the distribution of the next generation's size?",
        "In `rng.binomial(4 * females, survival)`, `females` may have one count for each family.",
    ],
    explanation="""
        $N$ females have $4N$ daughters, so one binomial draw gives the next generation. With
        `survival=0.35` a female has 1.4 surviving daughters on average. But 37 % of the families
        eventually become extinct: the smallest solution of $q = (0.65 + 0.35q)^4$ is about
        0.37.""",
    mistakes={
        "shared-draw": (
            "Is one draw used for all the females of a generation? "
            "Each daughter survives or dies independently.",
            _extinctions_with_one_draw_per_generation,
        ),
        "one-too-early": (
            "Does your simulation stop one generation too early?",
            lambda rng, size, survival, generations: family_line(
                rng, size, survival, generations - 1
            ),
        ),
        "complement": (
            "Do you return `True` for the families that survive?",
            lambda rng, size, survival, generations: ~family_line(rng, size, survival, generations),
        ),
    },
)
def family_line(rng: np.random.Generator, size: int, survival: float, generations: int) -> Any:
    """Return, for each of `size` families, whether generation number `generations` is empty."""
    does = np.ones(size, dtype=int)
    for _ in range(generations):
        does = rng.binomial(4 * does, survival)
    return does == 0
