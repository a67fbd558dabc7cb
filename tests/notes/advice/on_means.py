"""The advice on the shape of values whose mean is wanted, and on stopping."""

import math

import numpy as np
from scipy import stats

import mclab
from mclab import integration as ig
from mclab import intervals as iv
from mclab.models import system_lifetime
from tests.notes.advice.following import Advice, note_of, number_in, then_printed_interval
from tests.notes.problems import UNIT
from tests.notes.queues import cost

NOT_SURE = "no interval is sure to keep its level"
POPULATION = stats.lognorm.ppf((np.arange(200) + 0.5) / 200, 1)


def with_any_size(interval, n):
    """Follow the notes of `interval(rng, n)`, on fresh values each time."""

    def steps(rng):
        size, was_told = n, False
        while True:
            found = interval(rng, size)
            note = found.notes[0] if found.notes else ""
            if note_of(found, "few-values", "imprecise-denominator"):
                size = int(number_in(note, "at least"))
            elif "measure all" in note:
                size = int(number_in(note, "measure all"))
            elif note_of(found, "no-variation"):
                size *= 10
            elif NOT_SURE in note and not was_told:
                size, was_told = 10 * size, True
            elif NOT_SURE in note:
                yield found
                return
            else:
                yield from then_printed_interval(found)
                return
            yield found

    return steps


def of_mean(draw, n, **options):
    return with_any_size(lambda rng, size: iv.mean(draw(rng, size), **options), n)


def with_method(draw, n, first, then):
    def steps(rng):
        x = draw(rng, n)
        yield (found := iv.mean(x, method=first))
        if any(f'method="{then}"' in note for note in found.notes):
            yield iv.mean(x, method=then)

    return steps


def exponential(rng, n):
    return rng.exponential(size=n)


def lognormal(sigma):
    return lambda rng, n: rng.lognormal(0, sigma, n)


def events(chance):
    return lambda rng, n: rng.random(n) < chance


def with_rarest(rng):
    yield (found := mclab.estimate_until(cost, abs_tol=2, rng=rng))
    if "argument rarest" in str(found):
        found = mclab.estimate_until(cost, abs_tol=2, rarest=0.001, rng=rng)
    yield from then_printed_interval(found)


def with_larger_budget(rng):
    yield (found := mclab.estimate_until(exponential, abs_tol=0.03, max_n=500, rng=rng))
    while note := note_of(found, "budget-exhausted"):
        max_n = 2 * int(number_in(note, "about"))
        yield (found := mclab.estimate_until(exponential, abs_tol=0.03, max_n=max_n, rng=rng))


def with_abs_tol(rng):
    def draw(rng, size):
        return rng.normal(size=size)

    yield (found := mclab.estimate_until(draw, rel_tol=0.1, max_n=2_000, rng=rng))
    while "raise max_n" in str(found):
        max_n = int(number_in(note_of(found, "budget-exhausted"), "about"))
        yield (found := mclab.estimate_until(draw, rel_tol=0.1, max_n=max_n, rng=rng))
    if "give abs_tol" in str(found):
        yield mclab.estimate_until(draw, abs_tol=0.05, rng=rng)


def with_less_precision(rng):
    yield (found := ig.quasi(np.exp, UNIT, abs_tol=1e-12, max_n=4_096, rng=rng))
    if note_of(found, "budget-exhausted"):
        yield ig.quasi(np.exp, UNIT, abs_tol=1e-4, max_n=4_096, rng=rng)


def unpaired(rng, n):
    return iv.difference(exponential(rng, n), exponential(rng, 10 * n), paired=False)


def rare_surplus(rng, n):
    x = rng.uniform(1, 2, n)
    return iv.ratio(2 * x + (rng.random(n) < 0.002), x)


