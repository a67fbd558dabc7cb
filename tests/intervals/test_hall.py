"""Hall's interval, against its defining equation and against known means."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

import mclab
from mclab import integration, intervals
from mclab.models import system_lifetime
from tests.notes.advice.following import printed_interval
from tests.support import margin

X = np.random.default_rng(1).lognormal(size=40)
SAMPLES = st.lists(st.integers(-1_000, 1_000), min_size=2, max_size=60).map(np.array)


def ends(found):
    return found.low, found.high


def by_root_finding(x, level):
    """Hall's (1992) equation, as he writes it."""
    n, skewness, t = x.size, stats.skew(x), stats.t.ppf((1 + level) / 2, x.size - 1)

    def gap(mu, target):
        w = (x.mean() - mu) / x.std(ddof=1)
        g = w + skewness * w**2 / 3 + skewness**2 * w**3 / 27 + skewness / (6 * n)
        return math.sqrt(n) * g - target

    return [optimize.brentq(gap, -1e3, 1e3, args=(target,)) for target in (t, -t)]


@pytest.mark.parametrize("level", [0.8, 0.95, 0.999])
@pytest.mark.parametrize("x", [X, -X, X[:12]])
def test_the_ends_solve_halls_equation(x, level):
    found = intervals.mean(x, method="hall", level=level)
    assert ends(found) == pytest.approx(by_root_finding(x, level))
    assert found.estimate == intervals.mean(x).estimate


@given(SAMPLES)
def test_a_symmetric_sample_gets_students_interval(half):
    x = np.append(half, -half)
    assert ends(intervals.mean(x, method="hall")) == pytest.approx(ends(intervals.mean(x)))


@given(SAMPLES, st.sampled_from([-1e-150, -3.0, 1e100]), st.sampled_from([0.5, 0.9, 0.99]))
def test_the_interval_follows_a_change_of_units_and_grows_with_its_level(x, scale, level):
    found, scaled = (intervals.mean(each, method="hall", level=level) for each in (x, scale * x))
    back = sorted(end / scale for end in ends(scaled))
    assert back == pytest.approx(ends(found), rel=1e-4, abs=1e-6)
    wider = intervals.mean(x, method="hall", level=0.999)
    assert wider.low <= found.low <= found.estimate <= found.high <= wider.high


def test_a_single_bound_is_an_end_of_the_interval_at_twice_the_risk():
    upper = intervals.mean(X, method="hall", side="upper")
    assert ends(upper) == (-math.inf, pytest.approx(by_root_finding(X, 0.9)[1]))


def test_a_finite_population_gets_the_correction_of_its_own_expansion():
    population = stats.expon.ppf((np.arange(100) + 0.5) / 100)
    rng, runs = np.random.default_rng(1), 3_000
    samples = [rng.choice(population, 50, replace=False) for _ in range(runs)]
    found = [intervals.mean(x, method="hall", level=0.8, population=100) for x in samples]
    too_low = np.mean([each.high < population.mean() for each in found])
    too_high = np.mean([each.low > population.mean() for each in found])
    assert [too_low, too_high] == pytest.approx([0.1, 0.1], abs=margin(0.1, runs))
    assert intervals.mean(population, method="hall", population=100).half_width == 0


def test_estimate_gives_the_interval_of_its_draws():
    def draw(rng, size):
        return X

    found = mclab.estimate(draw, 40, method="hall")
    assert ends(found.interval) == ends(intervals.mean(X, method="hall"))
    each = mclab.estimate_each(lambda rng, size: {"x": X}, 40, method="hall")
    assert each["x"] == found
    assert found.notes == ()
    with pytest.raises(ValueError, match="method"):
        mclab.estimate(draw, 40, method="Hall")


@pytest.mark.parametrize("side", ["two-sided", "upper", "lower"])
def test_the_note_on_skewness_prints_halls_interval(side):
    x = system_lifetime(np.random.default_rng(1), 40)
    [note] = intervals.mean(x, side=side).notes
    assert note.code == "skewed"
    assert str(intervals.mean(x, method="hall", side=side)).partition(" (")[0] in note


def test_an_integrators_note_prints_the_interval_for_the_integral():
    seen = []

    def f(x):
        seen.append(x**20)
        return seen[-1]

    [note] = integration.crude(f, [(0, 1.5)], 60, rng=1).notes
    due = intervals.mean(1.5 * seen[-1], method="hall")
    assert ends(printed_interval(note)) == pytest.approx(ends(due), rel=0.05)


@pytest.mark.parametrize(("usual", "rare"), [(0, 1), (7, 3)])
def test_the_note_on_few_events_prints_the_exact_interval(usual, rare):
    x = np.random.default_rng(1).permutation([rare] * 4 + [usual] * 196)
    exact = stats.binomtest(4, 200).proportion_ci()
    due = sorted(usual + (rare - usual) * end for end in exact)
    for method in ("t", "hall"):
        [note] = intervals.mean(x, method=method).notes
        assert note.code == "few-events"
        assert ends(printed_interval(note)) == pytest.approx(due, abs=1e-3)


def test_halls_interval_keeps_the_notes_that_it_cannot_remove():
    rng = np.random.default_rng(1)
    samples = [rng.pareto(1.1, 1_000), X[:5], np.ones(50), rng.normal(size=200).cumsum()]
    codes = [intervals.mean(x, method="hall").notes[0].code for x in samples]
    assert codes == ["heavy-tail", "few-values", "no-variation", "correlated"]


def test_a_bound_on_the_side_of_the_long_tail_says_that_it_is_not_sure():
    def codes(x, side):
        return [note.code for note in intervals.mean(x, method="hall", side=side).notes]

    assert codes(X, "upper") == codes(-X, "lower") == ["skewed"]
    assert codes(X, "lower") == codes(X, "two-sided") == []
