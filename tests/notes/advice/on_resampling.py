"""The advice on a bootstrap interval, of independent values."""

import math

import numpy as np

from mclab import intervals as iv
from tests.notes.advice.following import Advice, note_of, number_in, then_printed_interval
from tests.notes.advice.told import told
from tests.notes.problems import skewness

EXPONENTIAL, NORMAL = np.random.Generator.standard_exponential, np.random.Generator.standard_normal


def boot(x, statistic, rng, **options):
    return iv.bootstrap(x, statistic, rng=rng, **{"resamples": 399} | options)


def printed(draw, n, statistic):
    return lambda rng: then_printed_interval(boot(draw(rng, n), statistic, rng))


def quartile_distance(x, axis=-1):
    ordered, n = np.sort(x, axis), x.shape[-1]
    return ordered[..., 3 * n // 4] - ordered[..., n // 4]


def kurtosis(x, axis=-1):
    squares = np.square(x - x.mean(axis, keepdims=True))
    return np.square(squares).mean(axis) / np.square(squares.mean(axis))


def more_robust(rng):
    """Each statistic is divided by its true value."""
    x = rng.normal(size=100)
    yield (found := boot(x, lambda a, axis=-1: kurtosis(a, axis) / 3, rng))
    if note_of(found, "unseen-tail", "influential-values"):
        yield boot(x, lambda a, axis=-1: quartile_distance(a, axis) / 1.34898, rng)


def tied_median(rng):
    x = np.round(rng.normal(0.4, 1, 40))
    yield (found := boot(x, np.median, rng))
    if note_of(found, "ties"):
        yield iv.quantile(x, 0.5)


def mostly_zeros(rng):
    def run(n):
        return boot(rng.random(n) * (rng.random(n) < 0.1), np.mean, rng, method="t")

    found = run(20)
    if note_of(found, "percentile-fallback", "no-variation"):
        yield found
        found = run(200)
    yield from then_printed_interval(found)


def small_share(rng):
    found = boot(rng.random(8) < 0.3, np.mean, rng)
    if note_of(found, "ties", "few-values", "no-variation"):
        yield found
        found = boot(rng.random(80) < 0.3, np.mean, rng)
    yield from then_printed_interval(found)


def too_few_values(statistic, n):
    def steps(rng):
        x = rng.normal(size=n)
        yield (found := boot(x, statistic, rng))
        note = note_of(found, "normal-approximation")
        if statistic is np.median:
            yield iv.quantile(x, 0.5)
        elif 'method="t"' in note:
            yield from then_printed_interval(boot(x, statistic, rng, method="t"))
        else:
            x = rng.normal(size=int(number_in(note, "at least")))
            yield from then_printed_interval(boot(x, statistic, rng))

    return steps


def too_few_resamples(rng):
    x, resamples = rng.normal(size=100), 50
    while True:
        yield (found := boot(x, np.mean, rng, resamples=resamples))
        if not (note := note_of(found, "few-resamples")):
            return
        resamples = int(number_in(note, "resamples="))


def too_high_a_level(rng):
    x = rng.normal(size=100)
    yield (found := boot(x, np.mean, rng, level=0.99999))
    if note_of(found, "few-resamples"):
        yield boot(x, np.mean, rng, level=0.95)


ADVICE = [
    Advice(
        "skewed",
        "`bootstrap`: mean, lognormal, n = 50",
        "Hall's interval",
        printed(lambda r, n: r.lognormal(size=n), 50, np.mean),
        math.exp(0.5),
    ),
    Advice(
        "influential-values",
        "`bootstrap`: variance, exponential, n = 200",
        "use this interval",
        printed(EXPONENTIAL, 200, np.var),
        1,
    ),
    Advice(
        "influential-values",
        "`bootstrap`: skewness, exponential, n = 400",
        "no interval is sure",
        told(printed(EXPONENTIAL, 400, skewness)),
        2,
        200,
        can_cover=False,
    ),
    Advice(
        "unseen-tail", "`bootstrap`: kurtosis, normal, n = 100", "more robust", more_robust, 1, 600
    ),
    Advice(
        "ties",
        "`bootstrap`: median of rounded values, n = 40",
        "intervals.quantile",
        tied_median,
        0,
        400,
    ),
    Advice(
        "ties",
        "`bootstrap`: maximum, n = 50",
        "cannot be bootstrapped",
        told(printed(np.random.Generator.random, 50, np.max)),
        1,
        200,
        can_cover=False,
    ),
    Advice(
        "ties", "`bootstrap`: a share of 0.3, n = 8", "ten times as many", small_share, 0.3, 600
    ),
    Advice(
        "percentile-fallback",
        "`bootstrap`: bootstrap-t, mostly zeros, n = 20",
        "ten times as many",
        mostly_zeros,
        0.05,
    ),
    Advice(
        "normal-approximation",
        "`bootstrap`: mean, normal, n = 12",
        'method="t"',
        too_few_values(np.mean, 12),
        0,
    ),
    Advice(
        "normal-approximation",
        "`bootstrap`: deviation, normal, n = 15",
        "collect at least",
        too_few_values(np.std, 15),
        1,
        600,
    ),
    Advice(
        "normal-approximation",
        "`bootstrap`: median, normal, n = 15",
        "intervals.quantile",
        too_few_values(np.median, 15),
        0,
        400,
    ),
    Advice(
        "few-resamples",
        "`bootstrap`: mean, 50 resamples",
        "Give resamples=",
        too_few_resamples,
        0,
        600,
    ),
    Advice(
        "few-resamples", "`bootstrap`: mean, at 99.999 %", "a lower level", too_high_a_level, 0, 600
    ),
]
