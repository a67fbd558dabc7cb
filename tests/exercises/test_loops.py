"""A right answer in plain loops passes, with time to spare for a slower machine."""

from functools import partial

import pytest

from mclab import homework  # noqa: F401 (it registers the exercises)
from mclab._checks import resource_limits
from mclab._checks.exercise import find
from mclab._checks.judging import PRACTICE, new_trial, passes
from mclab._checks.probe import observe
from tests.exercises.loops import LOOPS


def trial_within(seconds, slug):
    probe = partial(observe, LOOPS[slug])
    return new_trial(find(slug), probe, secret=PRACTICE, given={}, seconds=seconds)


@pytest.mark.parametrize("slug", LOOPS)
@pytest.mark.rest
def test_a_plain_loop_passes_in_half_of_the_time(slug):
    """The aim is a quarter. Half leaves room for a slower test machine."""
    assert passes(find(slug), trial_within(resource_limits.SECONDS / 2, slug))


def test_an_exercise_with_much_work_has_more_time():
    assert trial_within(2, "percentile-bootstrap").seconds == 10
    assert trial_within(2, "ball-darts").seconds == 2
