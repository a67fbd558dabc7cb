import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats
from statsmodels.distributions.copula import api as oracle

from mclab.copulas import Clayton, Frank, Gaussian, Gumbel
from mclab.generators import GlibcRand
from tests.copulas import exact
from tests.support import assert_mean_is

POINTS = [1e-100, 1e-12, 0.01, 0.3, 0.6, 0.99, 1 - 1e-12]
THETAS = [-0.99, -0.5, -1e-9, 1e-12, 1e-6, 0.1, 1, 5, 200, 1000]
EXACT = [
    *[(Clayton(theta), exact.clayton, theta) for theta in THETAS],
    *[(Clayton(theta).survival(), exact.survival_clayton, theta) for theta in THETAS],
    *[(Gumbel(theta), exact.gumbel, theta) for theta in (1, 1 + 1e-9, 2, 1000)],
    *[(Frank(theta), exact.frank, theta) for theta in (-1000, -3, 1e-12, 3, 1000)],
]
MODERATE = [
    *[Clayton(2), Clayton(0), Clayton(-0.4), Clayton(3).survival(), Clayton(-0.4).survival()],
    *[
        Gumbel(2),
        Gumbel(3).survival(),
        Frank(5),
        Frank(-5),
        Frank(0),
        Gaussian(0.7),
        Gaussian(-0.5),
    ],
]
EXTREME = [Clayton(200), Clayton(1000).survival(), Clayton(-0.99), Gumbel(500), Frank(900)]


@pytest.mark.parametrize(("copula", "family", "theta"), EXACT, ids=[str(e[0]) for e in EXACT])
def test_it_agrees_with_mpmath_to_nine_digits(copula, family, theta):
    for u, v in itertools.product(POINTS, repeat=2):
        cdf, log_density, conditional = exact.evaluate(family, theta, u, v)
        assert copula.cdf(u, v) == pytest.approx(cdf, rel=1e-9, abs=1e-300), (u, v)
        assert copula.logpdf(u, v) == pytest.approx(log_density, rel=1e-12, abs=1e-9), (u, v)
        assert copula.conditional_cdf(u, v) == pytest.approx(conditional, rel=1e-9, abs=1e-300)


@pytest.mark.parametrize("theta", THETAS)
def test_claytons_inverse_agrees_with_mpmath(theta):
    for u, z in itertools.product(POINTS, repeat=2):
        due = exact.clayton_quantile(theta, u, z)
        assert Clayton(theta).conditional_ppf(u, z) == pytest.approx(due, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("theta", "u", "v", "cdf"),
    [
        (1e-12, 0.5, 0.5, 0.2500000000001201),
        (1e-17, 0.5, 0.5, 0.25),
        (5e-324, 0.5, 0.5, 0.25),
        (-0.5, 0.5, 0.5, 0.1715728752538099),
        (1000, 0.3, 0.6, 0.3),
        (200, 0.01, 0.01, 0.009965402628278679),
    ],
)
def test_known_values(theta, u, v, cdf):
    assert Clayton(theta).cdf(u, v) == pytest.approx(cdf, rel=1e-14)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (Clayton(2), oracle.ClaytonCopula(2)),
        (Gumbel(3), oracle.GumbelCopula(3)),
        (Frank(4), oracle.FrankCopula(4)),
        (Gaussian(-0.6), oracle.GaussianCopula(-0.6)),
    ],
)
def test_it_agrees_with_statsmodels(ours, theirs):
    points = np.vstack([np.random.default_rng(1).random((20, 2)), [[0.5, 0.5], [0.5, 0.2]]])
    assert ours.cdf(*points.T) == pytest.approx(theirs.cdf(points), abs=1e-9)
    assert ours.pdf(*points.T) == pytest.approx(theirs.pdf(points), rel=1e-9)


@pytest.mark.parametrize("copula", MODERATE + EXTREME, ids=str)
def test_the_edges_are_exact_and_never_nan(copula):
    t = np.array([0, 1e-300, 0.3, 1 - 1e-16, 1])
    assert (copula.cdf(t, 1) == t).all()
    assert (copula.cdf(0, t) == 0).all()
    for method in (copula.cdf, copula.conditional_cdf, copula.conditional_ppf):
        values = method(t[:, np.newaxis], t)
        assert ((values >= 0) & (values <= 1)).all()
    assert (copula.pdf(t[:, np.newaxis], t) >= 0).all()


def test_claytons_density_on_the_edges():
    assert Clayton(2).pdf([0, 1, 1, 0], [0.5, 0.5, 1, 0]) == pytest.approx([0, 0.75, 3, np.inf])
    assert Clayton(2).survival().pdf([1, 0, 1], [0.5, 0.5, 1]) == pytest.approx([0, 0.75, np.inf])
    assert Clayton(0).pdf([0, 1, 0.2], [0, 0, 0.9]).tolist() == [1, 1, 1]


@given(st.sampled_from(MODERATE), st.floats(0.001, 0.999), st.floats(0.001, 0.999))
def test_the_conditional_law_and_its_inverse_fit_the_cdf(copula, u, z):
    v = copula.conditional_ppf(u, z)
    assert copula.conditional_cdf(u, v) == pytest.approx(z, rel=1e-9)
    slope = (copula.cdf(u + 1e-7, v) - copula.cdf(u - 1e-7, v)) / 2e-7
    assert slope == pytest.approx(z, abs=1e-5)


