import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import mclab
from mclab import intervals
from mclab.generators import GlibcRand
from mclab.intervals._resampling import Samples
from tests.support import assert_mean_is, margin

SKEWED = np.random.default_rng(1).lognormal(size=40)
each_method = pytest.mark.parametrize("method", ["percentile", "bca", "t"])


def ends(interval):
    return np.array([interval.low, interval.high])


@pytest.mark.parametrize("statistic", [np.mean, np.std])
@pytest.mark.parametrize("method", ["percentile", "bca"])
@pytest.mark.slow
def test_it_agrees_with_scipy_to_within_resampling_noise(method, statistic):
    gaps = [
        ends(intervals.bootstrap(SKEWED, statistic, method=method, rng=seed))
        - stats.bootstrap(
            (SKEWED,), statistic, method=method, random_state=100 + seed
        ).confidence_interval
        for seed in range(30)
    ]
    assert_mean_is(gaps, 0)


def test_the_bootstrap_t_agrees_with_its_definition():
    def by_definition(rng):
        resamples = rng.choice(SKEWED, (9999, 40))
        t = (resamples.mean(axis=1) - SKEWED.mean()) / stats.sem(resamples, axis=1)
        return SKEWED.mean() - np.quantile(t, [0.95, 0.05]) * stats.sem(SKEWED)

    def gap(rng):
        return ends(intervals.bootstrap(SKEWED, method="t", level=0.9, rng=rng)) - by_definition(
            rng
        )

    assert_mean_is(mclab.replicate(gap, 30, rng=1), 0)


@pytest.mark.parametrize(
    ("method", "statistic", "truth", "n"),
    [
        ("t", np.mean, 1, 50),
        ("bca", np.mean, 1, 300),
        ("percentile", np.median, np.log(2), 100),
        ("t", lambda x, axis=-1: np.log(x.mean(axis=axis)), 0, 40),
    ],
)
@pytest.mark.slow
def test_it_covers_on_exponential_data(method, statistic, truth, n):
    def study(rng):
        x = rng.exponential(size=n)
        return intervals.bootstrap(x, statistic, method=method, resamples=299, rng=rng)

    found = mclab.coverage(study, lambda interval: interval, truth, repeats=400, rng=1)
    assert found.value == pytest.approx(0.95, abs=margin(0.95, 400))


@each_method
def test_a_statistic_needs_no_axis_and_may_sort_its_input(method):
    def middle(x):
        x.sort()
        return (x[19] + x[20]) / 2

    x = SKEWED.copy()
    options = {"method": method, "resamples": 200, "rng": 1}
    assert intervals.bootstrap(x, middle, **options) == intervals.bootstrap(x, np.median, **options)
    assert (x == SKEWED).all()


def test_a_given_standard_error_is_used():
    basic = intervals.bootstrap(SKEWED, method="t", std_error=lambda x: 1.0, rng=1)
    percentile = intervals.bootstrap(SKEWED, method="percentile", rng=1)
    assert ends(basic) == pytest.approx(2 * SKEWED.mean() - ends(percentile)[::-1])


@each_method
@pytest.mark.parametrize("statistic", [np.mean, np.median])
@pytest.mark.parametrize("x", [[2.5] * 40, [0] * 39 + [1], [0.1] * 37 + [5, 5, 7], [1, 2]])
def test_tied_data_give_a_finite_interval_with_a_note(x, statistic, method):
    interval = intervals.bootstrap(x, statistic, method=method, resamples=999, rng=1)
    assert np.isfinite(ends(interval)).all()
    assert interval.notes


@given(
    st.lists(st.sampled_from([0, 0.1, 1e9]), min_size=2, max_size=9), st.sampled_from(["bca", "t"])
)
def test_no_small_sample_breaks_it(x, method):
    assert np.isfinite(ends(intervals.bootstrap(x, method=method, resamples=99, rng=1))).all()


@each_method
@pytest.mark.parametrize("scale", [1e-200, 1e140])
def test_the_unit_does_not_matter(method, scale):
    plain, scaled = (intervals.bootstrap(SKEWED * s, method=method, rng=1) for s in (1, scale))
    assert ends(scaled) / scale == pytest.approx(ends(plain))


def test_a_fallback_is_named():
    interval = intervals.bootstrap([0] * 39 + [1], method="t", rng=1)
    assert interval.method == "percentile bootstrap"
    assert any(note.code == "percentile-fallback" for note in interval.notes)


def test_its_other_notes():
    x = np.random.default_rng(1).normal(size=100)
    assert intervals.bootstrap(x, rng=GlibcRand(1)).notes == ()
    assert intervals.bootstrap(x, np.max, rng=1).notes[1].code == "ties"
    assert intervals.bootstrap(x, resamples=50, rng=1).notes[0].code == "few-resamples"
    assert intervals.bootstrap(x[:15], np.std, rng=1).notes[-1].code == "normal-approximation"


def test_a_spread_of_skewed_data_rarely_misses_in_silence():
    def study(rng):
        return intervals.bootstrap(rng.exponential(size=50), np.var, resamples=499, rng=rng)

    found = mclab.coverage(study, lambda interval: interval, 1, repeats=400, rng=1)
    assert found.value < 0.95 - margin(0.95, 400)
    assert found.silent_misses < 0.05


def test_a_long_jackknife_leaves_out_disjoint_groups():
    x = np.arange(6000.0)
    sums = Samples(x, False).jackknife(
        [0], lambda rows: rows[0].sum(axis=1), np.random.default_rng(1)
    )
    assert sums.size == 2000
    assert (x.sum() - sums).sum() == x.sum()


@each_method
def test_memory_does_not_grow_with_the_resamples(method):
    x = np.random.default_rng(1).normal(size=20_000)
    tracemalloc.start()
    intervals.bootstrap(x, method=method, resamples=1000, rng=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1000 * x.nbytes / 20


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "BCA"}, "method must be one of"),
        ({"statistic": np.sort}, "must be one number"),
        ({"statistic": lambda x: 1.0 if len(set(x)) == 40 else np.nan}, "on every resample"),
        ({"statistic": lambda x, axis=None: x.mean()}, "one number a row"),
        ({"std_error": np.std}, 'for method="t" only'),
        ({"std_error": lambda x: -1, "method": "t"}, "negative"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        intervals.bootstrap(SKEWED, **options)
