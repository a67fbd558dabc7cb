"""The advice on Markov chains. Autoregressions stand in for slow samplers where they can."""

import re
from functools import partial

import numpy as np
from scipy import special

from mclab import chains, intervals
from tests.notes.advice.following import Advice, note_of, number_in
from tests.notes.beyond import funnel, normal, two_modes
from tests.notes.chains import walkers
from tests.support import ar

LONGER = "ten times as long"
NONE_CAN = "no interval"


def longer_while_told(run, n):
    """Run ten times as long until the notes go, or until one stays that says what that means."""

    def steps(rng):
        size, last = n, None
        while True:
            yield (found := run(rng, size))
            note = next((each for each in found.notes if LONGER in each), None)
            if note is None or (note.code == last and "If this note stays" in note):
                return
            size, last = 10 * size, note.code

    return steps


def of_series(rho, f=np.asarray, count=4):
    return lambda rng, n: chains.estimate(f(ar(rng, (count, n), rho)))


def first(log_density, start, rng, n, **options):
    return chains.metropolis(log_density, start, n, rng=rng, **options).estimate(
        lambda x: x[..., 0]
    )


def longer_then_batch_means(rng):
    def drifting(n):
        return rng.normal(size=(4, n)) + 0.12 * ar(rng, (4, n), 0.995)

    yield (found := chains.estimate(drifting(2_000)))
    if note_of(found, "long-range-correlation"):
        yield intervals.batch_means(drifting(20_000).mean(axis=0))


def pareto(z):
    return special.ndtr(z) ** (-1 / 1.5)


def say_the_layout(draw, layout):
    def steps(rng):
        yield (found := chains.estimate(x := draw(rng)))
        if note := note_of(found, "correlated-chains", "unclear-layout"):
            if lag := re.search(r"reshape\(-1, (\d+)\)", note):
                x = x.reshape(-1, int(lag[1]))
            yield chains.estimate(x, layout=layout)

    return steps


def own_seeds(rng):
    yield (found := chains.estimate(np.tile(ar(rng, 1_000, 0.5), (4, 1))))
    if found.notes:
        yield chains.estimate(ar(rng, (4, 1_000), 0.5))


def restart(rng):
    x = ar(rng, (4, 1_000), 0.5)
    x[2] = 3
    yield (found := chains.estimate(x))
    if note := note_of(found, "stuck-chain"):
        x[int(number_in(note, "Chain"))] = ar(rng, 1_000, 0.5) + x[0, -1] * 0.5 ** np.arange(1_000)
        yield chains.estimate(x)


def leave_out_the_step(rng):
    yield (found := first(normal, [1], rng, 100, step=1e6, warm_up=0, chains=32))
    if note_of(found, "stuck-chain"):
        yield first(normal, [1], rng, 100, warm_up=100, chains=32)


def start_in_the_other_mode(gap, d, n):
    run = partial(first, two_modes(gap), chains=32, warm_up=100)

    def steps(rng):
        start = [gap / 2] * d
        yield (found := run(start, rng, n))
        if note := note_of(found, "unvisited-mode"):
            starts = 16 * [start, [float(x) for x in re.search(r"\((.*?)\)", note)[1].split(",")]]
            if "step=" in note:
                yield run(starts, rng, 10 * n, step=number_in(note, "step="))
            else:
                yield run(starts, rng, n)

    return steps


def once(run):
    return lambda rng: iter([run(rng)])


def on_whole_numbers(x):
    return np.where(x[:, 0] % 1 == 0, normal(x), -np.inf)


def estimate_case(code, problem, says, steps, truth=0, repeats=400, **options):
    return Advice(code, f"`chains.estimate`: {problem}", says, steps, truth, repeats, **options)


def metropolis_case(code, problem, says, steps, repeats=200, **options):
    return Advice(code, f"`metropolis`: {problem}", says, steps, 0, repeats, **options)


