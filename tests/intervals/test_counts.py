from functools import partial

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from statsmodels.stats.proportion import proportion_confint

from mclab import intervals


def ends(interval):
    return interval.low, interval.high


@pytest.mark.parametrize(
    ("found", "due"),
    [
        (intervals.proportion(882, 1000), (0.860372, 0.901347)),
        (intervals.proportion(998, 1000), (0.992794, 0.999758)),
        (intervals.proportion(0, 18, level=0.99), (0, 0.254985028482775)),
        (intervals.proportion(18, 18, level=0.99), (0.745014971517225, 1)),
        (intervals.proportion(1, 30, "wilson"), (0.0059086, 0.1667039)),
        (intervals.poisson(0), (0, 3.688879)),
        (intervals.poisson(200), (173.240883, 229.721982)),
        (intervals.proportion(800, 1000, "poisson"), (0.770278018, 0.826759117)),
        (intervals.proportion(0, 59, side="upper"), (0, 1 - 0.05 ** (1 / 59))),
    ],
)
def test_known_values(found, due):
    assert ends(found) == pytest.approx(due, abs=1e-6)


@given(st.integers(1, 5000), st.floats(0, 1), st.floats(0.6, 0.9999))
def test_proportions_agree_with_statsmodels(n, share, level):
    k = round(share * n)
    for ours, theirs in [("exact", "beta"), ("wilson", "wilson"), ("normal", "normal")]:
        found = np.clip(ends(intervals.proportion(k, n, ours, level=level)), 0, 1)
        assert found == pytest.approx(proportion_confint(k, n, 1 - level, theirs), abs=1e-10)


@pytest.mark.parametrize("k", [1, 7, 300])
def test_a_billion_trials_and_a_tiny_risk(k):
    n, found = 10**9, intervals.proportion(k, 10**9, tails=(5e-12, 5e-12))
    with mpmath.workdps(50):

        def at_most(count, p):
            p = mpmath.mpf(p)
            return sum(mpmath.binomial(n, i) * p**i * (1 - p) ** (n - i) for i in range(count + 1))

        tails = float(1 - at_most(k - 1, found.low)), float(at_most(k, found.high))
    assert tails == pytest.approx((5e-12, 5e-12), rel=1e-5, abs=0)
    half = intervals.proportion(n // 2, n, level=1 - 1e-11)
    assert half.half_width == pytest.approx(stats.norm.isf(5e-12) / 2 / n**0.5, rel=1e-4)


FAMILIES = {
    "binomial": (partial(intervals.proportion, n=40), partial(stats.binom, 40), (0, 1), [0, 3, 40]),
    "Poisson": (intervals.poisson, stats.poisson, (0, np.inf), [0, 5, 10**6]),
    "geometric": (intervals.geometric, stats.geom, (0, 1), [1, 2, 500]),
}


@pytest.mark.parametrize(
    "options", [{}, {"side": "upper"}, {"side": "lower"}, {"tails": (1e-11, 0.1)}]
)
@pytest.mark.parametrize("name", FAMILIES)
def test_the_general_search_finds_each_closed_form(name, options):
    closed_form, law, bounds, counts = FAMILIES[name]
    for count in counts:
        found, due = intervals.exact(count, law, bounds, **options), closed_form(count, **options)
        assert ends(found) == pytest.approx(ends(due), rel=1e-8, abs=0)
        assert found.level == due.level
        assert found.estimate in due


@pytest.mark.parametrize("name", FAMILIES)
def test_an_exact_interval_never_covers_less_than_its_level(name):
    closed_form, law, _, _ = FAMILIES[name]
    covered = intervals.coverage_curve(closed_form, law, np.linspace(0.02, 0.99, 300))
    assert 0.95 <= covered.min() < 0.99


def test_the_coverage_curve_is_the_published_one():
    """Brown, Cai and DasGupta's unlucky case: the normal interval at p = 0.005 and n = 592."""
    wald = partial(intervals.proportion, n=592, method="normal")
    assert intervals.coverage_curve(wald, partial(stats.binom, 592), [0.005]) == pytest.approx(
        0.792, abs=5e-4
    )


def test_approximations_say_when_they_are_poor():
    assert intervals.proportion(998, 1000, "normal").high > 1
    noted = [
        intervals.proportion(k, 1000, m).notes
        for k, m in [(998, "normal"), (1, "wilson"), (500, "poisson")]
    ]
    quiet = [
        intervals.proportion(k, 1000, m).notes
        for k, m in [(882, "normal"), (9, "wilson"), (998, "poisson")]
    ]
    assert all(noted)
    assert not any(quiet)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: intervals.proportion(11, 10), "at most n"),
        (lambda: intervals.proportion(0.5, 10), "whole number"),
        (lambda: intervals.poisson(3, tails=(0.6, 0.6)), "tails must be"),
        (lambda: intervals.poisson(3, tails=(0.1, 0.1), level=0.9), "give neither"),
        (lambda: intervals.poisson(3, side="left"), "side must be one of"),
        (lambda: intervals.exact(3, lambda t: stats.poisson(1 + t * t), (-9, 9)), "turns back"),
        (lambda: intervals.exact(3, stats.geom, (0, 2)), "check bounds"),
        (lambda: intervals.exact(50, partial(stats.binom, 40), (0, 1)), "does not depend"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(("count", "bounds"), [(20, (0, 10)), (0, (10, 20))])
def test_a_count_that_no_parameter_explains_is_not_shown_as_certainty(count, bounds):
    assert intervals.exact(count, stats.poisson, bounds).notes[0].code == "empty-interval"
    assert not intervals.exact(10, stats.poisson, bounds).notes
