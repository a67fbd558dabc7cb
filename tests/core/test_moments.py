from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from mclab import RunningMoments


def merged(pieces):
    return sum(map(RunningMoments.of, pieces), RunningMoments())


@pytest.mark.parametrize(
    "pieces", [[[0, 1, 2]], [[0], [1], [2]], [[0, 1], [2]], [[], [2], [0, 1], []]]
)
def test_a_large_offset_costs_no_accuracy(pieces):
    moments = merged([[1e9 + x for x in piece] for piece in pieces])
    assert (moments.n, moments.mean, moments.variance) == (3, 1e9 + 1, 1)


@given(st.lists(st.lists(st.integers(-(10**6), 10**6), max_size=12), min_size=1, max_size=6))
def test_any_split_agrees_with_exact_arithmetic(pieces):
    pieces = [*pieces, [0, 1]]
    values = [x for piece in pieces for x in piece]
    n, mean = len(values), Fraction(sum(values), len(values))
    s2, s3, s4 = (float(sum((x - mean) ** k for x in values)) for k in (2, 3, 4))
    moments = merged(pieces)
    assert (moments.minimum, moments.maximum) == (min(values), max(values))
    assert moments.mean == pytest.approx(float(mean), abs=1e-9)
    assert moments.variance == pytest.approx(s2 / (n - 1), rel=1e-11)
    assert moments.skewness == pytest.approx(n**0.5 * s3 / s2**1.5, abs=1e-10)
    assert moments.kurtosis == pytest.approx(n * s4 / s2**2, rel=1e-10)


@pytest.mark.parametrize("scale", [1e-300, 1e-120, 1, 1e140])
def test_the_shape_is_right_at_any_scale(scale):
    x = np.concatenate([np.zeros(10), np.random.default_rng(1).gamma(2, size=990)])
    moments = merged(np.split(x * scale, 100))
    assert moments.std / scale == pytest.approx(x.std(ddof=1))
    assert moments.std_error / scale == pytest.approx(stats.sem(x))
    assert moments.skewness == pytest.approx(stats.skew(x))
    assert moments.kurtosis == pytest.approx(stats.kurtosis(x, fisher=False))


def test_equal_values_have_exactly_no_variance():
    moments = merged([[0.1] * 7, [0.1] * 3])
    assert (moments.mean, moments.variance, moments.skewness, moments.kurtosis) == (0.1, 0, 0, 0)


def test_what_cannot_be_summarised_is_refused():
    with pytest.raises(ValueError, match="at least 2 values"):
        _ = RunningMoments.of([1]).variance
    with pytest.raises(ValueError, match="taking logs"):
        RunningMoments.of([0, 1e200])
    with pytest.raises(TypeError):
        RunningMoments() + 1


@given(st.lists(st.booleans(), max_size=200), st.sampled_from([[], [1e9 + 1]]))
def test_hits_and_misses_have_scipys_moments_even_with_a_third_value_inside(hits, third):
    x = np.array([1e9, *(1e9 + 4 * hit for hit in hits), *third, 1e9 + 4])
    moments, near_zero = RunningMoments.of(x), x - 1e9
    found = moments.mean - 1e9, moments.variance, moments.skewness, moments.kurtosis - 3
    assert found == pytest.approx(stats.describe(near_zero)[2:], rel=1e-5, abs=1e-5)
