"""run.py's decisions, with its commands recorded instead of run. CI runs it for real."""

import importlib.util
import os
import shutil

import pytest

from mclab._cli import jupyter
from tests.support import ROOT


@pytest.fixture
def clone(tmp_path):
    (tmp_path / "tests").mkdir()
    for name in ("run.py", "pyproject.toml", "tests/pins.txt"):
        shutil.copy(ROOT / name, tmp_path / name)
    spec = importlib.util.spec_from_file_location("copied_run", tmp_path / "run.py")
    run = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(run)
    run.done, run.pip_status = [], 0

    def call(*command):
        if "venv" in command:
            run.SCRIPTS.mkdir(parents=True)
            shutil.copy(ROOT / "run.py", run.PYTHON)
        run.done += [word for word in command if word in ("venv", "install")]
        return run.pip_status if "install" in command else 0

    run.call = call
    return run


@pytest.mark.parametrize("changed", ["tests/pins.txt", "pyproject.toml"])
def test_it_installs_once_and_again_after_a_change(clone, changed):
    clone.set_up()
    clone.set_up()
    assert clone.done == ["venv", "install"]
    (clone.ROOT / changed).write_text("# changed")
    clone.set_up()
    assert clone.done == ["venv", "install", "install"]


def test_a_failed_install_is_tried_again(clone):
    clone.pip_status = 1
    with pytest.raises(SystemExit, match="installation failed"):
        clone.set_up()
    clone.pip_status = 0
    clone.set_up()
    assert clone.done == ["venv", "install", "install"]


@pytest.mark.parametrize("user", [0, 1000, None])
def test_lab_stays_on_loopback_and_passes_options_on(monkeypatch, user):
    monkeypatch.delattr(os, "geteuid", raising=False)  # as on Windows
    if user is not None:
        monkeypatch.setattr(os, "geteuid", lambda: user, raising=False)
    options = jupyter.command("first.ipynb", ["--no-browser", "--port", "9000"])
    assert options[-3:] == ["--no-browser", "--port", "9000"]
    assert "--ip=127.0.0.1" in options
    assert ("--allow-root" in options) == (user == 0)


def test_an_unknown_command_installs_nothing(clone):
    with pytest.raises(SystemExit, match="Unknown command 'tset'"):
        clone.main(["tset"])
    assert clone.done == []


def test_the_pins_are_names_and_versions_only():
    lines = (ROOT / "tests" / "pins.txt").read_text().splitlines()
    assert all(line.startswith("#") or ("==" in line and "/" not in line) for line in lines)
