"""Answers as students write them: slips that must not pass, and right ones in unusual forms."""

import functools
import math

import numpy as np
import pytest
from scipy import stats

from mclab import homework

pytestmark = pytest.mark.slow

BEST_M = math.sqrt(2 * math.e / math.pi)


def ratio(y):
    return math.sqrt(2 / math.pi) * np.exp(y - y * y / 2)


def rejection_one_by_one(m):
    def half_normal(rng, size):
        kept = []
        while len(kept) < size:
            y = -math.log(rng.random())
            kept += [y] * int(rng.random() * m <= ratio(y))
        return kept

    return half_normal


def rejection_in_batches(m, draw=lambda rng, n: (rng.random(n), rng.random(n))):
    def half_normal(rng, size):
        kept = np.empty(0)
        while len(kept) < size:
            u, v = draw(rng, 3 * size)
            y = -np.log(1 - u)
            kept = np.append(kept, y[v < ratio(y) / m])
        return kept[:size]

    return half_normal


def rejection_by_slot(rng, size):
    x, todo = np.empty(size), np.arange(size)
    while todo.size:
        v, x[todo] = rng.random(todo.size), stats.expon.ppf(rng.random(todo.size))
        todo = todo[-np.log(v) < (x[todo] - 1) ** 2 / 2]
    return x


def box_muller(rng, size):
    return abs(np.sqrt(-2 * np.log(rng.random(size))) * np.cos(2 * np.pi * rng.random(size)))


def control(h, mean, pilot=None, after=False):
    def controlled(rng, size):
        u, v = rng.random(size), rng.random(pilot) if pilot else None
        u, v = (rng.random(size), v) if pilot and not after else (u, u if v is None else v)
        beta = np.polyfit(h(v), 1 / (1 + v), 1)[0]
        return 1 / (1 + u) - beta * (h(u) - mean)

    return controlled


def stored_in_floats(a, c, m, seed, n):
    states = np.zeros(n)
    for i in range(n):
        states[i] = seed = (a * seed + c) % m
    return states


def first_stop(quantile=lambda n: stats.t.ppf(0.975, n - 1), ddof=1):
    return lambda x, r, pilot: next(
        n for n in range(pilot, 301) if quantile(n) * np.std(x[:n], ddof=ddof) / n**0.5 <= r
    )


def clt(spread, quantile=lambda q, n: stats.norm.ppf(q)):
    def interval(x, level):
        radius = quantile((1 + level) / 2, len(x)) * spread(x)
        return x.mean() - radius, x.mean() + radius

    return interval


def known(value, spread):
    return lambda rng, size, *case: value(*case) * (1 + spread * (rng.random(size) - 0.5))


def grouped_weights(rng, size, alpha):
    flat = int((rng.random(size) < alpha).sum())
    x = np.append(rng.random(flat), rng.random(size - flat) ** 0.2)
    return np.exp(3 * x) / (alpha + (1 - alpha) * 5 * x**4)


def waits_of_one_element(rng, size, service, k):
    for _ in range(size):
        wait = 0
        for _ in range(k - 1):
            wait = max(wait + rng.exponential(service, 1) - rng.exponential(), 0)
        yield wait


@functools.cache
def remembered_rabbits(months, delay):
    if months < delay:
        return 1
    return remembered_rabbits(months - 1, delay) + remembered_rabbits(months - delay, delay)


def solution(slug):
    return homework.solution(slug).answer


def sine_integral(a, b):
    return math.sin(a + 1) + math.sin(b) - math.sin(a + b) - math.sin(1)


def uniforms(rng, size):
    return stats.uniform.rvs(size=size, random_state=rng)


