import random
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import mclab
from mclab import intervals
from mclab.models import pi_darts


@pytest.mark.parametrize(
    "x",
    [
        (1, 2, 3),
        range(1, 4),
        np.array([1, 2, 3], dtype=np.uint8),
        np.array([1, 2, 3], dtype=np.float32),
        pd.Series([1, 2, 3], index=[7, 0, 5]),
        pd.Series([1, 2, 3], dtype="Int64"),
        [Fraction(1), 2, 3.0],
    ],
)
def test_samples_come_in_any_container(x):
    assert intervals.mean(x) == intervals.mean([1.0, 2.0, 3.0])


@pytest.mark.parametrize(
    ("x", "error", "message"),
    [
        ([], ValueError, "at least 2 values, but has 0"),
        ([1], ValueError, "at least 2 values, but has 1"),
        (3.0, ValueError, "flat list"),
        ([[1, 2], [3, 4]], ValueError, r"shape \(2, 2\)"),
        ([[1, 2], [3]], ValueError, "rows of one length"),
        ([1, np.nan, 3], ValueError, "nan at position 1"),
        ([1, 2, -np.inf], ValueError, "-inf at position 2"),
        ([1, None], TypeError, "not None"),
        (["1", "2"], TypeError, "not '1'"),
        ([1j, 2], TypeError, "real numbers"),
        (np.ma.array([1, 2, 999], mask=[0, 0, 1]), ValueError, "masked"),
    ],
)
def test_a_bad_sample_is_named(x, error, message):
    with pytest.raises(error, match=f"^x .*{message}"):
        intervals.mean(x)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"level": 95}, ValueError, "level .* not 95. For 95 %, write 0.95"),
        ({"level": 1}, ValueError, "level must be strictly between"),
        ({"level": np.nan}, ValueError, "level must be finite"),
        ({"level": "0.95"}, TypeError, "level must be a number"),
        ({"n": 1}, ValueError, "n must be at least 2"),
        ({"n": 10.5}, ValueError, "n must be a whole number"),
        ({"n": True}, TypeError, "n must be a number"),
        ({"rng": -1}, ValueError, "rng must be at least 0"),
        ({"rng": 1.5}, TypeError, "rng must be None"),
        ({"rng": True}, TypeError, "rng must be a number"),
        ({"rng": random.Random(1)}, TypeError, "rng must be None"),
        ({"workers": 0}, ValueError, "workers must be 1 or more"),
        ({"draw": 3}, TypeError, r"draw\(rng, size\), not 3"),
        ({"draw": lambda rng: 1}, TypeError, r"draw\(rng, size\), but"),
    ],
)
def test_a_bad_option_is_named(options, error, message):
    with pytest.raises(error, match=message):
        mclab.estimate(**{"draw": pi_darts, "n": 10, **options})


def test_a_count_may_be_written_as_a_whole_float():
    assert mclab.estimate(pi_darts, 1e3, rng=1) == mclab.estimate(pi_darts, 1000, rng=1)
