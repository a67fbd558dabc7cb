import dataclasses
import math
import pickle
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mclab import Estimate, Interval


@pytest.mark.parametrize(
    ("value", "low", "high", "text"),
    [
        (1.60699, 1.56399, 1.64999, "1.607 ± 0.043"),
        (1.0, 0.9004, 1.0996, "1.00 ± 0.10"),
        (123456.0, 121110.0, 125802.0, "123,500 ± 2,300"),
        (-0.0001, -0.2501, 0.2499, "0.00 ± 0.25"),
        (7.62e-24, 7.5e-24, 7.74e-24, "(7.62 ± 0.12)e-24"),
        (3.2e15, 2.2e15, 4.2e15, "(3.2 ± 1.0)e+15"),
        (0.998, 0.992794, 0.999758, "0.9980 in [0.9928, 0.9998]"),
        (2e-6, 1e-6, 5e-6, "2.0e-06 in [1.0e-06, 5.0e-06]"),
        (0.002, 0.0004, 3.04, "0.002 in [0.0004, 3]"),
        (0.0052, 0.00031, 0.024, "0.0052 in [0.00031, 0.024]"),
        (0.0046, 0.00047, 0.022, "0.0046 in [0.00047, 0.022]"),
        (-0.0046, -0.029, -0.00051, "-0.0046 in [-0.029, -0.00051]"),
        (5.0, 4.25, math.inf, "5.00 in [4.25, inf]"),
        (5.0, -math.inf, math.inf, "5 in [-inf, inf]"),
        (0.1, 0.1, 0.1, "0.1 ± 0"),
    ],
)
def test_only_the_digits_that_the_error_supports_are_shown(value, low, high, text):
    assert str(Interval(value, low, high)) == f"{text} (95 %)"


@given(st.floats(-1e150, 1e150), st.floats(0, 1e150), st.floats(0, 1e150))
def test_any_interval_can_be_shown(value, below, above):
    text = str(Interval(value, value - below, value + above))
    assert "nan" not in text
    assert len(text) < 100


@given(st.floats(1e-12, 1e12), st.floats(1e-9, 0.99), st.floats(1.01, 1e3), st.booleans())
def test_an_end_on_one_side_of_zero_is_never_shown_as_zero(value, lower, higher, negative):
    value = -value if negative else value
    text = str(Interval(value, *sorted([lower * value, higher * value])))
    ends = re.search(r"\[(\S+), (\S+)\]", text)
    assert "±" in text or all(float(end.replace(",", "")) * value > 0 for end in ends.groups())


def test_an_estimate_shows_its_n_and_its_notes():
    interval = Interval(1.60699, 1.56399, 1.64999, 0.999, "t", ("n < 5 <script>",))
    estimate = Estimate(1.60699, 0.02, 1000, 0.4, interval)
    assert repr(estimate) == "1.607 ± 0.043 (99.9 %, n = 1,000)\nNote: n < 5 <script>"
    assert "n &lt; 5 &lt;script&gt;" in estimate._repr_html_()
    assert pickle.loads(pickle.dumps(estimate)) == estimate


def test_an_interval_is_closed_and_frozen():
    interval = Interval(2, 1, 4)
    assert [x in interval for x in (0.99, 1, np.float64(4), 4.01)] == [False, True, True, False]
    assert interval.half_width == 1.5
    with pytest.raises(dataclasses.FrozenInstanceError):
        interval.low = 0


@pytest.mark.parametrize("ends", [(3, 1), (math.nan, 1)])
def test_ends_out_of_order_are_refused(ends):
    with pytest.raises(ValueError, match="low must be at most high"):
        Interval(2, *ends)
