import pytest
from scipy import stats

import mclab
from mclab import Interval, intervals
from tests.support import margin


@pytest.mark.parametrize(
    ("method", "exact"), [("t", 0.95), ("normal", 1 - 2 * stats.t.sf(stats.norm.ppf(0.975), 4))]
)
def test_coverage_on_five_normal_values_is_the_exact_one(method, exact):
    found = mclab.coverage(
        lambda rng: rng.normal(3, 2, 5),
        lambda x: intervals.mean(x, method=method),
        3,
        repeats=4000,
        rng=1,
    )
    assert found.value == pytest.approx(exact, abs=margin(exact, 4000))


@pytest.mark.parametrize(("truth", "hits"), [(0.5, 10), (1.5, 30), (9, 0)])
def test_hits_notes_and_widths_are_counted(truth, hits):
    made = iter([Interval(1, 0, 2), Interval(2, 1, 3, notes=("doubt",)), Interval(2, 1, 6)] * 10)
    found = mclab.coverage(lambda rng: None, lambda _: next(made), truth, repeats=30)
    assert (found.value, found.noted, found.mean_width) == (hits / 30, 1 / 3, 3)
    assert found.silent_misses == {10: 1 / 3, 30: 0, 0: 2 / 3}[hits]
    wilson = stats.binomtest(hits, 30).proportion_ci(method="wilson")
    assert (found.interval.low, found.interval.high) == pytest.approx(wilson)


def test_a_bare_pair_is_refused():
    with pytest.raises(TypeError, match=r"must return an mclab.Interval, not \(0, 1\)"):
        mclab.coverage(lambda rng: None, lambda _: (0, 1), 0.5)


def test_a_sample_that_reseeds_gets_a_note():
    def notes(sample):
        return mclab.coverage(sample, intervals.mean, 0, repeats=20, rng=1).notes

    note = notes(lambda rng: stats.norm.rvs(size=50, random_state=1))[0]
    assert note.code == "repeated-draws"
    assert notes(lambda rng: rng.normal(size=50)) == ()
