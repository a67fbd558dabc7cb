"""The advice on values that are not independent, and on long runs."""

import re

import numpy as np

import mclab
from mclab import intervals as iv
from tests.notes.advice.following import Advice, note_of, number_in, then_printed_interval
from tests.notes.beyond import BUSY
from tests.notes.problems import QUEUE, gauss, reseeded, slow, waits
from tests.notes.queues import exponential_waits, lognormal_queue, wait_quantile
from tests.support import ar

DEPENDENT = ("correlated", "long-range-correlation")


def by_batches(rng, draw, n, x):
    """Follow the notes of `batch_means`, from the run `x` of `draw(rng, n)`."""
    method = "t"
    while True:
        yield (found := iv.batch_means(x, method=method))
        if note_of(found, "short-run", "no-variation"):
            n *= 10
            x = draw(rng, n)
        elif note_of(found, "skewed"):
            method = "hall"
        else:
            return


def mean_of_run(draw, n):
    def steps(rng):
        yield (found := iv.mean(x := draw(rng, n)))
        if "also make the run ten times as long" in str(found):
            yield from by_batches(rng, draw, 10 * n, draw(rng, 10 * n))
        elif note_of(found, *DEPENDENT):
            yield from by_batches(rng, draw, n, x)

    return steps


def batch_means(draw, n):
    return lambda rng: by_batches(rng, draw, n, draw(rng, n))


def as_a_mean(interval, terms, draw, n):
    """For a statistic whose note gives the `terms` to pass to `batch_means`."""

    def steps(rng):
        yield (found := interval(x := draw(rng, n)))
        if note_of(found, *DEPENDENT):
            yield from by_batches(rng, lambda rng, n: terms(draw(rng, n)), n, terms(x))

    return steps


def ratio_terms(pairs):
    x, y = pairs
    r = x.mean() / y.mean()
    return r + (x - r * y) / y.mean()


def shortfall_terms(x):
    v = np.quantile(x, 0.9)
    return v + np.maximum(x - v, 0) / 0.1


def quantile_of_run(n, q, method):
    def steps(rng):
        size, x = n, exponential_waits(rng, n)
        yield (found := iv.quantile(x, q, method=method))
        if note_of(found, *DEPENDENT):
            yield (found := iv.quantile(x, q, method="sectioning"))
        while note_of(found, "few-tail-values", "short-run"):
            size *= 10
            yield (found := iv.quantile(exponential_waits(rng, size), q, method="sectioning"))

    return steps


def from_empty(queue, runs, customers):
    def steps(rng):
        length, warm_up = customers, 0
        while True:
            found = iv.long_run_mean(queue(rng, runs, length), warm_up=warm_up)
            if not (note := note_of(found, "initial-bias", "short-run")):
                yield from then_printed_interval(found)
                return
            yield found
            length *= 10
            warm_up = int(number_in(note, "give warm_up="))

    return steps


def days_of(queue):
    return lambda rng, runs, length: queue.waits(length, size=runs, rng=rng)


def mended(wrong, right):
    """For a note on a fault in the user's own code: `right` is `wrong` as the note mends it."""

    def steps(rng):
        yield (found := wrong(rng))
        if found.notes:
            yield from then_printed_interval(right(rng))

    return steps


def estimated(draw, n):
    return lambda rng: mclab.estimate(draw, n, rng=rng)


def shared_parameter(rng, size):
    return rng.normal(rng.normal(), 1, size)


def replicated_calls(rng):
    return iv.mean(mclab.replicate(lambda g: shared_parameter(g, 600).mean(), 100, rng=rng))


