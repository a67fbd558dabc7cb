"""The advice on a variance, a ratio of two, and the parts of one."""

import math

import numpy as np
from scipy import special

import mclab
from mclab import integration as ig
from mclab import intervals as iv
from tests.notes.advice.following import Advice, note_of, number_in, then_printed_interval
from tests.notes.advice.told import told

WIDER, NOT_SURE = "use this interval", "no interval is sure"


def variance(draw, n):
    def steps(rng):
        found = iv.variance(draw(rng, n))
        if note := note_of(found, "few-values"):
            yield found
            found = iv.variance(draw(rng, int(number_in(note, "at least"))))
        yield from then_printed_interval(found)

    return steps


def variance_ratio(rng):
    x, y = rng.exponential(size=100), rng.normal(size=200)
    return then_printed_interval(iv.variance_ratio(x, y))


def lognormal_of_the_set(u):
    return math.exp(special.ndtri(u).sum() / 2)


def split(rng):
    def run(sets):
        return mclab.split_variance(lognormal_of_the_set, 2, sets=sets, sequences=10, rng=rng)

    found = run(25)
    if found.notes:
        yield found.set_effect
        found = run(int(number_in(found.notes[0], "sets=")))
    yield from then_printed_interval(found.set_effect)


def gamma_mean(shape, n, method="t"):
    def draw(rng, size):
        return rng.gamma(shape, 1 / shape, size)

    return lambda rng: mclab.estimate(draw, n, method=method, rng=rng)


def reduction(rng):
    for method in ("t", "hall"):
        estimators = {shape: gamma_mean(shape, 30, method) for shape in (0.5, 1)}
        yield (found := mclab.compare(estimators, truth=1, repeats=20, rng=rng)[1].reduction)
        if not found.notes:
            return


def infinite_reduction(rng):
    """The first variance is infinite, so no finite interval holds the factor."""
    estimators = {
        "pole": lambda r: ig.crude(lambda x: x**-0.7 * 0.3, [(0, 1)], 200, rng=r),
        "line": lambda r: ig.crude(lambda x: 2 * x, [(0, 1)], 200, rng=r),
    }
    yield mclab.compare(estimators, truth=1, repeats=10, rng=rng)["line"].reduction


def bias(rng):
    found = mclab.compare({"skewed": gamma_mean(0.1, 5)}, truth=1, repeats=30, rng=rng)
    return then_printed_interval(found["skewed"].bias)


ADVICE = [
    Advice(
        "not-normal",
        "`variance`: exponential, n = 100",
        WIDER,
        variance(np.random.Generator.standard_exponential, 100),
        1,
        4_000,
    ),
    Advice(
        "not-normal",
        "`variance`: lognormal, n = 100",
        WIDER,
        variance(lambda r, n: r.lognormal(size=n), 100),
        math.e * (math.e - 1),
        4_000,
    ),
    Advice(
        "not-normal",
        "`variance`: Pareto 2.5, n = 100",
        NOT_SURE,
        told(variance(lambda r, n: r.pareto(2.5, n), 100)),
        20 / 9,
        can_cover=False,
    ),
    Advice(
        "few-values",
        "`variance`: normal, n = 5",
        "Collect at least",
        variance(np.random.Generator.standard_normal, 5),
        1,
    ),
    Advice(
        "not-normal", "`variance_ratio`: exponential and normal", WIDER, variance_ratio, 1, 2_000
    ),
    Advice(
        "imprecise-components",
        "`split_variance`: lognormal, 25 sets",
        "give sets=",
        split,
        (math.exp(0.5) - 1) * math.exp(0.5),
        240,
    ),
    Advice(
        "unreliable-variance",
        "`compare`: two skewed means",
        "Follow those notes",
        reduction,
        2,
        120,
    ),
    Advice(
        "unreliable-variance",
        "`compare`: an infinite variance",
        "no interval for the factor is sure",
        infinite_reduction,
        math.inf,
        100,
        can_cover=False,
    ),
    Advice("skewed", "`compare`: the bias, from 30 repeats", "Hall's interval", bias, 0, 400),
]
