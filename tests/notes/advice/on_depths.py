"""The advice of `multilevel`."""

import re

import numpy as np

import mclab
from tests.notes import beyond
from tests.notes.advice.following import Advice, note_of

CALL = beyond.euler(lambda price: np.maximum(price - 100, 0))
PRICE = beyond.call(100, 1)[1]
DEPENDENT = ("correlated", "long-range-correlation", "repeated-draws", "correlated-halves")


def following(draw, mended=None, *, prefer="", **options):
    """A user who gives the options that the notes print, and changes to `mended` when told to.

    Of two options they take the first, unless they `prefer` the other.
    """

    def steps(rng):
        model, given, larger_pilots = draw, options, 0
        while True:
            yield (found := mclab.multilevel(model, rng=rng, **given))
            printed = dict(re.findall(r"(\w+)=([\d_.e+-]*\d)", " ".join(found.notes)))
            is_faulty = note_of(found, "bias-not-shrinking", "uncoupled-depths", *DEPENDENT)
            if is_faulty and mended not in (None, model):
                model = mended
                continue
            if not printed:
                return
            name = prefer if prefer in printed else next(iter(printed))
            if name == "pilot" and note_of(found, "heavy-tail"):
                larger_pilots += 1
            if larger_pilots > 2:
                return
            given = given | {name: (float if name == "abs_tol" else int)(printed[name])}

    return steps


def fine_only(rng, size, depth):
    h = 2.0**-depth
    moves = beyond.RATE * h + beyond.VOLATILITY * h**0.5 * rng.standard_normal((2**depth, size))
    return np.maximum(100 * np.prod(1 + moves, axis=0) - 100, 0)


def uncoupled(rng, size, depth):
    fine = fine_only(rng, size, depth)
    return fine - fine_only(rng, size, depth - 1) if depth else fine


def shrinking(ratio):
    """Its depths' means add up to 1/(1 − ratio)."""
    return lambda rng, size, depth: rng.normal(ratio**depth, 0.5**depth, size)


def halving(values):
    """Its depths' means add up to twice the mean of `values(rng, size)`."""
    return lambda rng, size, depth: values(rng, size) / 2**depth


def rare(chance):
    return halving(lambda rng, size: rng.random(size) < chance)


def each_repeated(faulty):
    def draw(rng, size, depth):
        values = CALL(rng, size, depth)
        return np.repeat(values, 20)[:size] if depth == faulty else values

    return draw


def shared_in_a_call(rng, size, depth):
    return CALL(rng, size, depth) + rng.normal(0, 2 / 4**depth)


def reseeded(rng, size, depth):
    return CALL(np.random.default_rng(depth), size, depth)


def partly_reseeded(rng, size, depth):
    return (reseeded(rng, size, depth) + CALL(rng, size, depth)) / 2


def mirrored(rng, size, depth):
    z = rng.standard_normal((size + 1) // 2)
    return np.concatenate([z, -z])[:size] ** 2 / 2**depth


def mean_of_mirrored(rng, size, depth):
    z = rng.standard_normal(size)
    return (z**2 + (-z) ** 2) / 2 / 2**depth


def case(code, problem, says, steps, truth, repeats=200, can_cover=True):
    return Advice(code, f"`multilevel`: {problem}", says, steps, truth, repeats, can_cover)


def mending(code, problem, says, draw, tolerance=0.4, **options):
    return case(code, problem, says, following(draw, CALL, abs_tol=tolerance, **options), PRICE)


ADVICE = [
    case(
        "budget-exhausted",
        "a call, with a larger `max_cost`",
        "Give max_cost=",
        following(CALL, abs_tol=0.2, max_cost=20_000),
        PRICE,
    ),
    case(
        "budget-exhausted",
        "a call, with less precision for its cost",
        "abs_tol=",
        following(CALL, prefer="abs_tol", abs_tol=0.01, max_cost=100_000),
        PRICE,
    ),
    case(
        "budget-exhausted",
        "a path's maximum, with a larger `max_depth`",
        "Give max_depth=",
        following(beyond.highest, abs_tol=0.2, max_depth=4),
        (2 / np.pi) ** 0.5,
    ),
    case(
        "budget-exhausted",
        "a path's maximum, with less precision for its depth",
        "abs_tol=",
        following(beyond.highest, prefer="abs_tol", abs_tol=0.2, max_depth=4),
        (2 / np.pi) ** 0.5,
    ),
    case(
        "no-variation",
        "an event of 1 in 10,000",
        "give pilot=",
        following(rare(1e-4), abs_tol=1e-3),
        2e-4,
        200,
    ),
    case(
        "heavy-tail",
        "lognormal, σ = 1.3, pilot of 100",
        "Give pilot=",
        following(halving(lambda rng, size: rng.lognormal(0, 1.3, size)), abs_tol=3, pilot=100),
        2 * np.exp(1.3**2 / 2),
    ),
    case(
        "heavy-tail",
        "Pareto 1.5",
        "no interval is sure",
        following(halving(lambda rng, size: rng.pareto(1.5, size)), abs_tol=3, pilot=100),
        4,
        200,
        can_cover=False,
    ),
    mending("bias-not-shrinking", "coarse not subtracted", "fine minus coarse", fine_only, 2),
    case(
        "bias-not-shrinking",
        "means that shrink by 3 % a depth",
        "too slowly for any interval",
        following(shrinking(0.97), abs_tol=0.5),
        1 / 0.03,
        200,
        can_cover=False,
    ),
    mending(
        "uncoupled-depths",
        "new numbers for coarse",
        "same random numbers",
        uncoupled,
        2,
        max_cost=10**6,
    ),
    mending("correlated", "repeats at depth 0", "^Successive.*of its own", each_repeated(0)),
    mending("correlated", "repeats at depth 2", "^At depth 2.*of its own", each_repeated(2)),
    mending("long-range-correlation", "one shift a call", "of its own", shared_in_a_call),
    mending("repeated-draws", "a reseeded draw", "ignores its rng", reseeded),
    mending("repeated-draws", "a partly reseeded draw", "partly repeats", partly_reseeded),
    case(
        "correlated-halves",
        "mirrored draws of an even f",
        "each pair's mean",
        following(mirrored, mean_of_mirrored, abs_tol=0.1),
        2,
    ),
]
