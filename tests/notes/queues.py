"""Problems with known answers for one long run, and for a rare loss."""

import math

import numpy as np
from scipy import stats

import mclab
from mclab import intervals as iv
from mclab.models import Queue
from tests.support import ar

WARM_UP = 1_000
EXPONENTIAL_QUEUE = Queue(shape=1, scale=0.7)


def lognormal_queue(sigma, load):
    """The waits of an M/G/1 queue, and their mean by Pollaczek and Khinchine's formula."""

    def waits(rng, n):
        services = load * rng.lognormal(-(sigma**2) / 2, sigma, n + WARM_UP)
        walk = np.cumsum(services - rng.exponential(size=services.size))
        return (walk - np.minimum.accumulate(walk))[WARM_UP:]

    return waits, load**2 * math.exp(sigma**2) / (2 * (1 - load))


def exponential_waits(rng, n):
    return EXPONENTIAL_QUEUE.waits(n + WARM_UP, rng=rng)[WARM_UP:]


def wait_quantile(q):
    """In an M/M/1 queue, a wait is 0, or else exponential."""
    return math.log(0.7 / (1 - q)) * 0.7 / 0.3


def cost(rng, size):
    """A routine cost, and a loss of 5,000 in 1 draw of 1,000. The mean is 105."""
    return rng.normal(100, 10, size) + 5_000 * (rng.random(size) < 0.001)


def of_queue(sigma, load, n):
    waits, truth = lognormal_queue(sigma, load)
    return lambda rng: iv.batch_means(waits(rng, n)), truth, 1_000


def sectioned(draw, n, q, truth):
    return lambda rng: iv.quantile(draw(rng, n), q, method="sectioning"), truth, 1_000


HARD = {
    "`batch_means`: lognormal services, σ = 1, load 0.5, n = 20,000": of_queue(1, 0.5, 20_000),
    "`batch_means`: lognormal services, σ = 1.5, load 0.7, n = 10⁵": of_queue(1.5, 0.7, 10**5),
    "sectioning: queue, q = 0.999, n = 2,000": sectioned(
        exponential_waits, 2_000, 0.999, wait_quantile(0.999)
    ),
}
EASY = {
    "sectioning: queue, q = 0.9, n = 50,000": sectioned(
        exponential_waits, 50_000, 0.9, wait_quantile(0.9)
    ),
    "sectioning: AR(0.9), median, n = 10⁴": sectioned(lambda r, n: ar(r, n, 0.9), 10**4, 0.5, 0),
    "sectioning: counts whose median is nearly 0": sectioned(
        lambda r, n: np.ceil(ar(r, n, 0.9) + stats.norm.ppf(0.505)), 10**4, 0.5, 1
    ),
}
LIMITS = {
    "`estimate_until`: a loss in 1 of 1,000, no `rarest`": (
        lambda rng: mclab.estimate_until(cost, abs_tol=1, rng=rng),
        105,
        400,
    ),
}
