"""Problems with known answers, for every estimator.

`python -m tests.notes.problems [WORD …]` measures them, or those whose name has one of the words.
docs/error-bars.md shows some of the rows.
"""

import math
import sys
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special, stats

import mclab
from mclab import integration as ig
from mclab import intervals as iv
from mclab.models import PROJECT_BOUNDS as BOX
from mclab.models import Queue, project_integrand
from tests.notes import beyond, chains, depths, designs, means, queues, weights
from tests.support import ar

N, UNIT, QUEUE, Z90 = stats.norm(), [(0, 1)], Queue(), special.ndtri(0.9)
PROJECT, E1, ROOT_E = 1.606987742011104, math.e - 1, math.exp(0.5)
FORWARD = 100 * math.exp(0.05)


class Problem(NamedTuple):
    run: Callable
    truth: float
    repeats: int = 2_000


def slow(rng, n=10**4):
    return 0.97**0.5 * rng.normal(size=n) + 0.03**0.5 * ar(rng, n, 0.999)


def stock(u):
    return 100 * np.exp(0.03 + 0.2 * special.ndtri(u))


def call(strike):
    return lambda u: math.exp(-0.05) * np.maximum(stock(u) - strike, 0)


def black_scholes(strike):
    d = (math.log(100 / strike) + 0.07) / 0.2
    return 100 * N.cdf(d) - strike * math.exp(-0.05) * N.cdf(d - 0.2)


def controlled(strike, n, mean):
    def run(rng):
        return ig.control_variate(call(strike), UNIT, n, controls=[(stock, mean)], rng=rng)

    return Problem(run, black_scholes(strike), 2_000 if n < 10**5 else 200)


def waits(rng, size):
    return QUEUE.waits(size + 200, rng=rng)[200:]


def jumpy(rng, size):
    return rng.normal(100, 5, size) + 200 * (rng.random(size) < 0.01)


def shared_mean(rng, size):
    return rng.normal(scale=0.05) + rng.normal(size=size)


def reseeded(seed):
    return lambda rng, size: np.random.default_rng(seed).normal(size=size) + rng.normal(size=size)


def gauss(rng, size):
    return rng.normal(100, 5, size)


def cycles(rng, n):
    """Counts and their thinnings, whose means have the ratio 0.3."""
    return rng.binomial(counts := rng.poisson(20, n), 0.3), counts


def given_an_event(sizes, rng):
    """The mean of the `sizes` at which an event of 1 in 100 happens."""
    happens = rng.random(sizes.size) < 0.01
    return iv.ratio(sizes * happens, happens)


def boot(x, statistic, rng, **options):
    return iv.bootstrap(x, statistic, resamples=1_999, rng=rng, **options)


def skewness(x, axis=-1):
    gaps = x - x.mean(axis, keepdims=True)
    return (gaps * gaps * gaps).mean(axis) / (gaps * gaps).mean(axis) ** 1.5


def correlation(x, y, axis=-1):
    return ((x * y).mean(axis) - x.mean(axis) * y.mean(axis)) / (x.std(axis) * y.std(axis))


def median_gap(x, y, axis=-1):
    return np.median(x, axis) - np.median(y, axis)


def two_peaks(x):
    return stats.norm.pdf(x, 0.2, 0.02) + 0.2 * stats.norm.pdf(x, 0.9, 0.02)


def lognormal(u):
    return np.exp(special.ndtri(u))


def of_mean(law, n):
    draw, truth = means.LAWS[law]
    return f"`mean`: {law}, n = {n:,}", Problem(lambda rng: iv.mean(draw(rng, n)), truth, 10_000)


def expect(f, law, truth, n=4_096, **options):
    return Problem(lambda rng: ig.expectation(f, law, n, rng=rng, **options), truth, 1_000)


def on_box(method, f, truth, n, box=UNIT, **options):
    return Problem(lambda rng: method(f, box, n, rng=rng, **options), truth, 1_000)


SHIFTED = [stats.norm(4 / 10**0.5)] * 10

