"""Notebook 03 (a rabbit warren): exercises written as solutions, and typical mistakes."""

from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from mclab._checks.exercise import exercise
from mclab._checks.kinds import Sampler


@exercise(
    "warren-survivors",
    title="Your warren, step 1: who survives?",
    statement="""
        A young rabbit has the probability `mortality` of dying in its first three months, with
        the same risk in each month. Of `count` young rabbits, how many survive *one* month?
        Return that number for each of `size` independent warrens. The count may be a billion, so
        do not simulate each rabbit.""",
    check=Sampler(
        law=lambda count, mortality: stats.binom(count, (1 - mortality) ** (1 / 3)),
        cases=[{"count": 6, "mortality": 0.5}, {"count": 10**9, "mortality": 0.8}],
    ),
    hints=[
        "If $s$ is the chance of surviving one month, what is the chance of surviving three?",
        "$s^3$ is `1 - mortality`. Then `rng.binomial(count, s, size)` counts the survivors.",
    ],
    explanation="""
        The probability of surviving three successive months is $s^3$, so $s$ is a cube root.
        `count` may also be an array with one count for each warren, as in `adult_does`.""",
    mistakes={
        "three-months": (
            "You count the survivors after three months. Count them after one month.",
            lambda rng, size, count, mortality: rng.binomial(count, 1 - mortality, size),
        ),
        "adds-risks": (
            "Did you divide `mortality` by 3? The monthly risks cannot be added. The monthly "
            "probabilities of surviving must be multiplied.",
            lambda rng, size, count, mortality: rng.binomial(count, 1 - mortality / 3, size),
        ),
        "root-of-mortality": (
            "Take the cube root of the probability of surviving, not of the probability of dying.",
            lambda rng, size, count, mortality: rng.binomial(count, mortality ** (1 / 3), size),
        ),
    },
)
def survivors(rng: np.random.Generator, size: int, count: Any, mortality: float) -> Any:
    """Return how many of `count` young rabbits survive one month, in each of `size` warrens."""
    return rng.binomial(count, (1 - mortality) ** (1 / 3), size)


@exercise(
    "warren-births",
    title="Your warren, step 2: a month's kits",
    statement="""
        This month each of `does` adult females has a litter with probability 1/3, independently.
        Each litter has from 3 to 12 kits, all equally likely. Return the number of kits born in
        each of `size` independent warrens. There may be a million females, so draw the number of
        litters of each size.""",
    check=Sampler(cases=[{"does": 4}, {"does": 10**6}]),
    hints=[
        "The number of litters in a warren is binomial.",
        "`rng.multinomial(litters, [0.1] * 10)` gives a row for each warren, which says how many "
        "litters have each of the ten sizes.",
        "Multiply each row by `np.arange(3, 13)`, and take the sum.",
    ],
    explanation="""
        Two draws are enough for any number of females: the number of litters, and the number of
        each size. `does` may also be an array with one count for each warren.""",
    mistakes={
        "shared-draw": (
            "Do all of a warren's litters have the same size? Each litter has its own size.",
            lambda rng, size, does: rng.binomial(does, 1 / 3, size) * rng.integers(3, 13, size),
        ),
        "mean-for-draw": (
            "Does every litter have the mean size? The sizes must be random too.",
            lambda rng, size, does: 7.5 * rng.binomial(does, 1 / 3, size),
        ),
        "all-breed": (
            "Does every female have a litter? The probability of a litter is only 1/3.",
            lambda rng, size, does: rng.multinomial(does, [0.1] * 10, size) @ np.arange(3, 13),
        ),
    },
)
def kits_born(rng: np.random.Generator, size: int, does: Any) -> Any:
    """Return the number of rabbits born to `does` females in a month, in each of `size` warrens."""
    litters = rng.binomial(does, 1 / 3, size)
    return rng.multinomial(litters, [0.1] * 10) @ np.arange(3, 13)


