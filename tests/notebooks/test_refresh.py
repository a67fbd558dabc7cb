import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from tests.notebooks import refresh

pytestmark = pytest.mark.slow

EXPLORER = """
from mclab import plots
from mclab.explore import Explorer
Explorer(lambda: (plots.figure("Empty axes.")[0], "42"))
"""


def test_it_saves_the_static_forms_and_is_stable(tmp_path):
    path = tmp_path / "lab.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell(EXPLORER)]), path)
    assert refresh.main([path]) == 0
    first = path.read_bytes()
    [output] = nbformat.read(path, as_version=4).cells[0].outputs
    assert set(output.data) == {"image/png", "text/plain"}
    assert b"widget" not in first
    assert refresh.main([path]) == 0
    assert path.read_bytes() == first


def test_a_notebook_that_fails_is_left_as_it_was(tmp_path, capsys):
    path = tmp_path / "lab.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell("1 / 0")]), path)
    before = path.read_bytes()
    assert refresh.main([path, tmp_path / "missing.ipynb"]) == 1
    assert path.read_bytes() == before
    assert "ZeroDivisionError" in capsys.readouterr().err