# The interval misses too often, and a note must say so.
HARD = {
    **dict(of_mean(*each) for each in means.HARD),
    "`mean`: AR(0.5), n = 100": Problem(lambda r: iv.mean(ar(r, 100, 0.5)), 0),
    "`mean`: AR(0.15), n = 300": Problem(lambda r: iv.mean(ar(r, 300, 0.15)), 0),
    "`mean`: slow drift, n = 10⁴": Problem(lambda r: iv.mean(slow(r)), 0),
    "`quantile`: slow drift, q = 0.9": Problem(lambda r: iv.quantile(slow(r), 0.9), Z90),
    "`variance`: slowly changing spread": Problem(
        lambda r: iv.variance(r.normal(size=10**4) * (1 + 0.1 * ar(r, 10**4, 0.999))), 1.01
    ),
    "`variance`: exponential, n = 100": Problem(lambda r: iv.variance(r.exponential(size=100)), 1),
    "`expected_shortfall`: slow drift": Problem(
        lambda r: iv.expected_shortfall(slow(r), 0.9), 10 * N.pdf(Z90)
    ),
    "`bootstrap`: median, AR(0.5), n = 200": Problem(
        lambda r: boot(ar(r, 200, 0.5), np.median, r), 0, 400
    ),
    "`bootstrap`: skewness, exponential, n = 100": Problem(
        lambda r: boot(r.exponential(size=100), skewness, r), 2, 1_000
    ),
    "`bootstrap`: variance, exponential, n = 200": Problem(
        lambda r: boot(r.exponential(size=200), np.var, r), 1, 1_000
    ),
    "`batch_means`: AR(0.99), n = 500": Problem(lambda r: iv.batch_means(ar(r, 500, 0.99)), 0),
    "`ratio`: lognormal terms, n = 50": Problem(
        lambda r: iv.ratio(r.lognormal(0, 1.5, 50), r.random(50)), 2 * math.exp(1.125)
    ),
    "`ratio`: lognormal, given an event of 1 in 100": Problem(
        lambda r: given_an_event(r.lognormal(0, 1.5, 10**4), r), math.exp(1.125), 1_000
    ),
    "`difference`: pairs that cancel, but for a rare event": Problem(
        lambda r: iv.difference(
            np.exp(np.log(x := r.uniform(2, 30, 1_000))) + (r.random(1_000) < 1e-4), x, paired=True
        ),
        1e-4,
        1_000,
    ),
    "`expectation`: antithetic pairs that cancel, but for a rare event": expect(
        lambda z: z + (z > 4), N, N.sf(4), 2_000, method="antithetic"
    ),
    "`difference`: opposed pairs taken as independent": Problem(
        lambda r: iv.difference(u := r.random(100), 1 - u, paired=False), 0
    ),
    "`estimate`: a queue's waits, n = 10⁴": Problem(
        lambda r: mclab.estimate(waits, 10**4, rng=r), QUEUE.mean_wait, 1_000
    ),
    "`estimate`: one parameter a call, n = 2·10⁵": Problem(
        lambda r: mclab.estimate(shared_mean, 2 * 10**5, rng=r), 0, 500
    ),
    "`estimate`: one parameter a call, n = 60,000": Problem(
        lambda r: mclab.estimate(lambda g, n: g.normal(g.normal(), 1, n), 60_000, rng=r), 0, 500
    ),
    "`estimate`: partly reseeded, n = 10⁵": Problem(
        lambda r: mclab.estimate(reseeded(r.integers(2**32)), 10**5, rng=r), 0, 500
    ),
    "`estimate`: mirrored draws of an even f": Problem(
        lambda r: mclab.estimate(
            lambda g, n: np.cos(np.outer([1, -1], g.normal(size=n // 2)).ravel()), 2_000, rng=r
        ),
        1 / ROOT_E,
        1_000,
    ),
    "`stratified`: about 17 hits": on_box(
        ig.stratified, lambda x, y: x + y > 1.95, 0.05**2 / 2, 14_000, UNIT * 2, strata=4
    ),
    "`stratified`: 1/r at a corner": on_box(
        ig.stratified,
        lambda x, y: 1 / np.hypot(x, y),
        2 * math.asinh(1),
        4_096,
        UNIT * 2,
        strata=16,
    ),
    "`estimate_until`: a queue's waits, ± 5 %": Problem(
        lambda r: mclab.estimate_until(waits, rel_tol=0.05, rng=r), QUEUE.mean_wait, 1_000
    ),
    "`estimate_until`: a jump in 100 draws, ± 1 %": Problem(
        lambda r: mclab.estimate_until(jumpy, rel_tol=0.01, rng=r), 102, 1_000
    ),
    "`expectation`: two tails, one visited": expect(
        lambda z: abs(z) > 4, N, 2 * N.sf(4), 5_000, proposal=stats.norm(4)
    ),
    "`expectation`: a second input fails too": expect(
        lambda x, y: (x > 4) | (y > 4.3), [N, N], N.sf(4) + N.sf(4.3), proposal=[stats.norm(4), N]
    ),
    "`expectation`: two tails of a sum of 10": expect(
        lambda *z: abs(sum(z)) > 4 * 10**0.5, [N] * 10, 2 * N.sf(4), proposal=SHIFTED
    ),
    "`importance`: two peaks, one visited": on_box(
        ig.importance, two_peaks, 1.2, 2_000, proposal=[stats.norm(0.2, 0.05)]
    ),
    "`control_variate`: its mean 1 % off, n = 10⁵": controlled(100, 10**5, 0.99 * FORWARD),
    "`control_variate`: exact at every point": controlled(50, 2_000, FORWARD),
    "`quasi`: exp(Φ⁻¹(u))": on_box(ig.quasi, lognormal, ROOT_E, 2**14),
    "`quasi`: (xy)^−¼": on_box(ig.quasi, lambda x, y: (x * y) ** -0.25, 16 / 9, 2**12, UNIT * 2),
    "`stratified`: a call, 1,000 strata of 10": on_box(
        ig.stratified, call(100), black_scholes(100), 10**4, strata=1_000
    ),
    "`stratified`: exp(Φ⁻¹(u)), 100 strata of 100": on_box(
        ig.stratified, lognormal, ROOT_E, 10**4, strata=100
    ),
    "`stratified`: x^−0.4, 100 strata of 100": on_box(
        ig.stratified, lambda x: x**-0.4, 1 / 0.6, 10**4, strata=100
    ),
}

# The interval is right, and notes are false alarms.
EASY = {
    **dict(of_mean(*each) for each in [("normal", 30), *means.EASY]),
    "`mean`: Bernoulli 0.05, n = 1,000": Problem(lambda r: iv.mean(r.random(1_000) < 0.05), 0.05),
    "`quantile`: lognormal, q = 0.95": Problem(
        lambda r: iv.quantile(r.lognormal(size=1_000), 0.95), lognormal(0.95), 4_000
    ),
    "`variance`: normal, n = 15": Problem(lambda r: iv.variance(r.normal(size=15)), 1, 10_000),
    "`variance`: positive normal, n = 15": Problem(
        lambda r: iv.variance(r.normal(2, 1, 15)), 1, 10_000
    ),
    "`variance`: normal, n = 100": Problem(lambda r: iv.variance(r.normal(size=100)), 1, 10_000),
    "`variance`: normal, n = 1,000": Problem(lambda r: iv.variance(r.normal(size=1_000)), 1),
    "`expected_shortfall`: normal, n = 10⁴": Problem(
        lambda r: iv.expected_shortfall(r.normal(size=10**4), 0.9), 10 * N.pdf(Z90)
    ),
    "`bootstrap`: median, normal, n = 200": Problem(
        lambda r: boot(r.normal(size=200), np.median, r), 0, 1_000
    ),
    "`bootstrap`: deviation, normal, n = 300": Problem(
        lambda r: boot(r.normal(size=300), np.std, r), 1, 1_000
    ),
    "`bootstrap`: two medians, n = 200": Problem(
        lambda r: boot(tuple(r.normal(size=(2, 200))), median_gap, r), 0, 400
    ),
    "`bootstrap`: correlation of pairs, n = 500": Problem(
        lambda r: boot(tuple(r.random((2, 500)).cumsum(0)), correlation, r, paired=True),
        0.5**0.5,
        400,
    ),
    "`batch_means`: independent, n = 1,000": Problem(
        lambda r: iv.batch_means(r.random(1_000)), 0.5
    ),
    "`batch_means`: AR(0.9), n = 10⁴": Problem(lambda r: iv.batch_means(ar(r, 10**4, 0.9)), 0),
    "`batch_means`: queue, n = 10⁵": Problem(
        lambda r: iv.batch_means(waits(r, 10**5)), QUEUE.mean_wait, 1_000
    ),
    "`ratio`: normal, given an event of 1 in 100": Problem(
        lambda r: given_an_event(r.normal(5, 1, 10**4), r), 5, 1_000
    ),
    "`ratio`: counts, n = 200": Problem(lambda r: iv.ratio(*cycles(r, 200)), 0.3),
    "`difference`: paired, n = 100": Problem(
        lambda r: iv.difference(*cycles(r, 100), paired=True), -14
    ),
    "`difference`: unequal variances, n = 30 and 90": Problem(
        lambda r: iv.difference(r.normal(1, 3, 30), r.normal(size=90), paired=False), 1
    ),
    "`difference`: normal, n = 50 and 1,000": Problem(
        lambda r: iv.difference(r.normal(size=50), r.normal(size=1_000), paired=False), 0
    ),
    "`estimate`: normal, n = 1,000": Problem(lambda r: mclab.estimate(gauss, 1_000, rng=r), 100),
    "`estimate`: π, n = 10⁵": Problem(
        lambda r: mclab.estimate(mclab.models.pi_darts, 10**5, rng=r), math.pi, 1_000
    ),
    "`estimate_until`: normal, ± 0.2 %": Problem(
        lambda r: mclab.estimate_until(gauss, rel_tol=0.002, rng=r), 100, 1_000
    ),
    "`crude`: the project": on_box(ig.crude, project_integrand, PROJECT, 1_000, BOX),
    "`hit_or_miss`: eˣ": on_box(ig.hit_or_miss, np.exp, E1, 1_000, height=3),
    "`antithetic`: eˣ": on_box(ig.antithetic, np.exp, E1, 1_000),
    "`conditional`: xy": on_box(ig.conditional, np.multiply, 3, 1_000, BOX, inner=lambda x: x / 2),
    "`control_variate`: a call, n = 10⁴": controlled(100, 10**4, FORWARD),
    "`importance`: x², from 2x": on_box(
        ig.importance, np.square, 1 / 3, 1_000, proposal=[mclab.models.PowerLaw(1)]
    ),
    "`expectation`: one tail, shifted": expect(lambda z: z > 4, N, N.sf(4), proposal=stats.norm(4)),
    "`expectation`: one tail of a sum of 10": expect(
        lambda *z: sum(z) > 4 * 10**0.5, [N] * 10, N.sf(4), proposal=SHIFTED
    ),
    "`expectation`: z², from a wider law": expect(np.square, N, 1, proposal=stats.norm(0, 1.5)),
    "`expectation`: z², crude": expect(np.square, N, 1),
    "`expectation`: exponential, antithetic": expect(
        np.sqrt, stats.expon(), math.pi**0.5 / 2, method="antithetic"
    ),
    "`expectation`: eᶻ, quasi": expect(np.exp, N, ROOT_E, 2**14, method="quasi"),
    "`expectation`: a call, quasi": expect(
        lambda z: call(100)(N.cdf(np.minimum(z, 8))), N, black_scholes(100), method="quasi"
    ),
    "`expectation`: e^((x+y+z)/2), quasi": expect(
        lambda *z: np.exp(sum(z) / 2), [N] * 3, math.exp(3 / 8), 2**14, method="quasi"
    ),
    "`quasi`: the project": on_box(ig.quasi, project_integrand, PROJECT, 2**12, BOX),
    "`quasi`: exp(Φ⁻¹(u)), as its note advises": Problem(
        lambda r: ig.quasi(lognormal, UNIT, 2**15, replicates=256, rng=r), ROOT_E, 200
    ),
    "`quasi`: √x": on_box(ig.quasi, np.sqrt, 2 / 3, 2**12),
    "`quasi`: exp of a sum of 5": on_box(
        ig.quasi, lambda *x: np.exp(sum(x)), E1**5, 2**12, UNIT * 5
    ),
    "`stratified`: a call, 100 strata of 100": on_box(
        ig.stratified, call(100), black_scholes(100), 10**4, strata=100
    ),
    "`stratified`: the project": on_box(
        ig.stratified, project_integrand, PROJECT, 10**4, BOX, strata=10
    ),
}

# The sample cannot show the trouble, or cannot rule it out.
LIMITS = {
    **dict(of_mean(*each) for each in [("normal", 20), *means.LIMITS]),
    "`mean`: AR(0.5), n = 20": Problem(lambda r: iv.mean(ar(r, 20, 0.5)), 0, 10_000),
    "`mean`: AR(0.5), n = 30": Problem(lambda r: iv.mean(ar(r, 30, 0.5)), 0, 10_000),
    "`mean`: slow drift, n = 2,000": Problem(lambda r: iv.mean(slow(r, 2_000)), 0),
    "`variance`: lognormal, n = 15": Problem(
        lambda r: iv.variance(r.lognormal(size=15)), math.e * E1, 10_000
    ),
    "`variance`: Student's t(8), n = 60": Problem(
        lambda r: iv.variance(r.standard_t(8, 60)), 4 / 3, 4_000
    ),
    "`estimate`: one parameter, and only one call": Problem(
        lambda r: mclab.estimate(shared_mean, 20_000, rng=r), 0, 500
    ),
    "`estimate_until`: two-stage, Bernoulli 0.02": Problem(
        lambda r: mclab.estimate_until(
            lambda g, n: g.random(n) < 0.02, abs_tol=0.002, rule="two-stage", rng=r
        ),
        0.02,
    ),
    "`stratified`: a pole inside the box": on_box(
        ig.stratified,
        lambda x: abs(x - 0.3) ** -0.4,
        (0.3**0.6 + 0.7**0.6) / 0.6,
        4_096,
        strata=256,
    ),
    "`quasi`: a call": on_box(ig.quasi, call(100), black_scholes(100), 2**14),
    "`batch_means`: slow drift, n = 10⁴": Problem(lambda r: iv.batch_means(slow(r)), 0),
    "`batch_means`: queue, n = 500": Problem(
        lambda r: iv.batch_means(waits(r, 500)), QUEUE.mean_wait
    ),
    "`batch_means`: queue, n = 5,000": Problem(
        lambda r: iv.batch_means(waits(r, 5_000)), QUEUE.mean_wait
    ),
    "`control_variate`: its mean 0.3 % off, n = 10⁴": controlled(100, 10**4, 0.997 * FORWARD),
}

for module in (beyond, chains, depths, designs, queues, weights):
    for table, more in (HARD, module.HARD), (EASY, module.EASY), (LIMITS, module.LIMITS):
        table |= {name: Problem(*each) for name, each in more.items()}


def measure(problem, repeats=None, workers=1):
    repeats = repeats or problem.repeats
    return mclab.coverage(
        problem.run, lambda x: x, problem.truth, repeats=repeats, rng=1, workers=workers
    )


def among_silent(found):
    """The misses among the intervals that have no note; as a count, if those are few."""
    silent, misses = round((1 - found.noted) * found.n), round(found.silent_misses * found.n)
    return f"{100 * misses / silent:.1f} %" if silent >= 100 else f"{misses} of {silent}"


def main(words):
    for table in (HARD, EASY, LIMITS):
        print("\n| problem | runs | misses | has a note | silent misses | among those with none |")
        print("|---|--:|--:|--:|--:|--:|")
        for name, problem in table.items():
            if not words or any(word in name for word in words):
                found = measure(problem, workers=-1)
                # From the count, so that it rounds as the silent misses do.
                misses = sum(problem.truth not in each for each in found.intervals) / found.n
                shares = (misses, found.noted, found.silent_misses)
                cells = (f"{100 * share:.1f} % |" for share in shares)
                print(f"| {name} | {found.n:,} |", *cells, among_silent(found), "|", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
