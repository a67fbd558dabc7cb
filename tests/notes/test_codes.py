"""Every note has a code, which is documented, and which survives whatever is done to a result."""

import ast
import copy
import dataclasses
import json
import pickle
import re

import numpy as np
import pytest

import mclab
from mclab import intervals
from mclab._core.coded_text import Note
from mclab._core.noted_data import NotedData
from tests.notes.problems import HARD
from tests.support import ROOT, ar


def listed_codes():
    """The codes in the first column of each table that is headed "code"."""
    text = (ROOT / "docs/error-bars.md").read_text(encoding="utf-8")
    tables = "".join(re.findall(r"^\| code \|.*\n(?:\|.*\n)+", text, re.MULTILINE))
    first_cells = [row.split("|")[1] for row in tables.splitlines()]
    return set(re.findall(r"`(.+?)`", " ".join(first_cells)))


def first_arguments_of_note():
    for path in sorted(ROOT.glob("mclab/**/*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Note":
                yield node.args[0]


def correlated_mean(rng=1):
    return intervals.mean(ar(np.random.default_rng(rng), 300, 0.8))


def test_the_codes_in_the_source_are_those_in_the_docs():
    arguments = list(first_arguments_of_note())
    literals = {each.value for each in arguments if isinstance(each, ast.Constant)}
    assert literals == listed_codes()
    assert all(re.fullmatch(r"[a-z]+(-[a-z]+)*", code) for code in literals)
    # Any other note takes the code of the note that it rewords.
    others = {ast.unparse(each) for each in arguments if not isinstance(each, ast.Constant)}
    assert others <= {"note.code"}


def test_a_code_survives_pickling_and_copying():
    result = correlated_mean()
    [note] = result.notes
    protocols = range(pickle.HIGHEST_PROTOCOL + 1)
    results = [pickle.loads(pickle.dumps(result, protocol)) for protocol in protocols]
    results += [copy.copy(result), copy.deepcopy(result), dataclasses.replace(result, level=0.9)]
    notes = [each.notes[0] for each in results]
    notes += [copy.copy(note), copy.deepcopy(note), dataclasses.asdict(result)["notes"][0]]
    assert {(each.code, each) for each in notes} == {("correlated", str(note))}


def test_a_note_is_text_in_json():
    [note] = correlated_mean().notes
    assert json.loads(json.dumps({"notes": [note]})) == {"notes": [str(note)]}


@pytest.mark.slow
def test_a_code_comes_back_from_workers():
    found = mclab.coverage(correlated_mean, lambda x: x, 0, repeats=20, rng=1, workers=2)
    assert {each.notes[0].code for each in found.intervals} == {"correlated"}


def test_a_code_survives_the_name_of_a_sample():
    [note] = intervals.difference([1, 3, 2], range(50), paired=False).notes
    assert note.code == "few-values"
    assert note.startswith("In x: ")


def test_a_code_survives_the_name_of_a_column():
    class Column(list, NotedData):
        name, missing = "height", 0

        def _notes_for_results(self):
            return (Note("some-cause", "A note."),)

    x = Column(range(50))
    alone, among_two = intervals.mean(x), intervals.difference(x, range(50), paired=False)
    assert (alone.notes[0].code, alone.notes[0]) == ("some-cause", "A note.")
    assert (among_two.notes[0].code, among_two.notes[0]) == ("some-cause", "height: A note.")


def test_a_users_own_notes_may_be_plain_strings():
    x = mclab.datasets.Column(np.arange(50.0), "height", 0, ("Mine.",))
    assert intervals.difference(x, range(50), paired=False).notes[0] == "height: Mine."
    assert mclab.Interval(1, 0, 2, notes=("Mine.",)).notes == ("Mine.",)


@pytest.mark.rest
@pytest.mark.parametrize("name", HARD)
def test_a_hard_problem_gives_only_listed_codes(name):
    results = [HARD[name].run(np.random.default_rng(seed)) for seed in (1, 2)]
    assert {note.code for result in results for note in result.notes} <= listed_codes()
