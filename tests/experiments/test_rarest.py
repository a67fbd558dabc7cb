"""What a short run could have overlooked, and how the user rules that out."""

import pytest
from scipy import stats

import mclab
from tests.notes.problems import gauss
from tests.notes.queues import cost
from tests.support import margin


@pytest.mark.parametrize("level", [0.9, 0.95])
def test_a_short_run_says_what_it_could_have_overlooked(level):
    found = mclab.estimate_until(gauss, abs_tol=0.4, level=level, rng=1)
    assert stats.binom.pmf(0, found.n, found.overlooked) == pytest.approx(1 - level)
    assert found.notes == ()
    for shown in (str(found), found._repr_html_()):
        assert f"rarer than 1 in {round(1 / found.overlooked, -1):.0f} could" in shown


def test_a_long_run_or_a_stated_rarest_event_prints_one_line():
    for options in ({"abs_tol": 0.02}, {"abs_tol": 2, "rarest": 0.2}):
        assert "\n" not in str(mclab.estimate_until(gauss, rng=1, **options))


@pytest.mark.parametrize("rule", ["tp3", "sequential", "two-stage"])
def test_the_rarest_event_sets_the_least_pilot(rule):
    found = mclab.estimate_until(cost, abs_tol=2, rarest=0.001, rule=rule, rng=1)
    assert found.history[0].n == 10_000
    larger = mclab.estimate_until(cost, abs_tol=2, rarest=0.01, pilot=5_000, rule=rule, rng=1)
    assert larger.history[0].n == 5_000


def test_with_the_rarest_event_a_rare_loss_is_covered():
    def run(rng):
        return mclab.estimate_until(cost, abs_tol=1, rarest=0.001, rng=rng)

    found = mclab.coverage(run, lambda x: x, 105, repeats=100, rng=1)
    assert found.value > 0.95 - margin(0.95, 100)


@pytest.mark.parametrize("rarest", [0, -0.1, 1_000, float("nan"), "often", 1e-9, 5e-324])
def test_an_impossible_rarest_event_is_refused(rarest):
    with pytest.raises((ValueError, TypeError), match="rarest"):
        mclab.estimate_until(gauss, abs_tol=1, rarest=rarest)