RIGHT = [
    ("exponential-inversion", lambda rng, size, rate: -np.log(uniforms(rng, size)) / rate),
    ("exponential-inversion", lambda rng, size, rate: -np.log(rng.random((size, 1))) / rate),
    ("smoother-pi", lambda rng, size: (4 * (1 - rng.random(1) ** 2) ** 0.5 for _ in range(size))),
    ("smoother-pi", lambda rng, size: 4 * np.sqrt(1 - stats.uniform().rvs(size, rng) ** 2)),
    ("largest-uniform", lambda rng, size, k: map(max, rng.random((size, k)))),
    ("loaded-die", lambda rng, size, p: np.digitize(1 - uniforms(rng, size), np.cumsum(p)) + 1),
    ("lindley-wait", waits_of_one_element),
    ("slow-rabbits", remembered_rabbits),
    ("lcg-stream", lambda *given: iter(solution("lcg-stream")(*given))),
    ("lcg-stream", lambda *given: np.array(solution("lcg-stream")(*given), dtype=np.uint64)),
    ("gamma-moments", lambda x: np.reshape(solution("gamma-moments")(x), (2, 1))),
    ("half-normal", rejection_one_by_one(1.32)),
    ("half-normal", rejection_in_batches(BEST_M)),
    ("half-normal", rejection_in_batches(1.3155, lambda rng, n: rng.random((2, n)))),
    ("half-normal", rejection_in_batches(BEST_M, lambda rng, n: rng.random((n, 2)).T)),
    ("half-normal", rejection_by_slot),
    ("control-log", control(lambda u: u, 1 / 2)),
    ("control-log", control(lambda u: 1 + u, 3 / 2, pilot=1000)),
    ("control-log", control(lambda u: u, 1 / 2, pilot=10_000, after=True)),
    ("control-log", control(np.sqrt, 2 / 3, pilot=500)),
    ("control-log", control(lambda u: 2**-u, 0.5 / math.log(2), pilot=500)),
    ("control-log", control(np.log1p, 2 * math.log(2) - 1, pilot=500)),
    ("control-log", control(lambda u: (1 - u) ** 2, 1 / 3, pilot=500)),
    ("clt-interval", clt(stats.sem, lambda q, n: stats.t.ppf(q, n - 1))),
    ("first-stop", first_stop()),
    ("shortfall", lambda x, p: (v := np.sort(x)[-1 - round(p * len(x))], x[x > v].mean())),
]

