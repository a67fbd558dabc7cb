"""Problems with known answers for long runs, multilevel estimates and Markov chains."""

import math

import numpy as np
from scipy import special, stats

import mclab
from mclab import chains
from mclab import intervals as iv
from mclab.models import Queue
from tests.support import ar

RATE, VOLATILITY = 0.05, 0.2


def from_empty(queue, runs, customers, warm_up):
    def run(rng):
        return iv.long_run_mean(queue.waits(customers, size=runs, rng=rng), warm_up=warm_up)

    return run, queue.mean_wait


def euler(payoff):
    """A share's price after a year, by 2**depth steps and by half as many."""

    def draw(rng, size, depth):
        h = 2.0**-depth
        moves = RATE * h + VOLATILITY * math.sqrt(h) * rng.standard_normal((2**depth, size))
        fine = payoff(100 * np.prod(1 + moves, axis=0))
        return fine - payoff(100 * np.prod(1 + moves[::2] + moves[1::2], axis=0)) if depth else fine

    return draw


def chance_above(strike, drift=RATE - VOLATILITY**2 / 2):
    return special.ndtr((math.log(100 / strike) + drift) / VOLATILITY)


def call(strike, tolerance):
    share = 100 * math.exp(RATE) * chance_above(strike, RATE + VOLATILITY**2 / 2)
    draw = euler(lambda price: np.maximum(price - strike, 0))
    return to_within(draw, tolerance), share - strike * chance_above(strike)


def digital(strike, tolerance):
    return to_within(euler(lambda price: 1.0 * (price > strike)), tolerance), chance_above(strike)


def highest(rng, size, depth):
    """Of a Brownian path, whose bias shrinks only like the root of the step."""
    path = np.cumsum(rng.standard_normal((2**depth, size)), axis=0) / math.sqrt(2**depth)
    fine = path.max(axis=0).clip(0)
    return fine - path[1::2].max(axis=0).clip(0) if depth else fine


def to_within(draw, tolerance):
    return lambda rng: mclab.multilevel(draw, abs_tol=tolerance, rng=rng)


def sampled(log_density, start, n, f=lambda x: x[..., 0], **options):
    return lambda rng: chains.metropolis(log_density, start, n, rng=rng, **options).estimate(f)


def normal(x):
    return -np.sum(x**2, axis=-1) / 2


def ridge(x):
    """Two normal coordinates with correlation 0.99, in very different units."""
    a, b = x[:, 0] / 1_000, x[:, 1] * 1_000
    return -(a * a - 1.98 * a * b + b * b) / (2 * (1 - 0.99**2))


def gamma(x):
    return np.where(x[:, 0] > 0, 2 * np.log(x[:, 0]) - x[:, 0], -np.inf)


def two_modes(gap):
    return lambda x: np.logaddexp(normal(x - gap / 2), normal(x + gap / 2))


def spike(x):
    return np.logaddexp(normal(x), normal((x - 6) / 0.01) - 3 * math.log(0.01))


def wide_mode(x):
    return np.logaddexp(normal(x), normal((x - 60) / 10) - 3 * math.log(10))


def asian(method):
    """A geometric Asian put on 12 dates, by even points."""
    months = np.arange(1, 13) / 12
    mean, std = 0.03 * months.mean(), 0.2 * math.sqrt(np.minimum.outer(months, months).mean())

    def f(*u):
        w = mclab.paths.from_normals(months, special.ndtri(np.column_stack(u)), method=method)
        return np.maximum(1 - np.exp(mean + 0.2 * w.mean(axis=1)), 0)

    truth = special.ndtr(-mean / std) - math.exp(mean + std**2 / 2) * special.ndtr(
        -mean / std - std
    )
    return lambda rng: mclab.integration.quasi(f, [(0, 1)] * 12, 2**12, rng=rng), truth


def funnel(x):
    """x₀ is normal with deviation 3, and is the log-variance of the others."""
    v = x[:, 0]
    return -(v**2) / 18 + normal(x[:, 1:]) * np.exp(-v) - (x.shape[1] - 1) * v / 2


def banana(x):
    return -(x[:, 0] ** 2) / 2 - 2 * (x[:, 1] - x[:, 0] ** 2) ** 2