HALL = "use Hall's interval"
ADVICE = [
    Advice(
        "skewed",
        "`mean`: Weibull system, n = 40",
        'method="hall"',
        with_method(system_lifetime, 40, "t", "hall"),
        7 / 9,
        10_000,
    ),
    Advice("skewed", "`mean`: exponential, n = 20", HALL, of_mean(exponential, 20), 1, 4_000),
    Advice(
        "skewed",
        "`mean`: an upper bound, exponential, n = 150",
        "single bound",
        of_mean(exponential, 150, side="upper"),
        1,
        4_000,
    ),
    Advice(
        "skewed",
        "`mean`: 50 of a lognormal population of 200",
        HALL,
        of_mean(lambda rng, n: rng.choice(POPULATION, n, replace=False), 50, population=200),
        POPULATION.mean(),
        4_000,
    ),
    Advice(
        "skewed",
        "`crude`: x²⁰, n = 100",
        HALL,
        with_any_size(lambda rng, n: ig.crude(lambda x: x**20, UNIT, n, rng=rng), 100),
        1 / 21,
        2_000,
    ),
    Advice(
        "skewed",
        "`difference`: exponential, n = 15 and 150",
        "use this interval",
        with_any_size(unpaired, 15),
        0,
        4_000,
    ),
    Advice(
        "skewed",
        "`ratio`: exponential over uniform, n = 25",
        "use this interval",
        with_any_size(lambda rng, n: iv.ratio(exponential(rng, n), rng.uniform(1, 2, n)), 25),
        2 / 3,
        4_000,
    ),
    Advice(
        "heavy-tail",
        "`mean`: lognormal, σ = 1, n = 2,000",
        HALL,
        of_mean(lognormal(1), 2_000),
        math.exp(0.5),
        2_000,
    ),
    Advice(
        "heavy-tail",
        "`mean`: Pareto 1.5, n = 1,000",
        NOT_SURE,
        of_mean(lambda rng, n: 1 + rng.pareto(1.5, n), 1_000),
        3,
        can_cover=False,
    ),
    Advice(
        "heavy-tail",
        "`ratio`: lognormal terms, σ = 2, n = 500",
        NOT_SURE,
        with_any_size(lambda rng, n: iv.ratio(rng.lognormal(0, 2, n), rng.random(n)), 500),
        2 * math.exp(2),
        can_cover=False,
    ),
    Advice(
        "few-events",
        "`mean`: Bernoulli 0.004, n = 1,000",
        "exact binomial",
        of_mean(events(0.004), 1_000),
        0.004,
        2_000,
    ),
    Advice(
        "few-values",
        "`mean`: exponential, n = 5",
        "Collect at least",
        of_mean(exponential, 5),
        1,
        4_000,
    ),
    Advice(
        "no-variation",
        "`mean`: Bernoulli 0.001, n = 100",
        "ten times",
        of_mean(events(0.001), 100),
        0.001,
        2_000,
    ),
    Advice(
        "no-variation",
        "`ratio`: a surplus in 1 of 500, n = 100",
        "ten times",
        with_any_size(rare_surplus, 100),
        2 + 0.002 / 1.5,
    ),
    Advice(
        "imprecise-denominator",
        "`ratio`: normal over normal, n = 30",
        "Collect at least",
        with_any_size(lambda rng, n: iv.ratio(rng.normal(5, 1, n), rng.normal(1, 2, n)), 30),
        5,
    ),
    Advice(
        "normal-approximation",
        "`mean`: normal, n = 10",
        'method="t"',
        with_method(lambda rng, n: rng.normal(size=n), 10, "normal", "t"),
        0,
        4_000,
    ),
    Advice(
        "early-stop",
        "`estimate_until`: a loss in 1 of 1,000, by `rarest`",
        "rarest",
        with_rarest,
        105,
        400,
    ),
    Advice(
        "budget-exhausted",
        "`estimate_until`: exponential, `max_n=500`",
        "raise max_n",
        with_larger_budget,
        1,
        400,
    ),
    Advice(
        "budget-exhausted",
        "`estimate_until`: `rel_tol`, for a mean of 0",
        "give abs_tol",
        with_abs_tol,
        0,
        400,
    ),
    Advice(
        "budget-exhausted",
        "`quasi`: eˣ, ± 10⁻¹²",
        "less precision",
        with_less_precision,
        math.e - 1,
        200,
    ),
]
