from functools import partial

import numpy as np
import pytest
from scipy import signal, stats
from statsmodels.stats.diagnostic import acorr_ljungbox, lilliefors
from statsmodels.tsa.stattools import acf

import mclab
from mclab import diagnostics
from tests.support import margin

CHECKS = {
    "kolmogorov": diagnostics.normality,
    "chi-square": partial(diagnostics.normality, method="chi-square"),
    "autocorrelation": diagnostics.autocorrelation,
    "drift": diagnostics.drift,
}
each_check = pytest.mark.parametrize("check", CHECKS.values(), ids=CHECKS)


def rejection_rate(check, sample, repeats):
    return 1 - mclab.replicate(lambda rng: check(sample(rng)).passed, repeats, rng=1).mean()


@pytest.mark.parametrize("n", [12, 60, 400, 1500])
def test_kolmogorov_agrees_with_statsmodels(n):
    x = np.random.default_rng(n).standard_t(15, size=n)
    statistic, p_value = lilliefors(x, pvalmethod="table")
    found = diagnostics.normality(x)
    assert found.statistic == pytest.approx(statistic)
    # The table is interpolated between its quantiles, which costs up to 0.02.
    assert found.p_value == pytest.approx(p_value, abs=0.02 + margin(p_value, 9999))


def test_chi_square_is_pearsons_statistic():
    x = np.random.default_rng(1).normal(size=1000)
    edges = stats.norm.ppf(np.linspace(0, 1, 33), x.mean(), x.std(ddof=1))
    found = diagnostics.normality(x, method="chi-square")
    expected = stats.chisquare(np.histogram(x, edges)[0], ddof=2)
    assert (found.statistic, found.p_value) == pytest.approx(tuple(expected))


def test_autocorrelation_agrees_with_statsmodels():
    x = np.random.default_rng(1).gamma(2, size=150)
    found = diagnostics.autocorrelation(x, lags=7)
    assert found.correlations == pytest.approx(acf(x, nlags=7)[1:])
    assert (found.statistic, found.p_value) == pytest.approx(
        acorr_ljungbox(x, [7]).iloc[0].tolist()
    )


def test_drift_agrees_with_scipy():
    x = np.random.default_rng(1).gamma(2, size=41)
    found, expected = diagnostics.drift(x), stats.ttest_ind(x[21:], x[:21], equal_var=False)
    assert (found.statistic, found.p_value) == pytest.approx((expected.statistic, expected.pvalue))
    assert not diagnostics.drift([0, 0, 1, 1]).passed


@each_check
@pytest.mark.parametrize("n", [100, 2000])
def test_a_true_hypothesis_is_rejected_one_time_in_twenty(check, n):
    rate = rejection_rate(check, lambda rng: rng.normal(1e6, 3, n), 2000)
    assert rate == pytest.approx(0.05, abs=margin(0.05, 2000))


@pytest.mark.parametrize(
    ("name", "sample"),
    [
        ("kolmogorov", lambda rng: rng.exponential(size=200)),
        ("chi-square", lambda rng: rng.exponential(size=200)),
        ("autocorrelation", lambda rng: signal.lfilter([1], [1, -0.5], rng.normal(size=200))),
        ("drift", lambda rng: rng.normal(size=200) + np.linspace(0, 2, 200)),
    ],
)
def test_a_plainly_false_hypothesis_is_rejected(name, sample):
    assert rejection_rate(CHECKS[name], sample, 200) > 0.95


@each_check
@pytest.mark.parametrize(("x", "message"), [([1, 2, 3], "at least"), ([7] * 50, "must vary")])
def test_what_cannot_be_tested_is_refused(check, x, message):
    with pytest.raises(ValueError, match=message):
        check(x)


def test_a_check_reads_as_a_sentence():
    check = diagnostics.Check("Drift", "Welch", 2.2, 0.03, 0.99)
    assert str(check) == "Drift: not detected at a risk of 1 % (Welch statistic 2.200, p = 0.030)"
    assert check
    assert not diagnostics.Check("Drift", "Welch", 2.2, 0.03, 0.95)


@each_check
def test_a_risk_given_as_the_level_is_refused(check):
    with pytest.raises(ValueError, match=r"write 0\.95"):
        check(range(50), level=0.05)
