"""The advice on a mean and a quantile under importance weights."""

import math

import numpy as np
from scipy import special

from mclab.models import Portfolio
from tests.notes.advice.following import Advice, note_of
from tests.notes.weights import (
    MEAN,
    SQUARE,
    at,
    chain,
    chance_above,
    normal,
    normal_for_cauchy,
    quantile,
    student,
)

CENTRED = "centred on the draws that count most"


def follow_notes(method, proposal, n, *, has_constants=True, is_one_run=False, **first_options):
    def steps(rng):
        draw, size, options = proposal, n, dict(first_options)
        z, log_weights = draw(rng, size)
        while True:
            found = method(z, log_weights + (0 if has_constants else 1), **options)
            yield found
            said = " ".join(found.notes)
            if "correlated=True" in said and is_one_run:
                options["correlated"] = True
            elif "give normalise=True" in said:
                options["normalise"] = True
            elif "give normalise=False" in said and has_constants:
                options["normalise"] = False
            elif "ten times" in said:
                if note_of(found, "infinite-end"):
                    draw = student(z.mean(), 3 * z.std())
                elif CENTRED in said:
                    draw = student(np.average(z, weights=np.exp(log_weights - log_weights.max())))
                size *= 10
                z, log_weights = draw(rng, size)
            else:
                return

    return steps


def case(code, label, says, wanted, *setting, repeats=1_000, **options):
    method, truth = wanted
    return Advice(code, label, says, follow_notes(method, *setting, **options), truth, repeats)


def value_at_risk(rng):
    one_asset = Portfolio([100], volatilities=0.1, loadings=0.6)
    for n in (30, 300, 3_000):
        found = one_asset.value_at_risk(0.001, n, method="importance", rng=rng)
        yield found
        if "ten times" not in " ".join(found.notes):
            return


def cauchy_quartile(rng):
    z, log_weights = normal_for_cauchy(rng, 2_000)
    found = quantile(0.75)(z, log_weights)
    yield found
    if CENTRED in " ".join(found.notes):
        t = rng.standard_t(0.8, 20_000)
        yield quantile(0.75)(t, 0.9 * np.log1p(t * t / 0.8) - np.log1p(t * t))


ADVICE = [
    Advice(
        "dominant-weights",
        "`weighted_quantile`: Cauchy's, from a normal law",
        "rise steeply",
        cauchy_quartile,
        1,
    ),
    Advice(
        "skewed",
        "`value_at_risk`: by importance, n = 30",
        "ten times",
        value_at_risk,
        -100 * math.expm1(0.1 * special.ndtri(0.001)),
    ),
    case(
        "small-effective-size",
        "`weighted_mean`: a proposal 3 deviations off",
        CENTRED,
        MEAN,
        normal(3, 1),
        300,
    ),
    case(
        "small-effective-size",
        "`weighted_quantile`: a far tail, normalised",
        "normalise=False",
        at(1 - 1e-5),
        normal(4, 1),
        2_000,
    ),
    case(
        "dominant-weights",
        "`weighted_mean`: z², from too narrow a proposal",
        CENTRED,
        SQUARE,
        normal(0, 0.5),
        500,
    ),
    case(
        "dominant-weights",
        "`weighted_mean`: a tail, normalised",
        "normalise=False",
        chance_above(2),
        normal(1.6, 1),
        2_000,
    ),
    case(
        "heavy-tail",
        "`weighted_mean`: z², from a narrow proposal",
        CENTRED,
        SQUARE,
        normal(0, 0.75),
        500,
    ),
    case("skewed", "`weighted_quantile`: q = 0.95, n = 200", CENTRED, at(0.95), normal(0, 1), 200),
    case(
        "skewed",
        "`weighted_mean`: z², an upper bound",
        CENTRED,
        SQUARE,
        normal(0, 1),
        400,
        side="upper",
    ),
    case(
        "no-variation",
        "`weighted_mean`: an event that no draw hits",
        "ten times",
        chance_above(3),
        normal(0, 1),
        200,
    ),
    case(
        "infinite-end",
        "`weighted_quantile`: q = 0.999, n = 300",
        "wider proposal",
        at(0.999),
        normal(0, 1),
        300,
    ),
    case(
        "infinite-end",
        "`weighted_quantile`: a proposal beyond the quantile",
        "wider proposal",
        at(0.9),
        normal(5, 1),
        300,
        normalise=False,
    ),
    case(
        "unnormalised-weights",
        "`weighted_mean`: a missing constant",
        "normalise=True",
        SQUARE,
        normal(0, 2),
        1_000,
        has_constants=False,
        normalise=False,
    ),
    case(
        "correlated",
        "`weighted_mean`: AR(0.8), n = 5,000",
        "correlated=True",
        MEAN,
        chain(0.8),
        5_000,
        is_one_run=True,
    ),
    case(
        "correlated",
        "`weighted_quantile`: AR(0.8), q = 0.9",
        "correlated=True",
        at(0.9),
        chain(0.8),
        5_000,
        is_one_run=True,
    ),
    case(
        "short-run",
        "`weighted_mean`: AR(0.98), n = 500",
        "ten times as long",
        MEAN,
        chain(0.98),
        500,
        is_one_run=True,
    ),
]