def _faulty_females(
    rng: np.random.Generator,
    size: int,
    months: int,
    mortality: float,
    *,
    female: float = 0.5,
    ages: int = 3,
    births_last: bool = False,
) -> Any:
    """Simulate as `adult_does` does, with the fault that a keyword argument sets."""
    young, adults = [np.zeros(size, dtype=int)] * ages, np.ones(size, dtype=int)
    for _ in range(months):
        *young, grown = (survivors(rng, size, each, mortality) for each in young)
        kits = kits_born(rng, size, adults + grown if births_last else adults)
        young, adults = [rng.binomial(kits, female), *young], adults + grown
    return adults


def _females_updated_youngest_first(
    rng: np.random.Generator, size: int, months: int, mortality: float
) -> Any:
    """Return wrong numbers of adult females: the young become adults after only one month."""
    age0, adults = np.zeros(size, dtype=int), np.ones(size, dtype=int)
    for _ in range(months):
        kits = kits_born(rng, size, adults)
        age0, adults = rng.binomial(kits, 0.5), adults + rng.binomial(age0, 1 - mortality)
    return adults


@exercise(
    "warren-does",
    title="Your warren, step 3: month after month",
    statement="""
        Count females only, starting from one adult and no young. Adults never die, and a male is
        always present. Each month, in this order:

        1. Each adult has a litter with probability 1/3, of 3 to 12 kits, all equally likely.
        2. The young, aged 0, 1 and 2 months, each survive with probability
           (1 − `mortality`)$^{1/3}$, and grow a month older. Those who reach 3 months are adults.
        3. Each of this month's kits is female with probability ½. The female kits become the young
           of age 0.

        Return the number of adults after `months` months, in each of `size` independent warrens.
        Keep each of the four counts as an array, with an entry for each warren. Your functions
        `survivors` and `kits_born` can accept such arrays.""",
    check=Sampler(cases=[{"months": 5, "mortality": 0.5}, {"months": 14, "mortality": 0.2}]),
    hints=[
        "Keep four arrays of `size` whole numbers: `age0`, `age1`, `age2` and `adults`. Loop over "
        "the months, and not over the warrens.",
        "In each month, first draw the kits. Then add the survivors of `age2` to `adults`, "
        "replace `age2` by the survivors of `age1`, and so on.",
        "The new `age0` is `rng.binomial(kits, 0.5)`. The first new adults come in month 4.",
    ],
    explanation="""
        The state of a warren is four counts, and a month turns them into four new ones. Updating
        the oldest first means that no count is overwritten before it is used.""",
    mistakes={
        "counts-males": (
            "Are all the kits counted? On average, only half are female.",
            partial(_faulty_females, female=1),
        ),
        "one-too-late": (
            "That is the count one month later. Check how many times your loop runs.",
            lambda rng, size, months, mortality: _faulty_females(rng, size, months + 1, mortality),
        ),
        "births-last": (
            "Do the new adults have litters in the month in which they become adults? "
            "The births come first.",
            partial(_faulty_females, births_last=True),
        ),
        "two-ages": (
            "Your young become adults after only two months. "
            "The young have three ages: 0, 1 and 2 months.",
            partial(_faulty_females, ages=2),
        ),
        "youngest-first": (
            "Your young become adults after only one month. "
            "Update the oldest first, so that no count is replaced before it is used.",
            _females_updated_youngest_first,
        ),
    },
    library=["mclab.models"],
    time_factor=4,
)
def adult_does(rng: np.random.Generator, size: int, months: int, mortality: float) -> Any:
    """Return the number of adult females after `months` months, in each of `size` warrens."""
    s = (1 - mortality) ** (1 / 3)
    age0 = age1 = age2 = np.zeros(size, dtype=int)
    adults = np.ones(size, dtype=int)
    for _ in range(months):
        kits = rng.multinomial(rng.binomial(adults, 1 / 3), [0.1] * 10) @ np.arange(3, 13)
        adults = adults + rng.binomial(age2, s)
        age2, age1, age0 = rng.binomial(age1, s), rng.binomial(age0, s), rng.binomial(kits, 0.5)
    return adults


