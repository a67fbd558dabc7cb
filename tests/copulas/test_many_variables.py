import itertools
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from mclab import generators, integration
from mclab.copulas import Clayton, Gaussian, Student
from tests.support import SIGMAS, assert_mean_is

MATRIX = np.array([[1, 0.7, -0.3], [0.7, 1, 0.1], [-0.3, 0.1, 1]])
CORNERS = np.array([[0.5, 0.5, 0.5], [0.05, 0.1, 0.9], [0.9, 0.3, 0.6], [0.2, 0.999, 0.999]])
each_source = pytest.mark.parametrize("rng", [1, generators.MRG32k3a()], ids=["seed", "uniforms"])


def assert_cdf_is(points, due):
    assert ((points > 0) & (points < 1)).all()
    assert_mean_is((points[:, None] <= CORNERS).all(axis=2), due)


@pytest.mark.parametrize("theta", [0, 0.5, 3, 50])
def test_claytons_draws_have_its_distribution_function(theta):
    due = (np.sum(CORNERS**-theta, axis=1) - 2) ** (-1 / theta) if theta else CORNERS.prod(axis=1)
    assert_cdf_is(Clayton(theta, dim=3).sample(100_000, rng=1), due)
    assert_cdf_is(1 - Clayton(theta, dim=3).survival().sample(100_000, rng=2), due)


def test_a_huge_theta_keeps_the_marginals_uniform():
    for column in Clayton(1e5, dim=4).sample(5_000, rng=1).T:
        assert stats.kstest(column, "uniform").pvalue > 1e-4


@each_source
def test_gaussian_draws_have_scipys_distribution_function(rng):
    due = stats.multivariate_normal(cov=MATRIX, seed=1).cdf(stats.norm.ppf(CORNERS))
    assert_cdf_is(Gaussian(MATRIX).sample(50_000, rng=rng), due)


@each_source
@pytest.mark.parametrize("df", [1, 4.5])
def test_students_draws_have_scipys_distribution_function(rng, df):
    law = stats.multivariate_t(shape=MATRIX, df=df)
    due = law.cdf(stats.t.ppf(CORNERS, df), maxpts=50_000, random_state=1)
    assert_cdf_is(Student(MATRIX, df).sample(30_000, rng=rng), due)


@settings(derandomize=True, max_examples=25, deadline=None)
@given(*[st.floats(0.001, 0.999)] * 2, st.floats(-0.95, 0.95), st.floats(1, 50))
def test_students_pair_has_the_right_formulas(u, v, rho, df):
    copula, x = Student(rho, df), stats.t.ppf([u, v], df)
    joint = stats.multivariate_t(shape=[[1, rho], [rho, 1]], df=df).logpdf(x)
    assert copula.logpdf(u, v) == pytest.approx(joint - stats.t.logpdf(x, df).sum(), abs=1e-8)
    by_rows = integrate.quad(lambda s: copula.conditional_cdf(s, v), 0, u, epsabs=1e-10)[0]
    assert copula.cdf(u, v) == pytest.approx(by_rows, abs=1e-7)
    assert copula.conditional_cdf(u, copula.conditional_ppf(u, v)) == pytest.approx(v, abs=1e-8)


def test_students_pair_at_its_limits():
    copula, edges = (
        Student(0.5, 4),
        np.array(list(itertools.product([0, 1e-300, 0.5, 1], repeat=2))),
    )
    assert copula.cdf(0.5, 0.5) == pytest.approx(1 / 3)
    assert copula.conditional_cdf(1e-30, 1e-30) == pytest.approx(copula.tail_dependence[0] / 2)
    assert Student(0.5, 1e7).pdf(0.2, 0.9) == pytest.approx(Gaussian(0.5).pdf(0.2, 0.9), rel=1e-5)
    for method in (copula.cdf, copula.logpdf, copula.conditional_cdf, copula.conditional_ppf):
        assert not np.isnan(method(*edges.T)).any()


def test_a_matrix_may_come_in_any_form_and_two_by_two_is_a_pair():
    assert Gaussian(pd.DataFrame(MATRIX)) == Gaussian(MATRIX.tolist())
    assert Gaussian(MATRIX + np.triu(np.full((3, 3), 6e-8))).dim == 3
    assert Gaussian([[1, 0.5], [0.5, 1]]) == Gaussian(0.5)
    assert pickle.loads(pickle.dumps(Student(MATRIX, 3))).dim == 3
    assert Student(MATRIX, 3).tau[0, 1] == pytest.approx(Gaussian(0.7).tau)
    assert (repr(Clayton(2)), repr(Clayton(2, dim=3))) == (
        "Clayton(theta=2.0)",
        "Clayton(theta=2.0, dim=3)",
    )


@pytest.mark.parametrize("method", ["crude", "antithetic", "quasi"])
def test_an_expectation_takes_a_joint_distribution_of_three(method):
    law = Gaussian(MATRIX).with_margins(*[stats.norm()] * 3)
    found = integration.expectation(
        lambda x, y, z: (x + y + z) ** 2, law, 2**14, method=method, rng=1
    )
    assert abs(found.value - MATRIX.sum()) < SIGMAS * found.std_error


@pytest.mark.parametrize("make", [Gaussian, lambda matrix: Student(matrix, 4)])
@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        (np.ones((2, 3)), "must be square"),
        ([0.5, 0.2], "must be square"),
        (4 * MATRIX, "covariance matrix"),
        (np.triu(MATRIX), r"symmetric, but \[0, 1\] is 0.7"),
        ([[1, 1.2], [1.2, 1]], "strictly between"),
        ([[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]], "not positive definite .* above 0.444"),
        (1.5 * np.eye(3) - 0.5, "singular"),
        ([[1, np.nan], [np.nan, 1]], "must be finite"),
    ],
)
def test_what_is_no_correlation_matrix_is_told_why(make, matrix, message):
    with pytest.raises(ValueError, match=message):
        make(matrix)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Clayton(-0.2, dim=3), "at least 0 for dim=3"),
        (lambda: Clayton(1, dim=1), "dim must be at least 2"),
        (lambda: Student(0.5, 0), "df must be"),
        (lambda: Student.from_tau(0.5), "does not fix df"),
        (lambda: Clayton(1, dim=3).cdf(0.5, 0.5), "pairs only"),
        (lambda: Gaussian(MATRIX).with_margins(*[stats.norm()] * 3).pdf(0, 0), "pairs only"),
        (lambda: Gaussian(MATRIX).with_margins(*[stats.norm()] * 2), "takes 3 marginals"),
    ],
)
def test_other_bad_input_is_named(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


@pytest.mark.parametrize(
    "margins",
    [
        ([stats.norm(), stats.expon()],),
        ([stats.norm(), [1.0, 2.0]],),
        (stats.norm(), [stats.expon()]),
        (stats.norm(), np.arange(5.0)),
    ],
)
def test_a_list_among_the_margins_is_told_what_to_write(margins):
    with pytest.raises(TypeError, match=r"write with_margins\(\*margins\).*column of data"):
        Clayton(2).with_margins(*margins)


def test_a_single_margin_is_counted():
    with pytest.raises(ValueError, match="takes 3 marginals, not 1"):
        Gaussian(MATRIX).with_margins(stats.norm())


def test_a_fit_warns_of_labels_in_different_orders():
    x, y = map(pd.Series, Clayton(2).sample(200, rng=1).T)
    with pytest.warns(UserWarning, match="paired by position"):
        Gaussian.fit(x, y.sort_values())
