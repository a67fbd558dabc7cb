import json
import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

from mclab._cli import main

X = np.random.default_rng(1).normal(10, 2, 100).round(3)


@pytest.fixture(autouse=True)
def data(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [f"{i};{x}".replace(".", ",") for i, x in enumerate([*X, "NA"])]
    (tmp_path / "runs.csv").write_text("\n".join(["run;$\\cost$", *rows]))


def test_the_report(tmp_path, capsys):
    assert (
        main(["interval", "runs.csv", "--column", "2", "--half-width", "0.1", "--plot", "a.png"])
        == 0
    )
    said = capsys.readouterr().out
    for words in (
        "100 values",
        "1 empty or NA",
        "Student t",
        "Drift",
        "Non-normality",
        "needs about",
    ):
        assert words in said
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_json_from_standard_input():
    words = [sys.executable, "-m", "mclab", "interval", "-", "--json", "--level", "0.9"]
    report = json.loads(
        subprocess.check_output(words, input="\n".join(map(str, X)).encode("utf-16"))
    )
    assert (report["n"], report["level"], report["notes"]) == (100, 0.9, [])
    due = (X.mean(), *stats.ttest_1samp(X, 0).confidence_interval(0.9))
    assert (report["estimate"], report["low"], report["high"]) == pytest.approx(due)


def test_what_was_passed_over_is_shown(tmp_path, capsys):
    (tmp_path / "log.txt").write_text("x\n1.5\n# paused \x1b[2J\n2.5\n#NV\n4\n")
    note = r"1 comment line was passed over (line 3: '# paused \x1b[2J')."
    main(["interval", "log.txt"])
    assert capsys.readouterr().out.splitlines()[1] == f"Note: {note}"
    main(["interval", "log.txt", "--json"])
    report = json.loads(capsys.readouterr().out)
    assert (report["n"], report["missing"], report["notes"][-1]) == (3, 1, note)


def test_an_infinite_end_is_valid_json(capsys):
    main(["interval", "runs.csv", "--column", "2", "--quantile", "0.99", "--json"])
    report = json.loads(capsys.readouterr().out)
    assert "infinite-end" in report["note_codes"]
    assert (report["estimate"], report["high"]) == (np.sort(X)[98], None)
    assert "n ≥ 368" in report["notes"][0]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["nowhere.csv"], "No such file"),
        (["runs.csv"], "Choose one with --column"),
        (["runs.csv", "--column", "cost"], "no column 'cost'"),
        (["runs.csv", "--level", "95"], "write 0.95"),
        (["runs.csv", "--column", "2", "--precision", "5"], "write 0.05"),
        (["runs.csv", "--plot", "runs.csv"], "--plot must end in"),
        (["runs.csv", "--encoding", "klingon"], "no encoding"),
    ],
)
def test_a_mistake_gets_one_line(capsys, words, message):
    assert main(["interval", *words]) == 2
    assert message in capsys.readouterr().err