def mirrored(rng, size):
    return np.cos(np.outer([1, -1], rng.normal(size=size // 2)).ravel())


def ignoring_rng(seed):
    return lambda rng, size: gauss(np.random.default_rng(seed), size)


def opposed(paired):
    return lambda rng: iv.difference(u := rng.random(100), 1 - u, paired=paired)


def two_runs(batches):
    def run(rng):
        x, y = ar(rng, (2, 2_000), 0.9).reshape(2, batches, -1).mean(axis=2)
        return iv.difference(x, y, paired=False)

    return run


def median_by_bootstrap(draw):
    return lambda rng: iv.bootstrap(draw(rng), np.median, resamples=499, rng=rng)


def coverage_of_mean(sample):
    return lambda rng: mclab.coverage(sample(rng), iv.mean, 100, repeats=50, rng=rng)


def seed_from(rng):
    return int(rng.integers(2**32))


def same_sample(rng):
    seed = seed_from(rng)
    return lambda _: gauss(np.random.default_rng(seed), 40)


LOGNORMAL_WAITS, LOGNORMAL_WAIT = lognormal_queue(1, 0.5)
WIDER_WAITS, WIDER_WAIT = lognormal_queue(1.5, 0.7)
FROM_RNG = "all randomness from rng"
ADVICE = [
    Advice(
        "correlated",
        "`variance`: AR(0.9), n = 2,000",
        re.escape("batch_means((x - x.mean())**2)"),
        as_a_mean(iv.variance, lambda x: (x - x.mean()) ** 2, lambda r, n: ar(r, n, 0.9), 2_000),
        1,
    ),
    Advice(
        "correlated",
        "`expected_shortfall`: queue, q = 0.9, n = 20,000",
        re.escape("batch_means(v + np.maximum(x - v, 0) / 0.1)"),
        as_a_mean(
            lambda x: iv.expected_shortfall(x, 0.9), shortfall_terms, exponential_waits, 20_000
        ),
        wait_quantile(0.9) + 0.7 / 0.3,
        400,
    ),
    Advice(
        "correlated",
        "`mean`: queue, n = 10⁴",
        "batch_means",
        mean_of_run(waits, 10**4),
        QUEUE.mean_wait,
    ),
    Advice(
        "correlated",
        "`mean`: AR(0.5), n = 100",
        "batch_means",
        mean_of_run(lambda r, n: ar(r, n, 0.5), 100),
        0,
        2_000,
    ),
    Advice(
        "long-range-correlation",
        "`mean`: slow drift, n = 10⁴",
        "batch_means",
        mean_of_run(slow, 10**4),
        0,
        400,
    ),
    Advice(
        "correlated",
        "`quantile`: queue, q = 0.99, n = 5,000",
        "sectioning",
        quantile_of_run(5_000, 0.99, "exact"),
        wait_quantile(0.99),
        200,
    ),
    Advice(
        "few-tail-values",
        "sectioning: queue, q = 0.999, n = 2,000",
        "ten times",
        quantile_of_run(2_000, 0.999, "sectioning"),
        wait_quantile(0.999),
        200,
    ),
    Advice(
        "correlated",
        "`ratio`: two AR(0.9), n = 2,000",
        "batch_means",
        as_a_mean(lambda x: iv.ratio(*x), ratio_terms, lambda r, n: 3 + ar(r, (2, n), 0.9), 2_000),
        1,
    ),
    Advice(
        "correlated",
        "`difference`: two AR(0.9), n = 2,000",
        "10 batches",
        mended(two_runs(2_000), two_runs(10)),
        0,
    ),
    Advice(
        "correlated",
        "`bootstrap`: median, AR(0.5), n = 200",
        "separate runs",
        mended(
            median_by_bootstrap(lambda r: ar(r, 200, 0.5)),
            median_by_bootstrap(lambda r: ar(r, (200, 20), 0.5)[:, -1]),
        ),
        0,
        200,
    ),
    Advice(
        "short-run",
        "`batch_means`: AR(0.99), n = 500",
        "ten times",
        batch_means(lambda r, n: ar(r, n, 0.99), 500),
        0,
    ),
    Advice(
        "skewed",
        "`batch_means`: lognormal services, σ = 1, n = 20,000",
        'method="hall"',
        batch_means(LOGNORMAL_WAITS, 20_000),
        LOGNORMAL_WAIT,
    ),
    Advice(
        "skewed",
        "`batch_means`: lognormal services, σ = 1.5, n = 20,000",
        'method="hall"',
        batch_means(WIDER_WAITS, 20_000),
        WIDER_WAIT,
        400,
    ),
    Advice(
        "initial-bias",
        "`long_run_mean`: load 0.9, 50 × 200",
        "ten times",
        from_empty(days_of(BUSY), 50, 200),
        BUSY.mean_wait,
        400,
    ),
    Advice(
        "short-run",
        "`long_run_mean`: AR(0.99), 30 × 200",
        "ten times",
        from_empty(
            lambda r, *shape: ar(r, shape, 0.99) + 0.5 * 0.99 ** np.arange(shape[1]), 30, 200
        ),
        0,
        400,
    ),
    Advice(
        "long-range-correlation",
        "`estimate`: one parameter a call, n = 60,000",
        "mclab.replicate",
        mended(estimated(shared_parameter, 60_000), replicated_calls),
        0,
        200,
    ),
    Advice(
        "correlated-halves",
        "`estimate`: mirrored draws of an even f",
        "each pair's mean",
        mended(
            estimated(mirrored, 2_000),
            estimated(lambda r, n: mirrored(r, 2 * n).reshape(2, n).mean(axis=0), 1_000),
        ),
        np.exp(-0.5),
    ),
    Advice(
        "correlated-samples",
        "`difference`: opposed pairs",
        "paired=True",
        mended(opposed(False), opposed(True)),
        0,
    ),
    Advice(
        "repeated-draws",
        "`estimate`: reseeded, n = 70,000",
        "ignores its rng",
        mended(
            lambda r: estimated(ignoring_rng(seed_from(r)), 70_000)(r), estimated(gauss, 70_000)
        ),
        100,
        200,
    ),
    Advice(
        "repeated-draws",
        "`estimate`: partly reseeded, n = 70,000",
        "partly repeats",
        mended(
            lambda r: estimated(reseeded(seed_from(r)), 70_000)(r),
            estimated(lambda r, n: r.normal(size=n) + r.normal(size=n), 70_000),
        ),
        0,
        200,
    ),
    Advice(
        "repeated-draws",
        "`coverage`: the same sample each time",
        FROM_RNG,
        mended(coverage_of_mean(same_sample), coverage_of_mean(lambda _: lambda g: gauss(g, 40))),
        0.95,
        200,
    ),
]
