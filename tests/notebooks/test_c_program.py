import platform
import re
import subprocess

import nbformat
import pytest

from tests.support import ROOT, find_program


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="the listing's numbers are glibc's")
def test_the_c_listing_prints_what_the_notebook_prints(tmp_path):
    compiler = find_program("cc", why="no C compiler on PATH")
    cells = nbformat.read(ROOT / "notebooks" / "01-pi-and-replications.ipynb", as_version=4).cells
    [place] = [index for index, cell in enumerate(cells) if "```c\n" in cell.source]
    (tmp_path / "pi.c").write_text(re.search(r"```c\n(.*?)```", cells[place].source, re.S)[1])
    subprocess.run([compiler, "-Wall", "-Werror", "pi.c", "-o", "pi"], cwd=tmp_path, check=True)
    printed = subprocess.check_output([tmp_path / "pi"], text=True)
    assert printed.split() == cells[place + 1].outputs[0].text.split()
