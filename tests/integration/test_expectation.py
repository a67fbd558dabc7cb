import numpy as np
import pytest
from scipy import stats

from mclab import copulas, integration
from tests.support import SIGMAS

N = stats.norm()
CASES = {
    "normal": (np.exp, stats.Normal(), np.exp(0.5)),
    "counts": (np.square, stats.poisson(3), 12),
    "mixed": (np.multiply, [stats.gamma(2), stats.binom(5, 0.2)], 2),
    "copula": (np.multiply, copulas.Gaussian(0.6).with_margins(N, N), 0.6),
    "bounded": (np.sqrt, stats.uniform(0, 4), 4 / 3),
}


@pytest.mark.parametrize("method", ["crude", "antithetic", "quasi"])
@pytest.mark.parametrize("case", CASES)
def test_it_needs_no_proposal(case, method):
    f, law, truth = CASES[case]
    found = integration.expectation(f, law, 2**14, method=method, rng=1)
    assert abs(found.value - truth) < SIGMAS * found.std_error
    assert found.n == 2**14


def test_each_method_beats_the_one_before_on_a_smooth_monotone_problem():
    crude, pairs, even = (
        integration.expectation(lambda z: 100 + np.exp(z / 4), N, 2**14, method=m, rng=1).std_error
        for m in ("crude", "antithetic", "quasi")
    )
    assert crude > 3 * pairs > 30 * even


@pytest.mark.parametrize("method", ["crude", "antithetic", "quasi"])
@pytest.mark.parametrize("edge", [4, 9])
def test_a_proposal_works_with_each_method_and_its_blind_side_is_named(method, edge):
    def run(f):
        return integration.expectation(f, N, 2**13, proposal=stats.norm(edge), method=method, rng=1)

    one = run(lambda z: z > edge)
    assert abs(one.value - N.sf(edge)) < SIGMAS * one.std_error
    assert "unvisited-region" not in [note.code for note in one.notes]
    both = run(lambda z: abs(z) > edge)
    assert both.value == one.value
    assert both.notes[0].code == "unvisited-region"
    assert f"near (-{edge}" in both.notes[0]


def test_a_blind_side_among_counts():
    law = stats.binom(100, 0.5)
    found = integration.expectation(
        lambda k: abs(k - 50) > 20, law, 5_000, proposal=stats.binom(100, 0.7), rng=1
    )
    assert found.notes[0].code == "unvisited-region"
    assert "near (2" in found.notes[0]


@pytest.mark.parametrize("fail", [lambda z: np.full_like(z, np.nan), lambda z: 1 / 0])
def test_f_need_not_be_defined_far_from_the_draws(fail):
    def f(z):
        return fail(z) if z.min() < -3 else z > 4

    assert integration.expectation(f, N, 5_000, proposal=stats.norm(4), rng=1).notes == ()


def test_an_unknown_method_lists_the_known_ones():
    with pytest.raises(ValueError, match="'crude', 'antithetic', 'quasi'"):
        integration.expectation(np.exp, N, 100, method="sobol")


def test_a_multivariate_distribution_is_pointed_to_copulas():
    with pytest.raises(TypeError, match=r"one variable each.*copulas\.Gaussian"):
        integration.expectation(np.multiply, stats.multivariate_normal([0, 0]), 100)


def test_without_the_stretch_it_is_plain_quasi_and_more_precise_on_a_bounded_f():
    def f(*z):
        return np.prod(N.cdf(z), axis=0)

    def by(stretch):
        return integration.expectation(f, [N] * 4, 2**12, method="quasi", stretch=stretch, rng=1)

    plain = integration.quasi(lambda *u: np.prod(u, axis=0), [(0, 1)] * 4, 2**12, rng=1)
    assert (by(False).value, by(False).notes) == (pytest.approx(plain.value, rel=1e-12), ())
    assert abs(plain.value - 1 / 16) < SIGMAS * plain.std_error
    assert by(False).std_error < by(True).std_error


@pytest.mark.parametrize("n", [2**10, 2**16])
def test_an_unbounded_f_is_told_to_stretch_only_where_that_changes_something(n):
    def notes(f, law):
        return integration.expectation(f, law, n, method="quasi", stretch=False, rng=1).notes

    [note] = notes(np.exp, N)
    assert note.code == "unbounded-integrand"
    assert "stretch=True" in note
    [note] = notes(lambda x: x**-0.3, stats.uniform())
    assert "stretch" not in note
