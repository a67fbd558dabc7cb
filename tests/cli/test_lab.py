"""`mclab lab`, and the package as it is installed away from this checkout."""

import os
import shutil
import subprocess
import sys

import pytest

from mclab._cli import main
from tests.notebooks.refresh import COURSE
from tests.support import ROOT, find_program

RUN_A_NOTEBOOK = """
import mclab, nbclient, nbformat, sys
assert mclab.__file__.startswith(sys.prefix), mclab.__file__
notebook = nbclient.execute(nbformat.read(sys.argv[1], as_version=4))
print(sum(len(cell.get("outputs", [])) for cell in notebook.cells))
"""


def test_it_adds_what_is_missing_and_keeps_what_was_edited(tmp_path, capsys):
    folder = tmp_path / "mon cours"
    assert main(["lab", str(folder), "--copy-only"]) == 0
    assert sorted(path.name for path in folder.glob("*.ipynb")) == [path.name for path in COURSE]
    assert b"](docs/errata.md)" in (folder / COURSE[0].name).read_bytes()
    assert (folder / "docs/errata.md").exists()
    (folder / COURSE[1].name).write_text("my work")
    (folder / COURSE[2].name).unlink()
    assert main(["lab", str(folder), "--copy-only"]) == 0
    assert (folder / COURSE[1].name).read_text() == "my work"
    assert (folder / COURSE[2].name).exists()
    assert f"differ: {COURSE[1].name}." in capsys.readouterr().out


@pytest.mark.skipif(not os.environ.get("CI"), reason="installs from the network: set CI=true")
def test_a_clean_install_from_a_wheel_and_from_git(tmp_path):
    def run(*words):
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        return subprocess.check_output(
            list(map(str, words)), cwd=tmp_path, env=environment, text=True
        )

    run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", ROOT)
    run(sys.executable, "-m", "venv", "clean")
    scripts = tmp_path / "clean" / ("Scripts" if os.name == "nt" else "bin")
    install = [scripts / "python", "-m", "pip", "install", "--quiet", "--no-compile"]
    run(*install, *tmp_path.glob("mclab-*.whl"))
    run(scripts / "mclab", "lab", "course", "--copy-only")
    assert int(run(scripts / "python", "-c", RUN_A_NOTEBOOK, f"course/{COURSE[-1].name}")) > 10

    find_program("git", why="no git on PATH")
    shutil.rmtree(tmp_path / "course")
    run(*install, "--force-reinstall", "--no-deps", f"git+{ROOT.as_uri()}")
    run(scripts / "mclab", "lab", "course", "--copy-only")
    assert "62 values" in run(scripts / "mclab", "interval", "course/data/strikes.csv")
    assert (tmp_path / "course" / COURSE[0].name).exists()
