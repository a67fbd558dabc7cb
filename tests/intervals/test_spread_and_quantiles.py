import math
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import mclab
from mclab import diagnostics, intervals
from tests.support import margin

NORMAL_SHORTFALL = stats.norm.pdf(stats.norm.ppf(0.9)) / 0.1
ON_NORMAL_DATA = {
    "mean": (intervals.mean, 0),
    "variance": (intervals.variance, 1),
    "ratio": (lambda x, **how: intervals.variance_ratio(2 * x[:12], x[12:40], **how), 4),
    "density": (partial(intervals.quantile, q=0.7, method="density"), stats.norm.ppf(0.7)),
    "shortfall": (partial(intervals.expected_shortfall, q=0.9), NORMAL_SHORTFALL),
}


@pytest.mark.parametrize("side", ["two-sided", "lower", "upper"])
@pytest.mark.parametrize(("interval", "truth"), ON_NORMAL_DATA.values(), ids=ON_NORMAL_DATA)
@pytest.mark.slow
def test_each_side_covers(interval, truth, side):
    found = mclab.coverage(
        lambda rng: rng.normal(size=4000), partial(interval, level=0.9, side=side), truth, rng=1
    )
    assert found.value == pytest.approx(0.9, abs=margin(0.9, 1000))
    assert math.isinf(found.intervals[0].high) == (side == "lower")


def test_single_bounds_agree_with_scipy_and_mind_skewness():
    x = np.random.default_rng(1).exponential(size=200)
    upper = intervals.mean(x, side="upper")
    assert upper.high == pytest.approx(
        stats.ttest_1samp(x, 0, alternative="less").confidence_interval().high
    )
    assert upper.notes[0].code == "skewed"
    assert "single bound" in upper.notes[0]
    assert intervals.mean(x, side="lower").notes == ()
    one, two = intervals.bootstrap(x, side="upper", rng=1), intervals.bootstrap(x, level=0.9, rng=1)
    assert (one.low, one.high, one.level) == (-np.inf, pytest.approx(two.high), 0.95)


@pytest.mark.parametrize(
    ("n", "level", "due"),
    [
        (10, 0.98, (0.415, 4.311)),
        (10, 0.9, (0.532, 2.707)),
        (30, 0.98, (0.585, 2.034)),
        (1000, 0.9, (0.930, 1.078)),
    ],
)
def test_the_variances_factors(n, level, due):
    found = intervals.variance(range(n), level=level)
    assert (found.low / found.estimate, found.high / found.estimate) == pytest.approx(due, abs=5e-4)


@pytest.mark.parametrize(("law", "n"), [(stats.expon(), 50), (stats.laplace(), 500)])
def test_heavy_tails_rarely_spoil_a_variance_in_silence(law, n):
    found = mclab.coverage(
        lambda rng: law.rvs(n, random_state=rng), intervals.variance, law.var(), rng=1
    )
    assert found.value < 0.85
    assert found.silent_misses < 0.05 + margin(0.05, 1000)
    assert mclab.coverage(lambda rng: rng.normal(size=n), intervals.variance, 1, rng=1).noted < 0.05


@given(st.integers(1, 2000), st.integers(1, 999), st.sampled_from([7, 100, 1000]))
def test_the_empirical_quantile_is_safe_from_rounding(n, top, bottom):
    q = Fraction(top % bottom or 1, bottom)
    for as_float in (float(q), 1 - float(1 - q)):
        assert intervals.empirical_quantile(np.arange(n, 0, -1), as_float) == math.ceil(n * q)


@given(st.integers(1, 300), st.floats(0.01, 0.99), st.sampled_from(["two-sided", "upper", "lower"]))
def test_exact_ranks_are_scipys_and_attain_what_they_report(n, q, side):
    found = intervals.quantile(np.arange(1, n + 1), q, side=side)
    alternative = {"upper": "less", "lower": "greater"}.get(side, side)
    due = stats.quantile_test(
        np.arange(1.0, n + 1), p=q, alternative=alternative
    ).confidence_interval()
    assert (found.low, found.high) == (
        np.nan_to_num(due.low, nan=-np.inf, neginf=-np.inf),
        np.nan_to_num(due.high, nan=np.inf, posinf=np.inf),
    )
    assert found.coverage == pytest.approx(stats.binom.pmf(range(*found.ranks), n, q).sum())
    assert found.coverage >= 0.95


def test_the_normal_ranks_can_cover_too_little():
    found = intervals.quantile(range(1, 101), 0.9, method="normal")
    assert (found.ranks, round(found.coverage, 3)) == ((85, 96), 0.936)
    assert found.notes[0].code == "normal-approximation"


def test_too_few_values_give_an_infinite_end_and_the_n_needed():
    short = intervals.quantile(range(58), 0.95, side="upper")
    assert short.high == np.inf
    assert "n ≥ 59" in short.notes[0]
    assert intervals.quantile(range(59), 0.95, side="upper").high == 58
    assert intervals.expected_shortfall(range(50), 0.99).high == np.inf
    assert "Only 5 values" in intervals.expected_shortfall(range(50), 0.9).notes[0]
    assert intervals.expected_shortfall(range(1, 51), 0.9).estimate == pytest.approx(48)


@pytest.mark.parametrize(
    ("law", "third"),
    [
        (stats.norm(5, 2), 2 * (2 / np.pi) ** 0.5),
        (stats.expon(), 12 / np.e - 2),
        (stats.bernoulli(0.1), 0.82 / 0.3),
    ],
)
def test_berry_esseens_moment(law, third):
    assert diagnostics.berry_esseen(law, 9, constant=3) == pytest.approx(third)


def test_berry_esseen_bounds_the_true_gap():
    k = np.arange(101)
    gap = abs(stats.binom.cdf(k, 100, 0.5) - stats.norm.cdf(k, 50, 5)).max()
    assert gap < diagnostics.berry_esseen([0, 1], 100) < 1.25 * gap
    with pytest.raises(ValueError, match="finite third moment"):
        diagnostics.berry_esseen(stats.pareto(2.5), 100)


def test_the_planner_gives_the_slides_example():
    assert intervals.sample_size(0.1042**0.5, 0.005, method="normal") == 16012


def test_notes_name_a_cap_and_are_not_repeated():
    capped = np.minimum(np.random.default_rng(1).exponential(size=100_000), 4)
    assert "are all 4" in intervals.expected_shortfall(capped, 0.99).notes[0]
    [note] = intervals.quantile([3], 0.5).notes
    assert "both ends are infinite: it needs n ≥ 6," in note
