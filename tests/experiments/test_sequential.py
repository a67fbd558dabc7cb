import itertools
import math

import numpy as np
import pytest
from scipy import stats

import mclab
from tests.support import margin


def normal(mean):
    return lambda rng, size: rng.normal(mean, 1, size)


@pytest.mark.parametrize("fraction", [0.1, 0.5, 1])
@pytest.mark.parametrize("mean", [2, -2])
def test_each_step_is_the_lab_sheets(mean, fraction):
    result = mclab.estimate_until(normal(mean), rel_tol=0.05, pilot=10, fraction=fraction, rng=1)
    sizes = np.arange(2, 20_000)
    table_2 = sizes / stats.t.ppf(0.975, sizes - 1) ** 2
    forecasts = [
        sizes[np.argmax(table_2 >= look.variance / (0.05 * look.value) ** 2)]
        for look in result.history
    ]
    assert result.history[0].n == 10
    for (look, after), forecast in zip(itertools.pairwise(result.history), forecasts, strict=False):
        assert after.n - look.n == math.ceil(fraction * (forecast - look.n)) > 0
    assert result.converged
    assert forecasts[-1] <= result.n == result.history[-1].n


@pytest.mark.slow
def test_the_final_interval_covers():
    found = mclab.coverage(
        lambda rng: mclab.estimate_until(normal(2), abs_tol=0.08, pilot=30, rng=rng),
        lambda result: result,
        2,
        rng=1,
    )
    assert found.value == pytest.approx(0.95, abs=margin(0.95, found.n))
    assert max(interval.half_width for interval in found.intervals) <= 0.08 + 1e-15


@pytest.mark.parametrize("tolerance", [{"rel_tol": 0.2}, {"abs_tol": 2e-5}])
def test_a_pilot_of_zeros_does_not_converge(tolerance):
    result = mclab.estimate_until(
        lambda rng, size: rng.random(size) < 1e-4, pilot=10, rng=1, **tolerance
    )
    assert result.history[0].variance == 0
    assert result.converged
    assert result.value == pytest.approx(1e-4, abs=margin(1e-4, result.n))
    assert result.interval.half_width > 0


@pytest.mark.parametrize("constant", [0, 0.1])
def test_a_constant_runs_to_the_budget(constant):
    result = mclab.estimate_until(lambda rng, size: np.full(size, constant), abs_tol=1, max_n=5000)
    assert (result.converged, result.n) == (False, 5000)
    assert [note.code for note in result.notes] == ["no-variation", "budget-exhausted"]


@pytest.mark.parametrize("draw", [normal(0), lambda rng, size: np.resize([1.0, -1.0], size)])
def test_a_zero_mean_under_rel_tol_ends_at_the_budget(draw):
    result = mclab.estimate_until(draw, rel_tol=0.01, max_n=10_000, rng=1)
    assert (result.converged, result.n) == (False, 10_000)
    assert result.notes[-1].code == "budget-exhausted"
    assert "give abs_tol" in str(result)


def test_with_both_tolerances_either_is_enough():
    assert mclab.estimate_until(normal(0), rel_tol=0.01, abs_tol=0.1, rng=1).n < 1000
    assert mclab.estimate_until(normal(100), rel_tol=0.01, abs_tol=1e-9, rng=1).n == 100


def test_a_short_budget_says_what_is_needed():
    def alternating(rng, size):
        return np.resize([1.0, 3.0], size)

    result = mclab.estimate_until(alternating, abs_tol=0.001, max_n=1000)
    assert "needs about 3,800,000" in result.notes[-1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "Give a precision"),
        ({"abs_tol": 0}, "abs_tol must be positive"),
        ({"rel_tol": 5}, "For 5 %, write 0.05"),
        ({"abs_tol": 1, "fraction": 0}, "fraction must be positive"),
        ({"abs_tol": 1, "fraction": 1.5}, "fraction must be from 0 to 1"),
        ({"abs_tol": 1, "pilot": 1}, "pilot must be at least 2"),
        ({"abs_tol": 1, "max_n": 50}, "max_n must be at least pilot"),
        ({"abs_tol": 1, "rule": "guess"}, "rule must be one of 'tp3'"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        mclab.estimate_until(normal(1), **options)


def test_a_pilot_mean_near_zero_does_not_send_it_to_the_budget():
    def draws(rng):
        return mclab.estimate_until(normal(0.1), rel_tol=0.2, max_n=10**7, rng=rng).n

    assert mclab.replicate(draws, 100, rng=1).max() < 5 * (1.96 / 0.02) ** 2


@pytest.mark.parametrize("tolerance", [{"abs_tol": 0.05}, {"rel_tol": 0.05}])
@pytest.mark.parametrize("seed", range(10))
def test_the_sequential_rule_stops_at_the_first_n_and_wastes_no_draw(seed, tolerance):
    seen = []

    def draw(rng, size):
        seen.extend(rng.exponential(size=size))
        return seen[-size:]

    result = mclab.estimate_until(draw, rule="sequential", pilot=10, rng=seed, **tolerance)
    x, n = np.array(seen), np.arange(1, len(seen) + 1)[9:]
    means = np.cumsum(x)[9:] / n
    errors = np.sqrt((np.cumsum(x * x)[9:] / n - means**2) / (n - 1))
    met = stats.t.ppf(0.975, n - 1) * errors <= 0.05 * (means if "rel_tol" in tolerance else 1)
    assert n[met].tolist() == [result.n] == [len(seen)]


def test_steins_rule_is_exact_with_a_tiny_pilot():
    def study(rng):
        return mclab.estimate_until(normal(2), abs_tol=0.2, rule="two-stage", pilot=3, rng=rng)

    found = mclab.coverage(study, lambda result: result, 2, repeats=3000, rng=1)
    assert found.value == pytest.approx(0.95, abs=margin(0.95, 3000))
    pilot, last = study(1).history
    assert last.n == math.ceil(stats.t.ppf(0.975, 2) ** 2 * pilot.variance / 0.2**2)
    assert last.interval.half_width <= 0.2


@pytest.mark.parametrize("rule", ["sequential", "two-stage"])
@pytest.mark.slow
def test_every_rule_minds_zeros_and_the_budget(rule):
    rare = mclab.estimate_until(lambda r, k: r.random(k) < 1e-4, rel_tol=0.2, rule=rule, rng=1)
    assert rare.value == pytest.approx(1e-4, abs=margin(1e-4, rare.n))
    for options in ({"rel_tol": 0.1}, {"abs_tol": 1e-4}):
        short = mclab.estimate_until(normal(0), rule=rule, max_n=10**5, rng=1, **options)
        assert (short.converged, short.n) == (False, 10**5)
        assert short.notes[-1].code == "budget-exhausted"
