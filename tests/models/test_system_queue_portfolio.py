import numpy as np
import pytest
from scipy import stats

import mclab
from mclab import intervals
from mclab.generators import MRG32k3a
from mclab.models import Portfolio, Queue, system_lifetime
from tests.support import assert_mean_is, margin


@pytest.mark.parametrize(("n", "due"), [(5, 0.711), (40, 0.835)])
def test_the_systems_mean_and_its_lost_coverage(n, due):
    found = mclab.coverage(
        lambda rng: system_lifetime(rng, n),
        lambda x: intervals.mean(x, level=0.9),
        7 / 9,
        repeats=4000,
        rng=1,
    )
    assert_mean_is([each.estimate for each in found.intervals], 7 / 9)
    assert found.value == pytest.approx(due, abs=margin(due, 4000))


@pytest.mark.parametrize("source", [lambda: 1, MRG32k3a])
@pytest.mark.parametrize("queue", [Queue(), Queue(arrival_rate=2, shape=0.5, scale=0.5)])
def test_the_long_run_wait_is_pollaczek_and_khinchines(queue, source):
    assert_mean_is(queue.waits(3000, size=100, rng=source())[:, 300:].mean(axis=1), queue.mean_wait)


def test_the_queue_is_lindleys_recursion():
    assert Queue(arrival_rate=1, shape=1, scale=0.5).mean_wait == 0.5  # ρ/(μ − λ) for M/M/1
    waits = [0.0]
    for u, v in MRG32k3a().random((199, 2)):
        waits.append(max(waits[-1] + stats.gamma.ppf(u, 2, scale=0.35) - stats.expon.ppf(v), 0))
    assert Queue().waits(200, rng=MRG32k3a()) == pytest.approx(waits, abs=1e-12)
    with pytest.raises(ValueError, match="grows for ever"):
        _ = Queue(scale=0.5).mean_wait


@pytest.mark.parametrize(("method", "p", "n"), [("crude", 0.05, 5000), ("importance", 1e-6, 2000)])
def test_value_at_risk_covers_the_lognormal_quantile(method, p, n):
    book = Portfolio([60, 40], volatilities=0.2, loadings=[[0.6, 0.8], [0.6, 0.8]])
    truth = 100 * (1 - np.exp(0.2 * stats.norm.ppf(p)))
    found = mclab.coverage(
        lambda rng: book.value_at_risk(p, n, method=method, rng=rng),
        lambda x: x,
        truth,
        repeats=500,
        rng=1,
    )
    assert found.value == pytest.approx(0.95, abs=margin(0.95, 500))
    assert found.noted < 0.02


def test_the_losses_have_the_factor_models_moments():
    values, sigma, b = np.array([5, -2, 7]), np.array([0.1, 0.3, 0.2]), np.array([0.5, 0.9, -0.3])
    covariance = np.outer(sigma * b, sigma * b) + np.diag(sigma**2 * (1 - b**2))
    grown = values * np.exp(sigma**2 / 2)
    losses = Portfolio(values, volatilities=sigma, loadings=b).losses(1, 200_000)
    assert_mean_is(losses, values.sum() - grown.sum())
    assert_mean_is((losses - losses.mean()) ** 2, grown @ np.expm1(covariance) @ grown)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Portfolio([1, 2], volatilities=[0.1], loadings=0), "each of 2 assets"),
        (lambda: Portfolio([1], volatilities=0.1, loadings=1.2), "correlations"),
        (
            lambda: Portfolio([1], volatilities=0.1, loadings=0).value_at_risk(0.99, 9),
            "small chance",
        ),
    ],
)
def test_bad_portfolios_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
