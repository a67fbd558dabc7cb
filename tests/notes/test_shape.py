import numpy as np
import pytest
from scipy import signal

import mclab
from mclab import intervals
from tests.notes.advice.following import printed_interval
from tests.notes.means import EASY, HARD, measure
from tests.support import margin


@pytest.mark.parametrize(("law", "n"), HARD)
@pytest.mark.slow
def test_hard_problems_miss_often_but_rarely_in_silence(law, n):
    found = measure(law, n, 2000)
    assert 1 - found.value > 0.05 + margin(0.05, 2000)
    assert found.silent_misses < 0.04 - margin(0.04, 2000)


@pytest.mark.parametrize(("law", "n"), EASY)
@pytest.mark.slow
def test_easy_problems_rarely_get_a_note(law, n):
    assert measure(law, n, 8000).noted < 0.02 - margin(0.02, 8000)


@pytest.mark.parametrize(("law", "n"), [("Weibull system", 200), ("Bernoulli 0.002", 10_000)])
@pytest.mark.slow
def test_a_higher_level_is_held_to_its_own_promise(law, n):
    assert measure(law, n, 3000, level=0.99).silent_misses < 0.01


@pytest.mark.parametrize(
    ("draw", "code", "detail"),
    [
        (lambda rng: np.zeros(100), "no-variation", "all 100 values are 0,"),
        (lambda rng: np.resize([0.1 + 0.2, 0.3], 100), "no-variation", "are 0.3,"),
        (lambda rng: rng.normal(size=5), "few-values", "Only 5 values"),
        (lambda rng: np.arange(1000) < 3, "few-events", "the value 1 makes up only 3 of"),
        (lambda rng: 4.0 * (np.arange(1000) > 1), "few-events", "the value 0 makes up only 2 of"),
        (lambda rng: -np.exp(np.linspace(0, 9, 30)), "skewed", "for n = 30"),
        (lambda rng: rng.standard_cauchy(10_000), "heavy-tail", "kurtosis"),
    ],
)
def test_the_note_names_the_cause_on_every_road_to_a_mean(draw, code, detail):
    x = draw(np.random.default_rng(1))
    results = [
        intervals.mean(x),
        intervals.mean(x, method="normal"),
        intervals.bootstrap(x, resamples=200, rng=1),
        intervals.bootstrap(x, lambda x: x.sum() / x.size, resamples=200, rng=1),
        mclab.estimate(lambda rng, size: x, x.size),
        mclab.estimate_until(lambda rng, size: x, abs_tol=1e9, pilot=x.size, max_n=x.size),
    ]
    for result in results:
        assert result.notes[0].code == code
        assert detail in result.notes[0]


def test_the_normal_quantile_on_a_small_sample_gets_a_note():
    assert 'use method="t"' in intervals.mean(range(15), method="normal").notes[0]
    assert intervals.mean(range(50), method="normal").notes == ()


def test_correlated_values_rarely_miss_in_silence():
    found = mclab.coverage(
        lambda rng: signal.lfilter([1], [1, -0.5], rng.normal(size=300)), intervals.mean, 0, rng=1
    )
    assert found.value < 0.95 - margin(0.95, found.n)
    assert found.silent_misses < 0.05 - margin(0.05, found.n)
    assert found.intervals[0].notes[0].code == "correlated"


def test_sorted_values_are_not_called_correlated():
    assert intervals.mean([1] * 882 + [0] * 118).notes == ()


@pytest.mark.parametrize(
    ("x", "side"),
    [
        ([1, 3, 2, 7], "two-sided"),
        ([0] * 20 + [1] + [0] * 20, "two-sided"),
        ([1, 2] * 10 + [9] + [1, 2] * 10, "two-sided"),
        ([1, 2, 1, 4] * 10, "upper"),
    ],
)
def test_no_note_asks_for_more_values_than_the_population_has(x, side):
    [unlimited] = intervals.mean(x, side=side).notes
    [small] = intervals.mean(x, side=side, population=len(x) + 2).notes
    if unlimited.code == "few-values":
        assert "Collect at least" in unlimited
        assert small.endswith(f"measure all {len(x) + 2} members.")
    else:  # the note gives a better interval for the same values
        assert "Collect" not in small
        assert printed_interval(small).half_width <= printed_interval(unlimited).half_width
    assert intervals.mean(x, side=side, population=10**6).notes == (unlimited,)