def pareto_tails(x):
    return -1.25 * np.log1p(x[:, 0] ** 2 / 1.5)


BUSY = Queue(scale=0.45)
T_ABS = stats.t(1.5).expect(abs)

# Each is (run, truth, repeats).
HARD = {
    "`long_run_mean`: a start that fades as slowly as the run": (
        lambda r: iv.long_run_mean(ar(r, (30, 500), 0.998) + 0.5 * 0.998 ** np.arange(500)),
        0,
        1_000,
    ),
    "`chains.estimate`: a weak, slow drift": (
        lambda r: chains.estimate(r.normal(size=12_000) + 0.15 * ar(r, (1, 12_000), 0.998)),
        0,
        400,
    ),
    "`chains.estimate`: a column for each chain": (
        lambda r: chains.estimate(ar(r, (32, 500), 0.9).T),
        0,
        200,
    ),
    "`chains.estimate`: eight chains, interleaved": (
        lambda r: chains.estimate(ar(r, (8, 2_000), 0.9).T.ravel()),
        0,
        400,
    ),
    "`metropolis`: a far mode, ten times as wide": (sampled(wide_mode, [0] * 3, 4_000), 30, 100),
    "`multilevel`: a digital of 1 in 10,000, ± 0.00005": (*digital(217, 5e-5), 100),
    "`long_run_mean`: queue from empty, 400 × 200": (*from_empty(Queue(), 400, 200, 0), 1_000),
    "`long_run_mean`: load 0.9, 100 × 1,000, 50 dropped": (
        *from_empty(BUSY, 100, 1_000, 50),
        1_000,
    ),
    "`metropolis`: two modes, 7 apart": (sampled(two_modes(7), [3.5], 1_000), 0, 200),
    "`metropolis`: two modes, 20 apart, one start": (sampled(two_modes(20), [10], 1_000), 0, 200),
    "`metropolis`: the same in 3 dimensions": (sampled(two_modes(12), [6] * 3, 4_000), 0, 100),
    "`metropolis`: a funnel in 5 dimensions": (sampled(funnel, [0] * 5, 3_000), 0, 100),
    "`metropolis`: a step 20 times too small": (sampled(normal, [0], 1_000, step=0.1), 0, 200),
    "`metropolis`: a banana, E[y]": (sampled(banana, [0, 0], 3_000, lambda x: x[..., 1]), 1, 200),
    "`metropolis`: E\\|x\\| under t(1.5)": (sampled(pareto_tails, [0], 3_000, abs), T_ABS, 200),
    "`metropolis`: an event of 1 in 1,000": (
        sampled(normal, [0], 2_000, lambda x: x > special.ndtri(0.999)),
        0.001,
        200,
    ),
}
EASY = {
    "`multilevel`: a far digital, ± 0.001": (*digital(170, 0.001), 60),
    "`quasi`: an Asian put, by principal components": (*asian("pca"), 400),
    "`quasi`: an Asian put, by the bridge": (*asian("bridge"), 400),
    "`chains.estimate`: 4 × 5,000 of AR(0.8)": (
        lambda r: chains.estimate(ar(r, (4, 5_000), 0.8)),
        0,
        1_000,
    ),
    "`long_run_mean`: queue, 400 × 1,000, 200 dropped": (
        *from_empty(Queue(), 400, 1_000, 200),
        1_000,
    ),
    "`multilevel`: a call, ± 0.1": (*call(100, 0.1), 400),
    "`multilevel`: a far call, ± 0.01": (*call(160, 0.01), 200),
    "`multilevel`: a digital, ± 0.01": (*digital(100, 0.01), 400),
    "`multilevel`: a path's maximum, ± 0.05": (
        to_within(highest, 0.05),
        math.sqrt(2 / math.pi),
        200,
    ),
    "`metropolis`: normal": (sampled(normal, [3], 3_000), 0, 400),
    "`metropolis`: gamma, with an edge": (sampled(gamma, [1], 4_000), 3, 200),
    "`metropolis`: a narrow, ill-scaled ridge": (sampled(ridge, [0, 0], 5_000), 0, 200),
}
LIMITS = {
    "`metropolis`: half of the mass in a far spike": (sampled(spike, [0] * 3, 6_000), 3, 200),
}
