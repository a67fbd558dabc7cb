"""Notebook 17 (a study of your own): exercises written as solutions, and typical mistakes."""

from typing import Any

import numpy as np
from scipy import stats

from mclab._checks.exercise import exercise
from mclab._checks.kinds import Formula, MultipleChoice, Number, Sampler
from mclab._core.types import Array


@exercise(
    "where-to-spend",
    title="More runs, or more data?",
    statement="""
        A study has a simulation standard error of {{noise}}, and an independent input standard
        error of {{inputs}}. By what percentage would infinitely many more runs reduce the total
        standard error? Give three significant digits.""",
    check=Number(
        example={"noise": 0.3, "inputs": 1.2},
        vary=lambda rng: {"noise": rng.integers(20, 60) / 100, "inputs": rng.integers(8, 20) / 10},
    ),
    hints=[
        "The variances of independent errors add up, so the total standard error is the root of "
        "the sum of the two squares.",
        "With infinitely many runs, only the input error is left. Subtract it from the total, "
        "and give the difference as a percentage of the total.",
    ],
    explanation="Removing an error that is a quarter of the other gains only 3 %: collect data.",
    mistakes={
        "adds-standard-errors": (
            "For independent errors, add the variances, not the standard errors.",
            lambda noise, inputs: 100 * noise / (noise + inputs),
        ),
        "no-square-root": (
            "That is the reduction in the variance. "
            "Take square roots first, to compare standard errors.",
            lambda noise, inputs: 100 * noise**2 / (noise**2 + inputs**2),
        ),
        "fraction": (
            "That is a fraction, and the question asks for a percentage.",
            lambda noise, inputs: percent_gained(noise, inputs) / 100,
        ),
        "complement": (
            "That is the percentage that would remain, not the percentage that would be removed.",
            lambda noise, inputs: 100 - percent_gained(noise, inputs),
        ),
    },
)
def percent_gained(noise: float, inputs: float) -> Any:
    """Return the percentage by which infinitely many runs would reduce the total standard error."""
    return 100 * (1 - inputs / np.hypot(noise, inputs))


@exercise(
    "gamma-moments",
    title="A fit by moments",
    statement="""
        A quick way to fit two parameters is to match the data's mean and variance. A gamma
        distribution has the mean shape × scale, and the variance shape × scale². Return the pair
        `(shape, scale)` that matches the mean of the array `x`, and its variance $S^2$ (with the
        divisor $n - 1$).""",
    check=Formula(
        cases=[{"x": np.array([7.0, 9, 13, 14, 26, 52, 130])}],
        vary=lambda rng: {"x": rng.gamma(2, 3, 6).round(1)},
        units=["x"],
        integers=True,
    ),
    hints=[
        "Divide the variance by the mean. Which parameter is left?",
        "The shape is then the mean over the scale. $S^2$ is `x.var(ddof=1)`.",
    ],
    explanation="""
        These are two equations in two unknowns. The fit is quick, but it varies more from sample
        to sample than that of maximum likelihood.""",
    mistakes={
        "exchanged-parameters": (
            "The order is `(shape, scale)`.",
            lambda x: gamma_by_moments(x)[::-1],
        ),
        "divides-by-n": (
            "`x.var()` divides by n: is `ddof=1` missing?",
            lambda x: (x.mean() ** 2 / x.var(), x.var() / x.mean()),
        ),
    },
)
def gamma_by_moments(x: Array) -> Any:
    """Return the shape and scale of the gamma distribution with the mean and variance of `x`."""
    scale = x.var(ddof=1) / x.mean()
    return x.mean() / scale, scale