ADVICE = [
    estimate_case(
        "chains-disagree", "4 × 300 of AR(0.9)", LONGER, longer_while_told(of_series(0.9), 300)
    ),
    estimate_case(
        "chains-disagree",
        "one chain of four in another mode",
        NONE_CAN,
        longer_while_told(of_series(0.5, lambda x: x + np.c_[[-5, 5, 5, 5]]), 100),
        can_cover=False,
    ),
    metropolis_case(
        "chains-disagree",
        "a funnel in 5 dimensions",
        NONE_CAN,
        once(partial(first, funnel, [0] * 5, n=2_000)),
        40,
        can_cover=False,
    ),
    estimate_case(
        "small-effective-size",
        "4 × 80 of AR(0.1)",
        LONGER,
        longer_while_told(of_series(0.1), 80),
        repeats=1_000,
    ),
    estimate_case(
        "skewed",
        "a chance of 1 in 20",
        LONGER,
        longer_while_told(of_series(0.5, lambda x: x > special.ndtri(0.95)), 300),
        0.05,
    ),
    estimate_case(
        "heavy-tail",
        "lognormal values",
        LONGER,
        longer_while_told(of_series(0.5, np.exp), 700),
        np.exp(0.5),
    ),
    estimate_case(
        "heavy-tail",
        "Pareto 1.5",
        NONE_CAN,
        longer_while_told(of_series(0.5, pareto), 500),
        3,
        200,
        can_cover=False,
    ),
    estimate_case(
        "long-range-correlation",
        "a weak, slow drift",
        "intervals.batch_means",
        longer_then_batch_means,
    ),
    estimate_case(
        "no-variation",
        "a chance of 1 in 200, not yet seen",
        LONGER,
        longer_while_told(of_series(0.3, lambda x: x > special.ndtri(0.995)), 15),
        0.005,
        200,
    ),
    estimate_case(
        "stuck-chain",
        "a chance of 1 in 100, not seen by every chain",
        LONGER,
        longer_while_told(of_series(0.3, lambda x: x > special.ndtri(0.99)), 70),
        0.01,
    ),
    estimate_case("stuck-chain", "one chain of four is stuck", "start it again", restart),
    estimate_case(
        "stuck-chain",
        "all chains are stuck",
        NONE_CAN,
        once(lambda rng: chains.estimate(rng.normal(1, size=(4, 1)) * np.ones(100))),
        can_cover=False,
    ),
    metropolis_case("stuck-chain", "a step far too large", "leave it out", leave_out_the_step),
    metropolis_case(
        "stuck-chain",
        "a density on the whole numbers",
        NONE_CAN,
        once(partial(first, on_whole_numbers, [1], n=10, chains=32, warm_up=100)),
        40,
        can_cover=False,
    ),
    estimate_case("correlated-chains", "one seed for all", "its own seed", own_seeds),
    estimate_case(
        "correlated-chains",
        "a column for each chain",
        'layout="columns"',
        say_the_layout(lambda rng: ar(rng, (12, 1_000), 0.7).T, "columns"),
    ),
    estimate_case(
        "correlated-chains",
        "walkers that follow each other",
        'layout="walkers"',
        say_the_layout(lambda rng: walkers(rng, 1_000, 12), "walkers"),
    ),
    estimate_case(
        "unclear-layout",
        "thinned columns in different modes",
        'layout="columns"',
        say_the_layout(lambda rng: rng.normal(np.arange(12) < 6, 3, size=(300, 12)), "columns"),
        0.5,
    ),
    estimate_case(
        "unclear-layout",
        "walkers, flattened",
        "Reshape them",
        say_the_layout(lambda rng: ar(rng, (8, 1_000), 0.7).T.ravel(), "walkers"),
    ),
    metropolis_case(
        "unvisited-mode",
        "two modes, 30 apart, one start",
        "give step=",
        start_in_the_other_mode(30, 1, 200),
        100,
    ),
    metropolis_case(
        "unvisited-mode",
        "two modes in 3 dimensions",
        NONE_CAN,
        start_in_the_other_mode(12, 3, 100),
        60,
        can_cover=False,
    ),
]
