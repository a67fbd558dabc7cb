"""A quantile of one long run, and batch means that allow for skewness."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from mclab import intervals
from tests.notes.queues import exponential_waits, lognormal_queue
from tests.support import ar

WAITS = exponential_waits(np.random.default_rng(1), 50_000)


def test_sectioning_is_students_interval_about_the_whole_runs_quantile():
    whole = np.quantile(WAITS, 0.95, method="inverted_cdf")
    parts = np.quantile(WAITS.reshape(5, -1), 0.95, axis=1, method="inverted_cdf")
    radius = stats.t.ppf(0.975, 4) * math.sqrt(np.sum((parts - whole) ** 2) / 20)
    found = intervals.quantile(WAITS, 0.95, method="sectioning")
    assert (found.estimate, found.low) == (whole, pytest.approx(whole - radius))
    assert whole + radius < found.high < whole + 2 * radius  # the side of the long tail
    assert found.notes == ()


def test_a_low_quantile_is_lengthened_downwards():
    found = intervals.quantile(-WAITS, 0.05, method="sectioning")
    assert found.estimate - found.low > found.high - found.estimate


def test_a_correlated_quantile_is_sent_to_sectioning():
    [note] = intervals.quantile(WAITS, 0.95).notes
    assert 'method="sectioning"' in note


def test_sectioning_says_when_the_run_cannot_tell():
    runs = [(WAITS[:2_000], 0.999), (np.arange(1_000), 0.5), (np.ones(100), 0.5)]
    found = [intervals.quantile(x, q, method="sectioning") for x, q in runs]
    codes = [each.notes[0].code for each in found]
    assert codes == ["few-tail-values", "short-run", "no-variation"]
    with pytest.raises(ValueError, match="10"):
        intervals.quantile([1, 2, 3], 0.5, method="sectioning")


def test_a_quantile_inside_an_atom_is_that_atom():
    found = intervals.quantile(WAITS, 0.1, method="sectioning")  # 3 customers in 10 do not wait
    assert (found.low, found.high, found.notes) == (0, 0, ())


@given(
    st.lists(st.floats(-1e6, 1e6), min_size=10, max_size=200),
    st.floats(0.001, 0.999),
    st.sampled_from(["two-sided", "lower", "upper"]),
)
def test_sectioning_holds_the_empirical_quantile(x, q, side):
    found = intervals.quantile(x, q, method="sectioning", side=side)
    assert found.low <= found.estimate == intervals.empirical_quantile(x, q) <= found.high


def test_halls_batch_means_only_lengthen_the_side_of_the_long_tail():
    x = lognormal_queue(1, 0.5)[0](np.random.default_rng(1), 5_000)
    plain, longer = intervals.batch_means(x), intervals.batch_means(x, method="hall")
    assert [note.code for note in plain.notes] == ["skewed"]
    assert (longer.estimate, longer.low, longer.notes) == (plain.estimate, plain.low, ())
    assert longer.high > plain.high
    assert intervals.batch_means(-x, method="hall").low == pytest.approx(-longer.high)


def test_halls_batch_means_keep_the_note_on_a_short_run():
    x = ar(np.random.default_rng(1), 500, 0.99)
    assert intervals.batch_means(x, method="hall").notes[0].code == "short-run"