@exercise(
    "replayed-year",
    title="Feeding a model with data",
    statement="""
        A year has a Poisson number of strikes, with mean `rate`. Each lasts one of the durations in
        the array `data`, drawn with replacement. Return the total days of `size` independent
        years.""",
    check=Sampler(
        cases=[
            {"rate": 4, "data": np.array([2, 7, 9, 26, 52, 130])},
            {"rate": 0.5, "data": np.array([1, 10])},
            {"rate": 1.5, "data": np.array([1, 3]) / 2.0**100},
        ]
    ),
    hints=[
        "Draw each year's count, then all the durations at once.",
        "`np.repeat(np.arange(size), counts.astype(int))` gives each strike's year, and "
        "`np.bincount` adds by year. Remember its `minlength`.",
    ],
    explanation="""
        No distribution is fitted, so no family can be wrong. But no strike is ever longer than the
        longest seen.""",
    mistakes={
        "shared-draw": (
            "Is the same duration used for all of a year's strikes?",
            lambda rng, size, rate, data: rng.poisson(rate, size) * rng.choice(data, size),
        ),
        "mean-for-draw": (
            "Draw a duration for each strike. Do not use the mean duration.",
            lambda rng, size, rate, data: rng.poisson(rate, size) * data.mean(),
        ),
    },
    time_factor=2,
)
def replayed_years(rng: np.random.Generator, size: int, rate: float, data: Array) -> Any:
    """Return the days of strikes in each of `size` years, with durations drawn from `data`."""
    years = np.repeat(np.arange(size), rng.poisson(rate, size).astype(int))
    return np.bincount(years, weights=rng.choice(data, years.size), minlength=size)


@exercise(
    "mend-the-downtime",
    title="Find the fault: a machine that is never late",
    statement="""
        A machine needs a fixed number of `repairs` in a year. Their times are independent and
        exponential, with the given `mean`. This function should return the total hours of repair in
        each of `size` years.

        ```python
        def downtime(rng, size, repairs, mean):
            hours = stats.expon(mean).rvs((size, repairs), random_state=rng)
            return hours.sum(axis=1)
        ```

        With 3 repairs of mean 40, the totals average 123 hours. The author thought 123 near enough
        to 120. But in a million simulated years, no total exceeds 200 hours. About one total in
        eight should exceed 200. Find the fault, and write the function as it should be, still
        adding up the repairs' times.""",
    check=Sampler(
        law=lambda repairs, mean: stats.gamma(repairs, scale=mean),
        cases=[
            {"repairs": 3, "mean": 40},
            {"repairs": 1, "mean": 0.5},
            {"repairs": 6, "mean": 2.0},
            {"repairs": 2, "mean": 1e-30},
            {"repairs": 2, "mean": 1e30},
        ],
    ),
    hints=[
        "Print a few of the single repair times. How much should an exponential of mean 40 vary?",
        "The first argument of `stats.expon` is `loc`, a shift. Which one is the scale?",
    ],
    explanation="""
        `stats.expon(40)` is 40 plus an exponential of mean 1, so every repair takes about 41 hours.
        The mean is nearly right, and the spread is forty times too small. Write `scale=mean`. An
        interval for the mean would have shown that 123 is not 120, and a histogram would have shown
        the rest.""",
    mistakes={
        "fault-remains": (
            "This still has the fault: each repair lasts `mean`, plus an exponential of mean 1.",
            lambda rng, size, repairs, mean: repairs * mean + downtime(rng, size, repairs, 1),
        ),
        "mean-as-rate": (
            "The scale of an exponential is its mean, and not its rate.",
            lambda rng, size, repairs, mean: downtime(rng, size, repairs, 1 / mean),
        ),
        "shared-draw": (
            "Is the same time used for all of a year's repairs? Each repair needs its own time.",
            lambda rng, size, repairs, mean: repairs * downtime(rng, size, 1, mean),
        ),
    },
    library=[
        "mclab.variates.erlang",
        "scipy.stats.gamma",
        "rng.gamma",
        "rng.standard_gamma",
        "rng.chisquare",
    ],
)
def downtime(rng: np.random.Generator, size: int, repairs: int, mean: float) -> Any:
    """Return the total hours of repair in each of `size` years."""
    hours = stats.expon(scale=mean).rvs((size, repairs), random_state=rng)
    return hours.sum(axis=1)


