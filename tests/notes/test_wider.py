"""The wider intervals that notes print, for results that are not a mean."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from mclab import intervals as iv
from mclab._core.moments import RunningMoments
from mclab._notes.wider import arms
from tests.notes.advice.following import note_of, printed_interval

X = np.random.default_rng(1).exponential(size=200)
NORMAL = np.random.default_rng(2).normal(size=200)
CALLS = {
    "not-normal": lambda x, **options: iv.variance(x, **options),
    "few-tail-values": lambda x, **options: iv.expected_shortfall(x, 0.9, **options),
    "influential-values": lambda x, **options: iv.bootstrap(
        x, np.var, resamples=99, rng=1, **options
    ),
    "skewed": lambda x, **options: iv.bootstrap(x[:30] ** 2, resamples=99, rng=1, **options),
}


def printed(found):
    return printed_interval(found.notes[0])


@given(st.sampled_from([-1, 1]), st.floats(0.5, 3), st.floats(0.5, 0.999))
def test_each_arm_is_the_longer_of_students_and_halls(sign, power, level):
    x = sign * X**power
    both = [iv.mean(x, method=method, level=level) for method in ("t", "hall")]
    due = x.mean() - min(each.low for each in both), max(each.high for each in both) - x.mean()
    assert arms(RunningMoments.of(x), stats.sem(x), level) == pytest.approx(due)


@pytest.mark.parametrize("code", CALLS)
def test_a_note_prints_an_interval_around_the_result_itself(code):
    found = CALLS[code](X)
    better = printed_interval(note_of(found, code))
    assert better.estimate == pytest.approx(found.estimate, abs=0.05 * better.half_width)


@pytest.mark.parametrize("code", CALLS)
def test_a_note_on_a_single_bound_prints_a_single_bound(code):
    two_sided = printed(CALLS[code](X, level=0.9))
    lower, upper = (printed(CALLS[code](X, side=side)) for side in ("lower", "upper"))
    assert lower.high == math.inf
    assert upper.low == (0 if code == "not-normal" else -math.inf)
    assert (lower.low, upper.high) == pytest.approx((two_sided.low, two_sided.high), rel=0.1)


def test_a_shortfall_with_a_long_tail_prints_its_own_interval_and_not_the_tails():
    # Most losses are 0, so the mean of those beyond the quantile is five times the shortfall.
    rng = np.random.default_rng(1)
    found = iv.expected_shortfall(rng.lognormal(size=10**4) * (rng.random(10**4) < 0.02), 0.9)
    assert printed(found).estimate == pytest.approx(found.estimate, rel=0.02)


def test_a_shortfall_with_ties_asks_for_enough_values_at_once():
    [note] = iv.expected_shortfall(np.append(np.zeros(9_998), [1, 2]), 0.9).notes
    assert "n ≥ 565,000" in note


def test_exchanging_the_samples_inverts_the_interval_of_a_ratio():
    one, other = printed(iv.variance_ratio(X, NORMAL)), printed(iv.variance_ratio(NORMAL, X))
    assert (one.low, one.high) == pytest.approx(
        (1 / other.high, 1 / other.low), rel=0.1
    )  # as printed


@pytest.mark.parametrize("other", [np.ones(50), [1, 2]])
def test_a_ratio_prints_no_interval_if_one_sample_shows_too_little(other):
    assert printed_interval(note_of(iv.variance_ratio(other, X), "not-normal")) is None


@pytest.mark.parametrize("scale", [1e-120, 1e120])
@pytest.mark.parametrize("code", ["not-normal", "few-tail-values"])
def test_a_printed_interval_does_not_depend_on_the_unit(code, scale):
    plain, scaled = printed(CALLS[code](X)), printed(CALLS[code](scale * X))
    assert scaled.high / scaled.estimate == pytest.approx(plain.high / plain.estimate, rel=0.05)


def test_the_bootstrap_t_does_not_advise_itself():
    found = iv.bootstrap([0] * 11 + [1], method="t", resamples=999, rng=1)
    assert note_of(found, "percentile-fallback")
    assert not any('method="t"' in note for note in found.notes)
