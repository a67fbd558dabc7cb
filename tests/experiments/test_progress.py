import io
import sys

import nbformat
import pytest

import mclab
from mclab._experiments import progress
from mclab.models import pi_darts
from tests.notebooks.refresh import execute


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def all_work_is_long(monkeypatch):
    monkeypatch.setattr(progress, "DELAY_SECONDS", 0)
    monkeypatch.setattr(progress, "REFRESH_SECONDS", 0)


def written_to(stream, monkeypatch):
    monkeypatch.setattr(sys, "stderr", stream)
    mclab.replicate(lambda rng: mclab.estimate(pi_darts, 70_000, rng=rng).value, 4)
    return stream.getvalue()


def test_short_work_shows_nothing(monkeypatch):
    monkeypatch.setattr(progress, "DELAY_SECONDS", 1e6)
    assert written_to(Terminal(), monkeypatch) == ""


@pytest.mark.usefixtures("all_work_is_long")
def test_long_work_shows_one_bar_and_wipes_it(monkeypatch):
    lines = [line for line in written_to(Terminal(), monkeypatch).split("\r") if line]
    assert [line[:4].strip() for line in lines] == ["25%", "50%", "75%", ""]


@pytest.mark.usefixtures("all_work_is_long")
def test_a_log_file_gets_no_bar(monkeypatch):
    assert written_to(io.StringIO(), monkeypatch) == ""


@pytest.mark.slow
def test_a_notebooks_own_function_runs_on_workers_and_leaves_no_output():
    source = """
import mclab
mclab._experiments.progress.DELAY_SECONDS = 0
scale = 3
def run(rng):
    return scale * rng.random()
assert (mclab.replicate(run, 50, rng=1, workers=2) == mclab.replicate(run, 50, rng=1)).all()
"""
    notebook = execute(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)]))
    assert notebook.cells[0].outputs == []