def _faulty_rabbits(
    rng: np.random.Generator,
    size: int,
    months: int,
    risk: float,
    *,
    mothers: Any = lambda females, males: females * (males > 0),
    females_only: bool = False,
) -> Any:
    """Simulate as `adult_rabbits` does, with the fault that a keyword argument sets."""
    young, adults = np.zeros((3, 2, size), dtype=int), np.ones((2, size), dtype=int)
    for _ in range(months):
        kits = kits_born(rng, size, mothers(*adults))
        females = rng.binomial(kits, 0.5)
        young = rng.binomial(young, 0.5 ** (1 / 3))
        adults = rng.binomial(adults, 1 - risk) + young[2]
        young = np.array([[females, kits - females], *young[:2]])
    return adults[0] if females_only else adults.sum(axis=0)


@exercise(
    "warren-pairs",
    title="Your warren, step 4: males and predators",
    statement="""
        Now count both sexes, starting from one adult female and one adult male. Each month, in
        this order:

        1. If there is an adult male, each adult female has a litter with probability 1/3, of 3
           to 12 kits, all equally likely. One male is enough.
        2. Each adult dies with probability `risk`.
        3. The young, aged 0, 1 and 2 months, each survive with probability $0.5^{1/3}$, and grow
           a month older. Those who reach 3 months are adults.
        4. Each of this month's kits is female with probability ½, and male otherwise. They
           become the young of age 0.

        Return the number of adults of both sexes after `months` months, in each of `size`
        independent warrens.""",
    check=Sampler(
        cases=[{"months": 4, "risk": 0}, {"months": 6, "risk": 0.1}, {"months": 14, "risk": 0.25}]
    ),
    hints=[
        "Start from your `adult_does`, and give each count a second row, for the males. "
        "`rng.binomial` takes an array of any shape.",
        "The number of females who can breed is `females * (males > 0)`.",
        "Draw the number of female kits, and subtract it from `kits` for the males.",
    ],
    explanation="""
        The new rule is in one factor, `bucks > 0`: is there an adult male? This factor makes the
        model non-linear: a warren with no male has no kits, whatever its number of females. So we
        can no longer find the mean by replacing each draw by its mean. And since adults now die, a
        warren can become extinct even when its expected size grows.""",
    mistakes={
        "ignores-males": (
            "Do the females have litters when their own warren has no adult male?",
            partial(_faulty_rabbits, mothers=lambda females, males: females),
        ),
        "counts-couples": (
            "Does each female need a male of her own? One male is enough for all the females.",
            partial(_faulty_rabbits, mothers=np.minimum),
        ),
        "one-sex": (
            "You count one sex only. Return the total of females and males.",
            partial(_faulty_rabbits, females_only=True),
        ),
    },
    library=["mclab.models"],
    time_factor=5,
)
def adult_rabbits(rng: np.random.Generator, size: int, months: int, risk: float) -> Any:
    """Return the number of adult rabbits after `months` months, in each of `size` warrens."""
    s = 0.5 ** (1 / 3)
    age0 = age1 = age2 = np.zeros((2, size), dtype=int)  # a row of females, and a row of males
    adults = np.ones((2, size), dtype=int)
    for _ in range(months):
        does, bucks = adults
        litters = rng.binomial(does * (bucks > 0), 1 / 3)
        kits = rng.multinomial(litters, [0.1] * 10) @ np.arange(3, 13)
        females = rng.binomial(kits, 0.5)
        adults = rng.binomial(adults, 1 - risk) + rng.binomial(age2, s)
        age2, age1 = rng.binomial(age1, s), rng.binomial(age0, s)
        age0 = np.array([females, kits - females])
    return adults.sum(axis=0)
