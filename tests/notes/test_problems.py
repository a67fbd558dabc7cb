"""The promise, on every estimator: few misses with no note, and few false alarms."""

import pytest

from tests.notes.problems import EASY, HARD, LIMITS, measure
from tests.support import margin

pytestmark = pytest.mark.slow


def runs(problem):
    return min(problem.repeats // 2, 1_000)


@pytest.mark.parametrize("name", HARD)
def test_a_hard_problem_rarely_misses_in_silence(name):
    found = measure(HARD[name], runs(HARD[name]))
    assert found.noted > 0.5
    assert found.silent_misses < 0.05 + margin(0.05, found.n) / 2


@pytest.mark.parametrize("name", EASY)
def test_an_easy_problem_is_covered_and_rarely_gets_a_note(name):
    found = measure(EASY[name], runs(EASY[name]))
    assert found.value > 0.95 - margin(0.95, found.n)
    assert found.noted < 0.02 + margin(0.02, found.n)


@pytest.mark.parametrize(
    ("name", "documented"),
    [
        ("`mean`: AR(0.5), n = 20", 0.18),
        ("`mean`: AR(0.5), n = 30", 0.13),
        ("`variance`: lognormal, n = 15", 0.14),
    ],
)
def test_a_small_sample_is_no_worse_than_its_documented_limit(name, documented):
    assert measure(LIMITS[name], 5_000).silent_misses < documented + margin(documented, 5_000)
