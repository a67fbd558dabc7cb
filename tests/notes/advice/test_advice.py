"""A user who does what a note says ends with an interval that covers, or is told that none can."""

import pytest

from tests.notes.advice.cases import CASES
from tests.notes.advice.following import follow
from tests.support import margin

pytestmark = pytest.mark.rest

AIM = 0.93


@pytest.mark.parametrize("name", CASES)
def test_following_a_note_gives_an_interval_that_covers(name):
    advice = CASES[name]
    runs = min(advice.repeats // 2, 1_000)
    found = follow(advice, runs)
    assert found.raised > 0.5
    if advice.can_cover:
        assert found.after > AIM - margin(AIM, runs) / 2
    else:
        assert found.untold < 0.05 + margin(0.05, runs) / 2