@exercise(
    "hours-from-a-pilot",
    title="Will it be done by morning?",
    statement="""
        A pilot of 1,000 runs of a slow model took {{minutes}} minutes, and the event of interest
        happened in {{hits}} of them. You want its probability with a 95 % half-width of 5 % of the
        probability itself. How many hours will a new run of that precision take? Give three
        significant digits.""",
    check=Number(
        example={"minutes": 12, "hits": 40},
        vary=lambda rng: {"minutes": rng.integers(5, 30), "hits": rng.integers(30, 90)},
    ),
    hints=[
        "The pilot gives $p$, and the time of one run.",
        "Solve $1.96\\sqrt{p(1 - p)/n} = 0.05\\,p$ for $n$, and turn the runs into hours.",
    ],
    explanation="""
        You need $n = 1.96^2(1 - p)/(0.05^2\\,p)$ runs, which is enough to see the event about 1,500
        times. The pilot's $p$ is itself uncertain, so allow some more time.""",
    mistakes={
        "minutes": (
            "That is the time in minutes.",
            lambda minutes, hits: 60 * hours_needed(minutes, hits),
        ),
        "counts-runs": (
            "That is the number of runs. How long do they take?",
            lambda minutes, hits: 60_000 * hours_needed(minutes, hits) / minutes,
        ),
        "absolute-precision": (
            "Your answer is for a half-width of 0.05. The half-width should be 0.05 times p.",
            lambda minutes, hits: hours_needed(minutes, hits) * (hits / 1000) ** 2,
        ),
        "no-quantile": (
            "Your answer makes the standard error 5 % of p. "
            "The half-width is 1.96 standard errors.",
            lambda minutes, hits: hours_needed(minutes, hits) / 1.96**2,
        ),
        "approximation": (
            "Your answer is close. Did you use p as the variance, or 2 as the quantile? Use p(1 −"
            " p) and 1.96.",
            lambda minutes, hits: hours_needed(minutes, hits) / (1 - hits / 1000),
        ),
    },
)
def hours_needed(minutes: int, hits: int) -> float:
    """Return the hours of computing needed to estimate the event's probability to within 5 %."""
    p = hits / 1000
    runs = 1.96**2 * (1 - p) / (0.05**2 * p)
    return runs / 1000 * minutes / 60


@exercise(
    "next-for-the-clinic",
    title="Choose the next step",
    statement="""
        A clinic will hire another nurse if over 10 % of its patients wait more than an hour. A
        verified simulation gives 8.0 % ± 0.2 %. Its treatment times were fitted to 30 patients, and
        a bootstrap of those times gives 3 % to 17 %. With another family of distributions, the
        estimate is 8.5 %. What would do the most to settle the decision?""",
    check=MultipleChoice(
        {
            "a": "Run the simulation a hundred times as long.",
            "b": "Time a few hundred more patients.",
            "c": "Try more families of distributions on the same 30 times.",
            "d": "Take a hundred times as many bootstrap resamples.",
        }
    ),
    hints=[
        "There are three errors: the simulation's, the input's and the model's. How large is each?",
        "Which of the ranges contains the limit of 10 %? What makes that error smaller?",
    ],
    explanation="""
        Only the input error's interval contains 10 %. Its width falls about as one over the square
        root of the number of patients, so 16 times the data would make it a quarter as wide.""",
    mistakes={
        "more-runs": (
            "A longer run reduces only the ± 0.2, which is already the smallest of the errors.",
            "a",
        ),
        "more-families": (
            "Another family changed the estimate only from 8.0 % to 8.5 %, "
            "and you would still have data on only 30 patients.",
            "c",
        ),
        "more-resamples": (
            "More resamples estimate the ends of the bootstrap interval more precisely, "
            "but do not make it narrower.",
            "d",
        ),
    },
)
def clinic_step() -> str:
    """Return the letter of the action that reduces the largest of the study's errors."""
    return "b"
