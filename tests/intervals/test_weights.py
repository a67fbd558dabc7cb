"""A mean and a quantile under importance weights, against closed forms, NumPy and equal weights."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

from mclab import intervals as iv
from tests.notes.weights import chain, normal

Z, LOGS = normal(0.5, 2)(np.random.default_rng(1), 4_000)
BOTH = [iv.weighted_mean, lambda x, logs, **options: iv.weighted_quantile(x, 0.3, logs, **options)]


def ends(interval):
    return interval.estimate, interval.low, interval.high


def codes(interval):
    return [note.code for note in interval.notes]


def test_the_mean_is_a_ratio_of_means():
    w = np.exp(LOGS)
    assert ends(iv.weighted_mean(Z, LOGS)) == pytest.approx(ends(iv.ratio(w * Z, w)))
    assert ends(iv.weighted_mean(Z, LOGS, normalise=False)) == pytest.approx(ends(iv.mean(w * Z)))


@pytest.mark.parametrize("side", ["two-sided", "lower", "upper"])
def test_equal_weights_give_the_usual_intervals(side):
    options, zeros = {"side": side, "level": 0.9}, np.zeros(Z.size)
    found = iv.weighted_mean(Z, zeros, **options)
    assert ends(found) == pytest.approx(ends(iv.mean(Z, **options)))
    assert found.level == 0.9
    for q in (0.2, 0.9):
        found, usual = iv.weighted_quantile(Z, q, zeros, **options), iv.quantile(Z, q, **options)
        assert ends(found) == pytest.approx(ends(usual), abs=0.02)


def test_rounding_in_q_moves_no_rank():
    for k in range(1, 100):
        assert iv.weighted_quantile(range(1, 101), k / 100, [7] * 100).estimate == k


@given(st.integers(0, 2**32), st.integers(2, 60), st.floats(0.001, 0.999), st.booleans())
def test_the_quantile_is_numpys(seed, n, q, has_ties):
    rng = np.random.default_rng(seed)
    x, logs = rng.normal(size=(2, n)) * 3
    x = x.round() if has_ties else x
    logs[2:][rng.random(n - 2) < 0.3] = -np.inf
    found = iv.weighted_quantile(x, q, logs)
    assert found.estimate == np.quantile(x, q, weights=np.exp(logs), method="inverted_cdf")
    assert found.estimate in found


@pytest.mark.parametrize("method", BOTH)
@pytest.mark.parametrize("constant", [-1e6, -800, 800, 1e6])
def test_a_constant_in_the_log_weights_changes_nothing(method, constant):
    assert ends(method(Z, LOGS + constant)) == pytest.approx(ends(method(Z, LOGS)))


def test_minus_infinity_cuts_the_target():
    logs = np.where(Z > 0, LOGS, -np.inf)
    assert (2 / np.pi) ** 0.5 in iv.weighted_mean(Z, logs, level=0.9999)
    assert special.ndtri(0.6) in iv.weighted_quantile(Z, 0.2, logs, level=0.9999)


@pytest.mark.parametrize("distance", [5, 30])
def test_exact_ratios_reach_a_far_tail(distance):
    z, logs = normal(-distance, 1)(np.random.default_rng(1), 20_000)
    p, options = special.ndtr(-distance), {"normalise": False, "level": 0.9999}
    chance = iv.weighted_mean(z < -distance, logs, **options)
    assert p in chance
    assert chance.half_width < p / 4
    found = iv.weighted_quantile(z, p, logs, **options)
    assert -distance in found
    assert found.half_width < 0.02
    assert "normalise=False" in iv.weighted_quantile(z, p, logs).notes[0]


def test_a_quantile_of_tied_values_holds_both_candidates():
    x = np.random.default_rng(1).permutation(1_000) < 98
    assert ends(iv.weighted_quantile(x, 0.9, np.zeros(1_000))) == (0, 0, 1)


def test_a_long_run_gets_a_wider_interval():
    z, logs = chain(0.8)(np.random.default_rng(1), 20_000)
    for method in BOTH:
        alone, in_batches = method(z, logs), method(z, logs, correlated=True)
        assert (codes(alone), codes(in_batches)) == (["correlated"], [])
        assert in_batches.half_width > 1.3 * alone.half_width


@pytest.mark.parametrize("method", BOTH)
def test_samples_that_show_nothing_get_a_note(method):
    assert codes(method(np.full(Z.size, 0.1), LOGS)) == ["no-variation"]
    assert codes(method(Z, 1e300 * Z))[0] == "small-effective-size"
    assert codes(method([1, 2, 4], [0, 0, 0]))[0] == "small-effective-size"
    assert codes(method(Z, LOGS + 1, normalise=False))[0] == "unnormalised-weights"


@pytest.mark.parametrize("method", BOTH)
@pytest.mark.parametrize(
    ("logs", "options", "error", "words"),
    [
        ([0, np.nan, 0], {}, ValueError, "log_weights must be finite or -inf"),
        ([0, np.inf, 0], {}, ValueError, "log_weights must be finite or -inf"),
        ([-np.inf] * 3, {}, ValueError, "all -inf"),
        ([0, 0], {}, ValueError, "one value for each"),
        ([0, 0, 900], {"normalise": False}, ValueError, "normalise=True"),
        ([-900] * 3, {"normalise": False}, ValueError, "normalise=True"),
        ([0, 0, 0], {"normalise": "no"}, TypeError, "True or False"),
        ([0, 0, 0], {"correlated": True}, ValueError, "at least 10"),
        ([0, 0, 0], {"level": 95}, ValueError, "level"),
    ],
)
def test_bad_input_is_refused(method, logs, options, error, words):
    with pytest.raises(error, match=words):
        method([1, 2, 3], logs, **options)


@pytest.mark.parametrize("total", [1, 50])
def test_plain_weights_are_not_taken_for_logarithms(total):
    x = np.random.default_rng(1).exponential(size=50)
    with pytest.raises(ValueError, match="Give their logarithms"):
        iv.weighted_mean(x, total * x / x.sum())
