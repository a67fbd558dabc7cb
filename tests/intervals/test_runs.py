import numpy as np
import pytest
from scipy import stats

from mclab import intervals
from tests.support import ar


def fading(start, runs=300, n=400):
    return np.random.default_rng(1).normal(size=(runs, n)) + start * 0.9 ** np.arange(n)


def test_it_is_students_interval_for_the_means_of_what_is_kept():
    x = fading(5)
    due = stats.ttest_1samp(x[:, 100:].mean(axis=1), 0).confidence_interval(0.9)
    found = intervals.long_run_mean(x, warm_up=100, level=0.9)
    assert ((found.low, found.high), found.notes) == (pytest.approx(tuple(due)), ())


@pytest.mark.parametrize(("start", "word"), [(-2, "begin lower"), (2, "begin higher")])
def test_a_start_that_biases_the_mean_gets_a_note(start, word):
    [note] = intervals.long_run_mean(fading(start), side="upper").notes
    assert note.code == "initial-bias"
    assert word in note


def test_a_start_that_is_plain_to_see_but_harmless_gets_none():
    x = np.random.default_rng(1).normal(size=(100, 20_000))
    x[:, 0] += 1
    assert intervals.long_run_mean(x).notes == ()


def test_equal_values_are_told_only_that_they_do_not_vary():
    [note] = intervals.long_run_mean(np.full((20, 50), 0.1)).notes
    assert note.code == "no-variation"


@pytest.mark.parametrize(
    ("shape", "message"), [((500,), "batch_means"), ((1, 500), "batch_means"), ((9, 25), "left")]
)
def test_bad_input_is_named(shape, message):
    with pytest.raises(ValueError, match=message):
        intervals.long_run_mean(np.ones(shape), warm_up=20)


def test_runs_as_short_as_their_memory_get_a_note_unless_much_was_dropped():
    x = ar(np.random.default_rng(1), (200, 1_000), 0.98)
    assert intervals.long_run_mean(x[:, -200:]).notes[0].code == "short-run"
    assert intervals.long_run_mean(x, warm_up=800).notes == ()
