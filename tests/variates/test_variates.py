import numpy as np
import pytest
from scipy import stats

from mclab import variates as v
from mclab.generators import MRG32k3a
from tests.support import SIGMAS, assert_mean_is, margin

N = 20_000


def sine(size, **options):
    return v.rejection(lambda x: np.sin(x) / 2, stats.uniform(0, np.pi), np.pi / 2, size, **options)


CONTINUOUS = {
    "uniform": (lambda n, rng: v.uniform(-2, 5, n, rng=rng), stats.uniform(-2, 7).cdf),
    "exponential": (lambda n, rng: v.exponential(4, n, rng=rng), stats.expon(0, 0.25).cdf),
    "inversion": (lambda n, rng: v.inversion(stats.norm.ppf, n, rng=rng), stats.norm.cdf),
    "numerical": (
        lambda n, rng: v.numerical_inversion(stats.cauchy.cdf, n, rng=rng),
        stats.cauchy.cdf,
    ),
    "hyperexponential": (
        lambda n, rng: v.hyperexponential([0.3, 0, 0.7], [1, 2, 10], n, rng=rng),
        lambda x: 0.3 * stats.expon.cdf(x) + 0.7 * stats.expon.cdf(10 * x),
    ),
    "mixture": (
        lambda n, rng: v.mixture([0.5, 0.5], [stats.norm(3), lambda r, k: r.random(k)], n, rng=rng),
        lambda x: (stats.norm.cdf(x - 3) + stats.uniform.cdf(x)) / 2,
    ),
    "convolution": (
        lambda n, rng: v.convolution([stats.norm(1, 3), stats.norm(0, 4)], n, rng=rng),
        stats.norm(1, 5).cdf,
    ),
    "triangular": (lambda n, rng: v.triangular(-1, 7, n, rng=rng), stats.triang(0.5, -1, 8).cdf),
    "erlang": (lambda n, rng: v.erlang(3, 2, n, rng=rng), stats.gamma(3, scale=0.5).cdf),
    "box_muller": (lambda n, rng: v.box_muller(n, rng=rng), stats.norm.cdf),
    "rejection": (lambda n, rng: sine(n, rng=rng).values, lambda x: (1 - np.cos(x)) / 2),
}
DISCRETE = {
    "discrete": (
        lambda n, rng: v.discrete([-1, 0, 1, 2, 3], [0, 0.25, 0.5, 0.25, 0], n, rng=rng),
        stats.binom(2, 0.5),
    ),
    "bernoulli": (lambda n, rng: v.bernoulli(0.2, n, rng=rng), stats.bernoulli(0.2)),
    "poisson": (lambda n, rng: v.poisson(3.5, n, rng=rng), stats.poisson(3.5)),
    "poisson, large": (lambda n, rng: v.poisson(900, n, rng=rng), stats.poisson(900)),
}
each_source = pytest.mark.parametrize("source", [lambda: 1, MRG32k3a], ids=["NumPy", "MRG32k3a"])


class ZerosThenHalves:
    """A source that starts with uniforms of exactly 0."""

    left = 12

    def random(self, size):
        u = np.full(size, 0.5)
        u.flat[: self.left], self.left = 0, max(self.left - u.size, 0)
        return u


@each_source
@pytest.mark.parametrize(("draw", "cdf"), CONTINUOUS.values(), ids=CONTINUOUS)
def test_a_continuous_law_and_independence(draw, cdf, source):
    u = cdf(draw(N + 1, source()))
    assert stats.kstest(u, "uniform").pvalue > 1e-4
    assert abs(np.corrcoef(u[1:], u[:-1])[0, 1]) < SIGMAS / N**0.5


@each_source
@pytest.mark.parametrize(("draw", "law"), DISCRETE.values(), ids=DISCRETE)
def test_a_discrete_law(draw, law, source):
    x = draw(N, source())
    cuts = np.unique(law.ppf([0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99]))
    assert_mean_is(x[:, np.newaxis] <= cuts, law.cdf(cuts))
    assert (law.pmf(x) > 0).all()


@pytest.mark.parametrize("name", CONTINUOUS | DISCRETE)
def test_a_uniform_of_zero_is_harmless(name):
    x = (CONTINUOUS | DISCRETE)[name][0](3, ZerosThenHalves())
    assert x.shape == (3,)
    assert np.isfinite(x).all()
    assert name != "discrete" or x.min() == 0


@pytest.mark.parametrize(
    "law", [stats.norm(1e9, 1e-3), stats.gamma(0.02), stats.poisson(4), stats.t(1)]
)
def test_numerical_inversion_is_the_quantile_function(law):
    found = v.numerical_inversion(law.cdf, 200, rng=1)
    assert found == pytest.approx(v.inversion(law.ppf, 200, rng=1), rel=1e-9, abs=1e-300)


def test_rejections_trials_are_geometric():
    found = sine(N, rng=1)
    assert found.acceptance_rate == pytest.approx(2 / np.pi, abs=margin(2 / np.pi, N))
    assert_mean_is(found.trials[:, np.newaxis] <= [1, 2, 4], stats.geom.cdf([1, 2, 4], 2 / np.pi))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: v.rejection(np.sin, stats.uniform(0, np.pi), 3, 9), "must be at least 3.14"),
        (lambda: v.rejection(np.cos, stats.uniform(0, np.pi), 4, 9), "must not be negative"),
        (lambda: sine(1000, max_trials=1200), r"max_trials=1,200 ran out with \d+ of the 1,000"),
        (lambda: v.discrete([1, 2], [0.5, 0.6], 1), "must sum to 1, not 1.1"),
        (lambda: v.discrete([1, 2], [1.5, -0.5], 1), "must not be negative"),
        (lambda: v.hyperexponential([1], [1, 2], 1), "must have 2 entries"),
        (lambda: v.hyperexponential([1, 0], [1, -2], 1), "must be positive"),
        (lambda: v.triangular(2, 1, 1), "low must be below high"),
        (lambda: v.poisson(1e9, 1), "use NumPy"),
        (lambda: v.inversion(lambda u: 1, 5), "one value for each"),
        (lambda: v.numerical_inversion(lambda x: 1 - np.exp(-x), 5), "give that as bounds"),
        (lambda: v.numerical_inversion(lambda x: x / 2, 5, bounds=(0, 1)), "must reach 1"),
        (lambda: v.numerical_inversion(lambda x: stats.norm.cdf(x) / 9, 5), "must go from 0 to 1"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_rejection_says_when_the_proposal_cuts_the_law_short():
    assert "cut to that range" in str(v.rejection(stats.norm.pdf, stats.expon(), 2, 100, rng=1))
    assert not v.rejection(np.sin, stats.uniform(0, np.pi), np.pi, 100, rng=1).notes


def test_erlang_refuses_a_sum_that_would_never_end():
    with pytest.raises(ValueError, match="k must be at most"):
        v.erlang(10**9, 1, 2)
