"""What the reader says about a column reaches each result that is made from it."""

import inspect
import json
from dataclasses import replace

import numpy as np
import pytest

from mclab import chains, datasets, intervals
from mclab._cli import main
from mclab._notes.inputs import pairing_notes
from tests.notebooks.refresh import COURSE

VALUES = np.random.default_rng(1).integers(1, 50, 200).tolist()
FILE = "\n".join(map(str, ["x", "NA", *VALUES, sum(VALUES)])).encode()
TOTAL = "The last value is the sum of all the others. If it is a total, delete its row."
NOTES = ("1 empty or NA cell was left out.", TOTAL)
OF_ONE = {
    intervals.mean: {},
    intervals.batch_means: {},
    intervals.variance: {},
    intervals.quantile: {"q": 0.5},
    intervals.expected_shortfall: {"q": 0.5},
    intervals.bootstrap: {"statistic": np.mean, "resamples": 99, "rng": 1},
}
OF_TWO = {
    intervals.difference: lambda x, y: intervals.difference(x, y=y, paired=False),
    intervals.ratio: intervals.ratio,
    intervals.weighted_mean: lambda logs, x: intervals.weighted_mean(x, -logs),
    intervals.weighted_quantile: lambda logs, x: intervals.weighted_quantile(x, 0.5, -logs),
    intervals.variance_ratio: intervals.variance_ratio,
    intervals.long_run_mean: lambda x, y: intervals.long_run_mean([x, y], warm_up=0),
    chains.estimate: lambda x, y: chains.estimate([x, y]).interval,
    intervals.bootstrap: lambda x, y: intervals.bootstrap(
        (x, y), lambda a, b: a.mean() - b.mean(), resamples=99, rng=1
    ),
}


@pytest.mark.parametrize("method", OF_ONE)
def test_the_notes_come_first_and_nothing_else_changes(method):
    column = datasets.read(FILE)
    plain = method(column.values, **OF_ONE[method])
    assert method(column, **OF_ONE[method]) == replace(plain, notes=NOTES + plain.notes)


def test_the_notes_keep_their_codes_in_a_result():
    notes = intervals.mean(datasets.read(FILE)).notes
    assert [note.code for note in notes[:2]] == ["missing-values", "possible-total"]


@pytest.mark.parametrize("method", OF_TWO)
def test_among_several_samples_a_note_names_its_column(method):
    column, other = datasets.read(FILE), np.random.default_rng(2).exponential(size=201)
    named = tuple(f"x: {note}" for note in NOTES)
    pairs_them = method in (intervals.ratio, intervals.weighted_mean, intervals.weighted_quantile)
    on_pairs = pairing_notes([other, column]) if pairs_them else ()
    plain = OF_TWO[method](other, column.values).notes
    assert OF_TWO[method](other, column).notes == named + on_pairs + plain


def test_columns_with_gaps_are_not_paired_in_silence():
    file = b"a,b\n1,\n2,3\n3,4\n4,5\n,6\n"
    a, b = (datasets.read(file, column=name) for name in "ab")
    assert "the pairs are wrong" in " ".join(intervals.difference(a, b, paired=True).notes)
    assert "pairs" not in " ".join(intervals.difference(a, b, paired=False).notes)


def test_every_interval_from_a_sample_is_tested_here():
    for name in set(intervals.__all__) - {"empirical_quantile"}:
        method = getattr(intervals, name)
        if {"x", "runs", "numerators"} & set(inspect.signature(method).parameters):
            assert method in OF_ONE | OF_TWO


@pytest.mark.parametrize("words", [[], ["--json"], ["--quantile", "0.5"]])
def test_the_command_prints_each_note_once(words, tmp_path, capsys):
    (tmp_path / "x.csv").write_bytes(FILE)
    main(["interval", str(tmp_path / "x.csv"), *words])
    said = capsys.readouterr().out
    assert (said.count(TOTAL), said.count("empty or NA")) == (1, 1)


@pytest.mark.slow
def test_the_explorer_and_the_template_of_the_last_lab_show_the_notes(capsys):
    cells = ["".join(cell["source"]) for cell in json.loads(COURSE[17].read_bytes())["cells"]]
    explorer, template = (
        next(cell for cell in cells if text in cell) for text in ("def first_look", "my-file.csv")
    )
    names = {"FILE": FILE}
    exec(cells[1] + "\n" + explorer.partition("Explorer(")[0], names)
    assert TOTAL in names["first_look"](FILE, None)[1]
    exec(template.replace("= strikes", "= datasets.read(FILE)"), names)
    assert TOTAL in capsys.readouterr().out
