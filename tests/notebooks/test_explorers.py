"""nbval never moves a control, so these tests do."""

import nbformat
import pytest
from nbclient.exceptions import CellExecutionError

from tests.notebooks.refresh import COURSE, execute
from tests.support import ROOT

pytestmark = pytest.mark.slow

DRIVE = """
import sys as _sys, warnings as _warnings
_sys.path.append({root!r})
from mclab.explore import Explorer as _Explorer
from tests.explore.drive import faults as _faults

_warnings.simplefilter("error", RuntimeWarning)
_warnings.simplefilter("error", UserWarning)
_explorers = [shown for shown in Out.values() if isinstance(shown, _Explorer)]
assert len(_explorers) == {count}, "each explorer must end its cell"
_found = [fault for explorer in _explorers for fault in _faults(explorer)]
assert not _found, _found
"""


def drive(notebook):
    """Run the whole notebook first, as a reader does: a later cell may rebind a name."""
    count = sum("Explorer(" in cell.source for cell in notebook.cells if cell.cell_type == "code")
    notebook.cells.append(nbformat.v4.new_code_cell(DRIVE.format(root=str(ROOT), count=count)))
    return execute(notebook).cells[-1].outputs


@pytest.mark.parametrize("path", COURSE, ids=lambda path: path.stem)
def test_every_control_works_at_both_ends(path):
    assert drive(nbformat.read(path, as_version=4)) == []


def test_an_error_planted_at_one_end_is_found():
    notebook = nbformat.read(COURSE[0], as_version=4)
    header = "def running_mean(rng, n):\n"
    [cell] = [cell for cell in notebook.cells if header in cell.source]
    cell.source = cell.source.replace(header, header + "    1 / (n - 20)\n")
    with pytest.raises(CellExecutionError, match="Number of draws = 20: ZeroDivisionError"):
        drive(notebook)
