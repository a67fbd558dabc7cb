"""The advice on stratified and quasi-random points."""

import math
import warnings
from functools import partial

import numpy as np
from scipy import special, stats

import mclab
from mclab import integration as ig
from tests.notes.advice.following import Advice, number_in

UNIT, N, ROOT_E = [(0, 1)], stats.norm(), math.exp(0.5)
NO_INTERVAL = "no interval is sure"


def changes_for(note, n):
    """The arguments that a note says to change."""
    if "Run it again" in note:
        return {"replicates": int(number_in(note, "replicates=")), "n": int(number_in(note, " n="))}
    if "Give replicates=" in note:
        return {"replicates": int(number_in(note, "replicates="))}
    if "stretch=True" in note:
        return {"stretch": True}
    if "Use n =" in note:
        return {"n": int(number_in(note, "Use n ="))}
    if 'ten times larger, with allocation="neyman"' in note:
        return {"n": 10 * n, "allocation": "neyman"}
    assert "ten times" in note or "independent points" in note, note
    return {"n": 10 * n} if "ten times" in note else {"method": "crude"}


def following(estimator, f, where, n, **options):
    """A user who runs again while there is a note, and stops if told that it will stay."""

    def steps(rng):
        arguments, warned = {"n": n, **options}, set()
        while True:
            if estimator is ig.quasi and "method" in arguments:
                yield ig.crude(f, where, arguments["n"], rng=rng)
                return
            yield (found := estimator(f, where, rng=rng, **arguments))
            if not found.notes or (note := found.notes[0]).code in warned:
                return
            if "If this note stays" in note:
                warned.add(note.code)
            arguments |= changes_for(note, arguments["n"])

    return steps


by_quasi, by_strata = partial(following, ig.quasi), partial(following, ig.stratified)
by_expectation = partial(following, ig.expectation, method="quasi")


def own_replicates(rng):
    """A user who makes 16 sets of Sobol points, and then takes the size that the warning gives."""

    def interval(n):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            means = [np.exp(mclab.sampling.sobol(n, 2, rng=rng).sum(1)).mean() for _ in range(16)]
        found = mclab.intervals.mean(means)
        notes = tuple(each.message.args[0] for each in caught[:1])
        return mclab.Interval(found.estimate, found.low, found.high, notes=notes)

    yield (found := interval(100))
    yield interval(int(number_in(found.notes[0], "use")))


def lognormal(u):
    return np.exp(special.ndtri(u))


def step_at(edge):
    return lambda x: x + (x < edge)


def corner(x, y):
    return x + y > 1.95


def pole(x, y):
    return 1 / np.hypot(x, y)


UNBOUNDED, AGAIN, TEN = "unbounded-integrand", "Run it again", "ten times larger, with the same"
POLE, CORNER = 2 * math.asinh(1), 0.05**2 / 2

ADVICE = [
    Advice(
        UNBOUNDED,
        "`quasi`: x^−0.1",
        "replicates=256",
        by_quasi(lambda x: x**-0.1, UNIT, 2**12),
        1 / 0.9,
        200,
    ),
    Advice(
        UNBOUNDED,
        "`quasi`: (xy)^−¼",
        "replicates=1024",
        by_quasi(lambda x, y: (x * y) ** -0.25, UNIT * 2, 2**14),
        16 / 9,
        60,
    ),
    Advice(
        UNBOUNDED,
        "`quasi`: x^−0.3 − 10x, n = 512",
        AGAIN,
        by_quasi(lambda x: x**-0.3 - 10 * x, UNIT, 2**9),
        1 / 0.7 - 5,
        40,
    ),
    Advice(
        UNBOUNDED,
        "`expectation`: eᶻ, not stretched",
        "stretch=True",
        by_expectation(np.exp, N, 2**12, stretch=False),
        ROOT_E,
        400,
    ),
    Advice(
        "heavy-tail",
        "`quasi`: exp(Φ⁻¹(u)), n = 1,024",
        AGAIN,
        by_quasi(lognormal, UNIT, 2**10),
        ROOT_E,
        60,
    ),
    Advice(
        "heavy-tail",
        "`quasi`: x^−0.7",
        NO_INTERVAL,
        by_quasi(lambda x: x**-0.7, UNIT, 2**9),
        1 / 0.3,
        30,
        can_cover=False,
    ),
    Advice(
        "skewed", "`quasi`: x²⁰, n = 256", AGAIN, by_quasi(lambda x: x**20, UNIT, 2**8), 1 / 21, 100
    ),
    Advice(
        "few-events",
        "`expectation`: about 5 hits, quasi",
        AGAIN,
        by_expectation(corner, [stats.uniform()] * 2, 2**12),
        CORNER,
        80,
    ),
    Advice(
        "discontinuity",
        "`quasi`: a step",
        "independent points",
        by_quasi(step_at(0.3005), UNIT, 2**12),
        0.8005,
    ),
    Advice(
        "discontinuity",
        "`expectation`: a step, quasi",
        "independent points",
        by_expectation(step_at(0.3005), stats.uniform(), 2**12),
        0.8005,
        400,
    ),
    Advice(
        "no-variation",
        "`quasi`: a step that no point crosses",
        "independent points",
        by_quasi(lambda x: x < 0.5001, UNIT, 2**10),
        0.5001,
    ),
    Advice(
        "not-power-of-two",
        "`quasi`: n = 1,000",
        "Use n =",
        by_quasi(lambda *x: np.exp(sum(x)), UNIT * 3, 1_000),
        (math.e - 1) ** 3,
        400,
    ),
    Advice(
        "not-power-of-two", "`sobol`: n = 100", "use 64", own_replicates, (math.e - 1) ** 2, 200
    ),
    Advice(
        UNBOUNDED,
        "`stratified`: exp(Φ⁻¹(u)), 100 strata of 100",
        "neyman",
        by_strata(lognormal, UNIT, 10**4, strata=100),
        ROOT_E,
        400,
    ),
    Advice(
        "influential-values",
        "`stratified`: x^−0.4, 20 strata of 50",
        "neyman",
        by_strata(lambda x: x**-0.4, UNIT, 1_000, strata=20),
        1 / 0.6,
        600,
    ),
    Advice(
        "influential-values",
        "`stratified`: 1/r at a corner",
        NO_INTERVAL,
        by_strata(pole, UNIT * 2, 1_024, strata=8),
        POLE,
        400,
        can_cover=False,
    ),
    Advice(
        "influential-values",
        "`stratified`: about 6 hits",
        TEN,
        by_strata(corner, UNIT * 2, 5_000, strata=4),
        CORNER,
        400,
    ),
    Advice(
        "discontinuity",
        "`stratified`: a step, 50 strata of 4",
        TEN,
        by_strata(step_at(0.701), UNIT, 200, strata=50),
        1.201,
        400,
    ),
    Advice(
        "no-variation",
        "`stratified`: a step near a cut",
        "ten times larger",
        by_strata(lambda x: x < 0.503, UNIT, 100, strata=10),
        0.503,
    ),
]
