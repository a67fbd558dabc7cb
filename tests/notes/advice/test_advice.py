"""A user who does what a note says ends with an interval that covers, or is told that none can."""

import ast
import inspect
import re
from pathlib import Path

import pytest

from mclab._core.coded_text import CodedText, Note
from mclab._notes.order import replayed_generator_notes
from tests.notes.advice.cases import CASES
from tests.notes.advice.following import follow
from tests.notes.advice.test_files import FILES
from tests.notes.test_codes import listed_codes
from tests.support import ROOT, margin

pytestmark = pytest.mark.rest

AIM = 0.93


def documented_coverage(code):
    """The range in the last column of the code's row."""
    text = (ROOT / "docs/error-bars.md").read_text(encoding="utf-8")
    [row] = re.findall(rf"^\| `{code}` \|.*", text, re.MULTILINE)
    ends = re.findall(r"\d+", row.split("|")[-2])
    return int(ends[0]) / 100, int(ends[-1]) / 100


@pytest.mark.parametrize("name", CASES)
def test_following_a_note_gives_an_interval_that_covers(name):
    advice = CASES[name]
    runs = min(advice.repeats // 2, 1_000)
    found = follow(advice, runs)
    assert found.raised > 0.5
    if advice.can_cover:
        assert found.after > AIM - margin(AIM, runs) / 2
        least, most = documented_coverage(advice.code)
        assert least - margin(AIM, runs) < found.after < most + margin(AIM, runs)
    else:
        assert found.untold < 0.05 + margin(0.05, runs) / 2


def places_that_make_notes():
    """The file and line of each call `Note("code", …)` in the rules."""
    for path in sorted(ROOT.glob("mclab/_notes/*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            is_note = isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Note"
            if is_note and isinstance(node.args[0], ast.Constant):
                yield path.name, node.lineno


def test_every_note_has_a_case(monkeypatch):
    reached = set()

    def recording_new(cls, code, text):
        caller = inspect.currentframe().f_back
        reached.add((Path(caller.f_code.co_filename).name, caller.f_lineno))
        return CodedText.__new__(cls, code, text)

    monkeypatch.setattr(Note, "__new__", recording_new)
    for advice in CASES.values():
        follow(advice, 6)
    # It needs worker processes, which tests/experiments/test_other_generators.py starts. Its
    # advice is that of the other notes on repeated draws.
    replayed_generator_notes(replayed=True)
    assert sorted(set(places_that_make_notes()) - reached) == []
    assert listed_codes() == {advice.code for advice in CASES.values()} | set(FILES)
