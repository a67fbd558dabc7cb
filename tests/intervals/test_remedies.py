"""Batch means, ratios, differences and several samples, against SciPy and closed forms."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import stats

from mclab import intervals
from tests.notes.problems import ar, correlation

RNG = np.random.default_rng(1)
X, Y = RNG.gamma(9, size=120), RNG.gamma(4, size=80)
PARTNER = X / 2 + RNG.normal(size=120)
ALTERNATIVES = {"two-sided": "two-sided", "lower": "greater", "upper": "less"}


def ends(found):
    return found.low, found.high


@pytest.mark.parametrize(("side", "alternative"), ALTERNATIVES.items())
def test_a_difference_is_scipys(side, alternative):
    welch = stats.ttest_ind(X, Y, equal_var=False, alternative=alternative)
    found = intervals.difference(X, Y, paired=False, level=0.9, side=side)
    assert ends(found) == pytest.approx(tuple(welch.confidence_interval(0.9)))
    paired = stats.ttest_rel(X, PARTNER, alternative=alternative)
    found = intervals.difference(X, PARTNER, paired=True, level=0.9, side=side)
    assert ends(found) == pytest.approx(tuple(paired.confidence_interval(0.9)))


@given(st.floats(0.01, 100), st.sampled_from([-1, 1]))
def test_a_ratio_has_the_delta_methods_variance(scale, sign):
    top, bottom = scale * PARTNER, sign * X
    gradient = np.array([1, -top.mean() / bottom.mean()]) / bottom.mean()
    error = np.sqrt(gradient @ np.cov(top, bottom) @ gradient / X.size)
    due = stats.t.interval(0.95, X.size - 1, top.mean() / bottom.mean(), error)
    assert ends(intervals.ratio(top, bottom)) == pytest.approx(due)


def test_a_ratio_doubts_an_unsure_denominator_and_an_exact_fit():
    assert intervals.ratio(X, X - 8.5).notes[0].code == "imprecise-denominator"
    assert intervals.ratio(0.3 * X, X).notes[0].code == "no-variation"


def test_batch_means_are_students_interval_on_fewer_batches_as_the_memory_grows():
    for rho, count in ((0, 32), (0.995, 5)):
        x = ar(np.random.default_rng(1), 16_000, rho)
        found = intervals.batch_means(x)
        assert found.method == f"{count} batch means"
        due = stats.ttest_1samp(x.reshape(count, -1).mean(axis=1), 0).confidence_interval()
        assert ends(found) == pytest.approx(tuple(due))


@given(st.lists(st.floats(-1e6, 1e6), min_size=10, max_size=300))
@example([0.0] * 9 + [5e-324])
def test_batch_means_use_every_value(x):
    assert intervals.batch_means(x).estimate == pytest.approx(np.mean(x), abs=1e-6)


def spread_ratio(x, y, axis=-1):
    return x.var(axis) / y.var(axis)


@pytest.mark.parametrize("method", ["bca", "percentile"])
@pytest.mark.parametrize(
    ("samples", "statistic", "paired"),
    [((X, Y), spread_ratio, False), ((X, PARTNER), correlation, True)],
)
def test_a_bootstrap_of_several_samples_is_scipys(samples, statistic, paired, method):
    options = {"paired": paired, "method": method}
    due = stats.bootstrap(samples, statistic, n_resamples=40_000, rng=2, **options)
    found = intervals.bootstrap(samples, statistic, resamples=40_000, rng=1, **options)
    # Each end has a standard error of about 0.02 of the statistic's own.
    assert ends(found) == pytest.approx(
        tuple(due.confidence_interval), abs=0.12 * due.standard_error
    )


def test_the_bootstrap_t_of_a_difference_is_near_welchs():
    def gap(x, y, axis=-1):
        return x.mean(axis) - y.mean(axis)

    def error(x, y, axis=-1):
        return np.hypot(stats.sem(x, axis), stats.sem(y, axis))

    found = intervals.bootstrap((X, Y), gap, method="t", std_error=error, rng=1)
    welch = intervals.difference(X, Y, paired=False)
    assert ends(found) == pytest.approx(ends(welch), abs=0.1 * welch.half_width)
    nested = intervals.bootstrap((X, Y), gap, method="t", resamples=500, rng=1)
    assert nested.half_width == pytest.approx(
        welch.half_width, rel=0.4
    )  # 50 inner resamples: ± 10 %


def test_a_tuple_of_numbers_is_still_one_sample():
    alone = intervals.bootstrap(X, rng=1)
    assert intervals.bootstrap(tuple(X), rng=1) == intervals.bootstrap((X,), rng=1) == alone


@pytest.mark.parametrize(
    "slip",
    [
        lambda a, axis=None: a.mean(axis) / a.std(),
        lambda a, axis=None: a.mean() / a.std(axis),
    ],
)
def test_a_statistic_that_forgets_its_axis_once_gets_the_right_interval(slip):
    due = intervals.bootstrap(X, lambda a: a.mean() / a.std(), resamples=500, rng=1)
    assert intervals.bootstrap(X, slip, resamples=500, rng=1) == due


def test_pairs_taken_as_independent_get_a_note():
    assert "paired=True" in intervals.difference(X, PARTNER, paired=False).notes[-1]
    assert "paired=True" in "".join(intervals.bootstrap((X, PARTNER), spread_ratio, rng=1).notes)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: intervals.difference(X, Y, paired=True), "120 and 80 values"),
        (lambda: intervals.difference(X, Y, paired="no"), "True or False"),
        (lambda: intervals.ratio(X, Y), "must come in pairs"),
        (lambda: intervals.ratio([1, 2], [1, -1]), "mean of 0"),
        (lambda: intervals.bootstrap([X, Y], spread_ratio), "as a tuple"),
        (lambda: intervals.batch_means(X[:9]), "at least 10"),
        (lambda: intervals.bootstrap((X, Y)), "must take 2 samples"),
        (lambda: intervals.bootstrap((X, Y), spread_ratio, paired=True), "one length"),
        (lambda: intervals.bootstrap((X, [1, np.nan]), spread_ratio), r"x\[1\] must be finite"),
    ],
)
def test_a_slip_is_named(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def test_a_ratio_s_notes_speak_of_its_pairs():
    [heavy] = intervals.ratio(np.append(np.resize(X, 2_000), 200), np.ones(2_001)).notes[:1]
    assert "Tail too heavy" in heavy
    assert "pairs" in heavy
    assert "quantile" not in heavy
    assert "every numerator is 0.3 times" in intervals.ratio(0.3 * X, X).notes[0]


def test_empty_pairs_do_not_make_a_ratio_s_tail_heavy():
    rng = np.random.default_rng(1)
    happens = rng.permutation(20_000) < 200
    x = rng.uniform(1, 2, 20_000)
    found, alone = intervals.ratio(x * happens, happens), intervals.mean(x[happens])
    assert found.half_width == pytest.approx(alone.half_width, rel=0.01)
    assert not any(note.code == "heavy-tail" for note in found.notes)


def test_differences_of_rounding_alone_are_told_from_small_ones():
    note = intervals.difference(np.exp(np.log(X)), X, paired=True).notes[0]
    assert note.code == "no-variation"
    assert "up to rounding" in note
    small = intervals.difference(X + 1e-10 * (PARTNER - X / 2), X, paired=True)
    assert not any(note.code == "no-variation" for note in small.notes)


@pytest.mark.parametrize(
    "of_pairs",
    [
        intervals.ratio,
        lambda x, y: intervals.difference(x, y, paired=True),
        lambda x, y: intervals.bootstrap((x, y), correlation, paired=True, resamples=99, rng=1),
    ],
)
def test_columns_whose_labels_are_in_different_orders_get_a_note(of_pairs):
    x, y = pd.Series(X), pd.Series(PARTNER).sample(frac=1, random_state=1)
    assert of_pairs(x, y).notes[0].code == "misaligned-labels"
    for meant in (y.loc[x.index], y.to_numpy(), list(y), y.set_axis(x.index + 1)):
        assert not any(note.code == "misaligned-labels" for note in of_pairs(x, meant).notes)


def test_a_difference_of_values_near_the_largest_allowed_keeps_its_note():
    found = intervals.difference([0, 1e149], Y, paired=False)
    assert (found.estimate, found.notes[0].code) == (pytest.approx(5e148), "few-values")
