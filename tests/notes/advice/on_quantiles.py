"""The advice on a quantile, and on the mean beyond one, of independent values."""

import math

import numpy as np
from scipy import stats

from mclab import intervals as iv
from tests.notes.advice.following import (
    Advice,
    note_of,
    number_in,
    printed_interval,
    then_printed_interval,
)
from tests.notes.advice.told import told

EXACT, WIDER = 'method="exact"', "use this interval"
EXPONENTIAL = np.random.Generator.standard_exponential


def quantile(draw, n, q, method):
    def steps(rng):
        x, used = draw(rng, n), method
        while True:
            yield (found := iv.quantile(x, q, method=used))
            note = note_of(found, "infinite-end", "normal-approximation", "few-distinct-values")
            if not note:
                return
            if EXACT in note:
                used = "exact"
            else:
                x = draw(rng, int(number_in(note, "n ≥")))

    return steps


def shortfall(draw, n, q):
    def steps(rng):
        x, share = draw(rng, n), q
        while True:
            found = iv.expected_shortfall(x, share)
            if note := note_of(found, "wrong-tail"):
                x, share = -x, number_in(note, "(-x,")
            elif note_of(found, "ties"):
                x = draw(rng, 10 * x.size)
            elif (note := note_of(found, "few-tail-values")) and not printed_interval(note):
                x = draw(rng, int(number_in(note, "n ≥")))
            else:
                yield from then_printed_interval(found)
                return
            yield found

    return steps


def lognormal(rng, n):
    return rng.lognormal(size=n)


def rare_loss(rng, n):
    return rng.exponential(size=n) * (rng.random(n) < 0.002)


def pareto(rng, n):
    return 1 + rng.pareto(1.5, n)


Z90 = stats.norm.ppf(0.9)
LOGNORMAL_90 = 10 * math.exp(0.5) * stats.norm.sf(Z90 - 1)

ADVICE = [
    Advice(
        "infinite-end",
        "`quantile`: q = 0.99, n = 100",
        "it needs n",
        quantile(EXPONENTIAL, 100, 0.99, "exact"),
        math.log(100),
    ),
    Advice(
        "infinite-end",
        "`quantile`: normal ranks, q = 0.99, n = 370",
        EXACT,
        quantile(EXPONENTIAL, 370, 0.99, "normal"),
        math.log(100),
    ),
    Advice(
        "normal-approximation",
        "`quantile`: normal ranks, n = 21",
        EXACT,
        quantile(EXPONENTIAL, 21, 0.5, "normal"),
        math.log(2),
    ),
    Advice(
        "few-distinct-values",
        "`quantile`: density, q = 0.95, n = 100",
        EXACT,
        quantile(EXPONENTIAL, 100, 0.95, "density"),
        math.log(20),
    ),
    Advice(
        "few-tail-values",
        "`expected_shortfall`: lognormal, 20 in the tail",
        WIDER,
        shortfall(lognormal, 200, 0.9),
        LOGNORMAL_90,
        2_000,
    ),
    Advice(
        "few-tail-values",
        "`expected_shortfall`: lognormal, 3 in the tail",
        "It needs about",
        shortfall(lognormal, 30, 0.9),
        LOGNORMAL_90,
        2_000,
    ),
    Advice(
        "few-tail-values",
        "`expected_shortfall`: Pareto 1.5, 20 in the tail",
        "no interval is sure",
        told(shortfall(pareto, 200, 0.9)),
        3 * 10 ** (2 / 3),
        can_cover=False,
    ),
    Advice(
        "skewed",
        "`expected_shortfall`: lognormal, 120 in the tail",
        WIDER,
        shortfall(lognormal, 1_200, 0.9),
        LOGNORMAL_90,
        2_000,
    ),
    Advice(
        "ties",
        "`expected_shortfall`: a loss of 1 in 500, n = 200",
        "ten times as many",
        shortfall(rare_loss, 200, 0.9),
        0.02,
        600,
    ),
    Advice(
        "wrong-tail",
        "`expected_shortfall`: returns, q = 0.1",
        "call expected_shortfall",
        shortfall(np.random.Generator.standard_normal, 2_000, 0.1),
        10 * stats.norm.pdf(Z90),
    ),
]