@pytest.mark.parametrize("copula", MODERATE + EXTREME, ids=str)
def test_samples_have_the_cdf_and_the_tau(copula):
    u, v = copula.sample(40_000, rng=1).T
    assert 0 < min(u.min(), v.min()) < max(u.max(), v.max()) < 1
    assert np.isfinite(copula.logpdf(u, v)).all() or copula == Clayton(-0.99)
    assert stats.kstest(v, "uniform").pvalue > 1e-4
    for x, y in [(0.3, 0.8), (0.6, 0.55)]:
        assert_mean_is((u <= x) & (v <= y), copula.cdf(x, y))
    assert_mean_is(np.sign((u[::2] - u[1::2]) * (v[::2] - v[1::2])), copula.tau)


def test_a_uniform_of_zero_and_other_sources():
    class Zeros:
        random = staticmethod(np.zeros)

    assert (Clayton(200).sample(3, rng=Zeros()) > 0).all()
    assert (Clayton(2).sample(5, rng=GlibcRand(1))[:, 0] == GlibcRand(1).random(10)[::2]).all()


@pytest.mark.parametrize(
    "copula", [Clayton(2), Clayton(2).survival(), Gumbel(2), Frank(5)], ids=str
)
def test_tail_dependence_is_the_limit(copula):
    q = 1e-20
    limits = copula.cdf(q, q) / q, copula.survival().cdf(q, q) / q
    assert copula.tail_dependence == pytest.approx(limits, abs=1e-5)


@pytest.mark.parametrize("theta", [1e-5, 0.099, 0.101, 3, -30])
def test_franks_tau_is_debyes_integral(theta):
    gap = integrate.quad(lambda t: t / np.expm1(t) - 1 + t / 2, 0, theta, epsabs=0, epsrel=1e-5)[0]
    assert Frank(theta).tau == pytest.approx(
        4 * gap / theta**2, rel=1e-4 if theta == 1e-5 else 1e-9
    )


@pytest.mark.parametrize("family", [Clayton, Gumbel, Frank, Gaussian])
def test_fitting_recovers_tau_whatever_the_margins(family):
    assert family.from_tau(0).tau == 0
    law = family.from_tau(0.4).with_margins(stats.lognorm(2), stats.poisson(1e6))
    assert law.copula.tau == pytest.approx(0.4)
    assert_mean_is([family.fit(*law.sample(100, rng=seed).T).tau for seed in range(40)], 0.4)


def test_margins_give_the_normal_pair():
    law = Gaussian(0.6).with_margins(stats.norm(1, 2), stats.norm())
    normal = stats.multivariate_normal([1, 0], [[4, 1.2], [1.2, 1]])
    points = law.sample(10, rng=1)
    assert law.logpdf(*points.T) == pytest.approx(normal.logpdf(points))
    assert law.cdf(*points.T) == pytest.approx(normal.cdf(points), abs=1e-9)
    assert Clayton(2).with_margins(stats.expon(), stats.expon()).pdf(-1, -1) == 0


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Clayton(-1), "theta must be above -1"),
        (lambda: Clayton(np.nan), "theta must be finite"),
        (lambda: Gumbel(0.5), "at least 1"),
        (lambda: Gaussian(1), "rho must be strictly"),
        (lambda: Clayton(1).cdf(0.5, [0.2, 1.5]), "v must be from 0 to 1, not 1.5"),
        (lambda: Clayton.fit([1, 2, 3], [4, 4, 4]), "y is constant"),
        (lambda: Clayton.fit([1, 2, 3], [1, 4, 9]), "perfectly dependent"),
        (lambda: Frank.fit([1, 2, 3], [3, 2, 0]), "perfectly dependent"),
        (lambda: Clayton.fit([1, 2, 3], [1, 2]), "3 and 2 values"),
        (lambda: Gumbel.fit([1, 2, 3], [3, 1, 2]), "no negative dependence"),
        (lambda: Clayton(1).with_margins(stats.norm(), 3), "second must be a"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises((ValueError, TypeError), match=message):
        make()


@pytest.mark.parametrize("point", [(8, 8), (9, 9), (-9, 20), (30, 30)])
def test_a_joint_density_keeps_its_digits_in_the_upper_tail(point):
    joint = Gaussian(0.5).with_margins(stats.norm(), stats.norm())
    due = stats.multivariate_normal(cov=[[1, 0.5], [0.5, 1]]).logpdf(point)
    assert joint.logpdf(*point) == pytest.approx(due, rel=1e-9)
    assert joint.pdf(50, 50) == 0


@pytest.mark.parametrize("theta", [-0.5, 1e-120, 1e-9, 0.3, 2, 50, 400])
def test_claytons_pairs_are_its_conditional_quantiles(theta):
    u, z = np.random.default_rng(1).random((5_000, 2)).T
    copula = Clayton(theta)
    assert ([u, copula.conditional_ppf(u, z)] == copula.sample(5_000, rng=1).T).all()
