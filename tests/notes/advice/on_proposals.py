"""The advice on a proposal, in importance sampling and in rejection sampling."""

import math
from dataclasses import replace

import numpy as np
from scipy import stats

import mclab
from mclab import integration as ig
from mclab import intervals as iv
from mclab.models import PowerLaw
from mclab.variates import rejection
from tests.notes.advice.following import Advice, note_of, number_in, then_printed_interval
from tests.notes.advice.told import told
from tests.notes.problems import SHIFTED, UNIT, N, two_peaks

CODES = "dominant-weights", "unvisited-region"


def defended(f, proposal, defensive=0.0):
    def steps(rng):
        found = ig.importance(f, UNIT, 1_000, proposal=[proposal], defensive=defensive, rng=rng)
        if note_of(found, *CODES):
            yield found
            found = ig.importance(f, UNIT, 1_000, proposal=[proposal], defensive=0.5, rng=rng)
        yield from then_printed_interval(found)

    return steps


THIN, STUDENT, SHIFTED_BY_4 = stats.norm(0, 0.6), stats.t(3, 0, 0.6), stats.norm(4)


def heavier_tails(rng):
    found = ig.expectation(np.square, N, 500, proposal=THIN, rng=rng)
    if note_of(found, *CODES):
        yield found
        found = ig.expectation(np.square, N, 500, proposal=STUDENT, rng=rng)
    yield from then_printed_interval(found)


def widened(rng):
    def run(proposal):
        return ig.expectation(lambda z: abs(z) > 4, N, 2_000, proposal=proposal, rng=rng)

    found = run(SHIFTED_BY_4)
    if note := note_of(found, "unvisited-region"):
        yield found
        found = run(stats.norm(4, abs(number_in(note, "near (") - 4) / 2))
    yield from then_printed_interval(found)


EDGE, MIRRORED = 4 * 10**0.5, [stats.norm(-4 / 10**0.5)] * 10


def separately(rng):
    def run(f, proposal):
        return ig.expectation(f, [N] * 10, 1_000, proposal=proposal, rng=rng)

    yield (found := run(lambda *z: abs(sum(z)) > EDGE, SHIFTED))
    if note_of(found, "unvisited-region"):
        parts = run(lambda *z: sum(z) > EDGE, SHIFTED), run(lambda *z: sum(z) < -EDGE, MIRRORED)
        total = sum(part.value for part in parts)
        radius = math.hypot(*(part.interval.half_width for part in parts))
        yield mclab.Interval(total, total - radius, total + radius)


CUT, WHOLE = stats.uniform(0, 2), stats.uniform(0, np.pi)


def whole_support(rng):
    for proposal in (CUT, WHOLE):
        sample = rejection(np.sin, proposal, np.pi, 100, rng=rng)
        yield replace(iv.mean(sample.values), notes=sample.notes)
        if not sample.notes:
            return


ADVICE = [
    Advice(
        "dominant-weights",
        "`importance`: eˣ, from 4x³",
        "defensive=0.5",
        defended(np.exp, PowerLaw(3)),
        math.e - 1,
        600,
    ),
    Advice(
        "dominant-weights",
        "`importance`: the same, with defensive=0.001",
        "Raise defensive",
        defended(np.exp, PowerLaw(3), 0.001),
        math.e - 1,
        600,
    ),
    Advice(
        "dominant-weights",
        "`importance`: x^−0.7, from 2x",
        "no interval is sure",
        told(defended(lambda x: x**-0.7, PowerLaw(1))),
        1 / 0.3,
        200,
        can_cover=False,
    ),
    Advice(
        "dominant-weights",
        "`expectation`: z², from a narrow law",
        r"stats\.t\(3",
        heavier_tails,
        1,
        400,
    ),
    Advice(
        "unvisited-region",
        "`importance`: two peaks, one visited",
        "defensive=0.5",
        defended(two_peaks, stats.norm(0.2, 0.05)),
        1.2,
        400,
    ),
    Advice(
        "unvisited-region",
        "`expectation`: two tails, one visited",
        "two standard deviations",
        widened,
        2 * N.sf(4),
        400,
    ),
    Advice(
        "unvisited-region",
        "`expectation`: two tails of a sum of 10",
        "separately",
        separately,
        2 * N.sf(4),
        100,
    ),
    Advice(
        "truncated-density",
        "`rejection`: sin x, cut at 2",
        "includes all of f's",
        whole_support,
        np.pi / 2,
        600,
    ),
]