NOT_THE_METHOD = "not the estimates of the method"
# The slug, the answer, words that the message must have, and words that it must not.
WRONG = [
    ("lcg-stream", stored_in_floats, "16 digits", None),
    ("lcg-stream", lambda *given: [*map(float, solution("lcg-stream")(*given))], "16 dig", None),
    ("first-stop", first_stop(lambda n: stats.t.ppf(0.975, n)), "n degrees", "index"),
    ("first-stop", first_stop(ddof=0), "ddof=1", "index"),
    ("first-stop", first_stop(lambda n: 2), "instead of", "index"),
    ("half-normal", rejection_in_batches(1.2), "", None),
    ("half-normal", rejection_one_by_one(1.28), "about 1.28", None),
    ("half-normal", rejection_in_batches(10), "about 10", None),
    ("half-normal", rejection_one_by_one(1.5), "about 1.5", None),
    ("half-normal", box_muller, "not rejection", None),
    ("half-normal", lambda rng, size: stats.norm.isf(rng.random(size) / 2), "not rejection", None),
    ("clt-interval", clt(lambda x: x.mean() / len(x) ** 0.5), "mean used instead of S", None),
    ("clt-interval", clt(lambda x: x.std() / 20), "always 400", None),
    ("clt-interval", clt(lambda x: 1.04 * stats.sem(x)), "not the method", "?"),
    (
        "until-successes",
        lambda rng, size, p, k: rng.binomial(200, p, size) / 200,
        NOT_THE_METHOD,
        None,
    ),
    (
        "control-log",
        lambda rng, size: (1 / (1 + (u := rng.random(size))) + 1 / (2 - u)) / 2,
        "antithetic",
        None,
    ),
    ("control-log", known(lambda: math.log(2), 0.01), "no control variate", None),
    (
        "control-log",
        lambda rng, size: (1 / (1 + rng.random((30, size)))).mean(axis=0),
        "no control variate",
        None,
    ),
    (
        "ball-darts",
        known(lambda dim: np.pi ** (dim / 2) / math.gamma(dim / 2 + 1), 0.1),
        NOT_THE_METHOD,
        None,
    ),
    ("smoother-pi", known(lambda: math.pi, 0.1), NOT_THE_METHOD, None),
    ("crude-integral", known(sine_integral, 0.1), NOT_THE_METHOD, None),
    ("until-successes", known(lambda p, k: p, 0.1), NOT_THE_METHOD, None),
    ("shifted-tail", known(stats.norm.sf, 0.1), NOT_THE_METHOD, None),
    ("uniform-end", known(lambda theta, n: theta, 0.1), NOT_THE_METHOD, None),
    ("conditional-sum", known(lambda c: math.exp(-c) * (math.e - 1), 0.1), NOT_THE_METHOD, None),
    ("shifted-grid", known(lambda n: 1 / 3, 0.01), NOT_THE_METHOD, None),
    ("shifted-tail", lambda rng, size, c: rng.standard_normal(size) > c, "crude", "no draw"),
    (
        "conditional-sum",
        lambda rng, size, c: uniforms(rng, size) - np.log(rng.random(size)) > c,
        "crude",
        "no draw",
    ),
    ("defensive-weights", grouped_weights, "grouped by kind", None),
    ("wald-coverage", lambda n, p: round(solution("wald-coverage")(n, p), 3), "rounded", None),
    ("wald-coverage", lambda n, p: 100 * solution("wald-coverage")(n, p), "percentage", None),
    ("more-draws", 2000 * 6 ^ 2, "`^`", "1/√n"),
    ("ball-darts", lambda rng, size, dim: (2 ^ dim) * rng.random(size), "`^`", None),
    (
        "buffon-needle",
        lambda rng, size, length: (
            rng.random(size) < length * np.sin(rng.uniform(0, 2 * np.pi, size))
        ),
        "`abs`",
        None,
    ),
    (
        "student-interval",
        lambda x, level: stats.norm.interval(level, x.mean(), stats.sem(x)),
        "normal quantile",
        None,
    ),
    (
        "variance-interval",
        lambda x, level: (len(x) - 1) * x.var() / np.flip(stats.chi2.interval(level, len(x) - 1)),
        "ddof=1",
        "not n",
    ),
    (
        "antithetic-pairs",
        lambda rng, size, rate: -np.log(rng.random((size, 4))).sum(axis=1) / (2 * rate),
        "two independent jobs",
        None,
    ),
    ("efficiency-ratio", 0.6, "inverted", None),
    ("where-to-spend", 0.0299, "fraction", None),
    (
        "without-replacement",
        lambda rng, size, people, yes, n: solution("without-replacement")(
            rng, size, people, yes, n
        ).clip(2),
        "the shape is wrong",
        "?",
    ),
    (
        "loaded-die",
        lambda rng, size, p: 1 + np.searchsorted(np.cumsum(p), (rng.random(size) + 0.3) % 1),
        "not inversion",
        None,
    ),
    (
        "control-log",
        lambda rng, size: 1 / (1 + (u := rng.random(size))) + (u - u.mean()) / 2,
        "",
        None,
    ),
    (
        "shortfall",
        lambda x, p: solution("shortfall")(x, math.ceil(len(x) * p) / len(x)),
        "rounded up",
        None,
    ),
    (
        "clt-interval",
        lambda x, level: np.round(solution("clt-interval")(x, level), 2),
        "rounded",
        None,
    ),
    (
        "percentile-bootstrap",
        lambda rng, x, level: np.quantile(
            rng.choice(x, (200, 200)).mean(1), [(1 - level) / 2, (1 + level) / 2]
        ),
        "200 values",
        None,
    ),
    # Like a typical mistake in the first case alone.
    ("largest-uniform", lambda rng, size, k: rng.random(size) ** (1 / (k - 1)), "the mean", "?"),
    ("slow-rabbits", lambda months, delay: 144, "instead of", "month earlier"),
]


def named(rows):
    return [f"{row[0]}-{number}" for number, row in enumerate(rows)]


@pytest.mark.parametrize(("slug", "answer"), RIGHT, ids=named(RIGHT))
def test_a_right_answer_passes(slug, answer):
    verdict = homework.check(slug, answer)
    assert verdict.passed, verdict


@pytest.mark.parametrize(("slug", "answer", "said", "unsaid"), WRONG, ids=named(WRONG))
def test_a_slip_is_refused_and_no_other_is_named(slug, answer, said, unsaid):
    verdict = homework.check(slug, answer)
    assert verdict.status == "wrong", verdict
    assert said in verdict.message
    assert unsaid is None or unsaid not in verdict.message
