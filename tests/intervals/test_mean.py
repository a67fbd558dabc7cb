import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from statsmodels.stats.weightstats import DescrStatsW

from mclab import datasets, intervals


def test_one_two_three():
    interval = intervals.mean([1, 2, 3])
    assert (interval.estimate, interval.half_width) == pytest.approx((2, 2.484138), abs=5e-7)


@given(st.lists(st.integers(-1000, 1000), min_size=2, max_size=40), st.floats(0.5, 0.9999))
def test_both_methods_agree_with_statsmodels(x, level):
    oracle = DescrStatsW(np.array(x, dtype=float))
    for method, expected in (("t", oracle.tconfint_mean), ("normal", oracle.zconfint_mean)):
        found = intervals.mean(x, level=level, method=method)
        assert (found.low, found.high) == pytest.approx(expected(1 - level), rel=1e-9, abs=1e-9)


def test_an_extreme_level_agrees_with_the_cauchy_quantile():
    level = 1 - 1e-11
    with mpmath.workdps(40):
        expected = float(mpmath.tan(mpmath.pi * level / 2))
    assert intervals.mean([-1, 1], level=level).half_width == pytest.approx(expected, rel=1e-9)


@given(st.floats(0, 50), st.floats(0.01, 10), st.sampled_from([0.5, 0.9, 0.95, 0.999]))
def test_sample_size_is_the_smallest_that_is_enough(std, half_width, level):
    n = intervals.sample_size(std, half_width, level=level)

    def radius(n):
        return stats.t.isf((1 - level) / 2, n - 1) * std / n**0.5

    assert radius(n) <= half_width * (1 + 1e-12)
    assert n == 2 or radius(n - 1) > half_width * (1 - 1e-12)


def test_sample_size_reaches_astronomical_sizes():
    assert intervals.sample_size(1, 1e-12) == pytest.approx(1.959963984540054**2 * 1e24)


@pytest.mark.parametrize(("std", "half_width"), [(-1, 1), (1, 0), (1, 1e-200)])
def test_sample_size_refuses_the_impossible(std, half_width):
    with pytest.raises(ValueError, match=r"std|half_width"):
        intervals.sample_size(std, half_width)


def test_the_printed_tables_differ_from_student_only_at_the_listed_slips():
    first, second = datasets.load("tp3-table-1"), datasets.load("tp3-table-2")
    wrong = abs(first["t"] - stats.t.ppf(0.975, first["row"])) > 0.0006
    assert first["row"][wrong].tolist() == [8, 80]
    ratio = second["row"] / stats.t.ppf(0.975, second["row"]) ** 2
    assert second["row"][abs(second["ratio"] - ratio) > 0.01].tolist() == [40, 80]
