"""Set up the course in .venv, then open or test it.

python run.py [jupyter options]     open JupyterLab on the first notebook
python run.py test [pytest options] run the tests, and compare every notebook's saved outputs
python run.py lint                  run ruff, mypy and import-linter
python run.py refresh [notebooks]   for authors: re-execute notebooks and tidy them for a commit
python run.py latest                for maintainers: test with the newest dependencies, unpinned
"""

import hashlib
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(SCRIPTS / ("python.exe" if os.name == "nt" else "python"))
PINS = Path("tests", "pins.txt")


def set_up() -> None:
    """Install the pinned dependencies, unless this very list is installed already."""
    stamp = VENV / "installed.sha256"
    # The folder counts too: an editable install breaks when the clone is moved.
    recipe = os.fsencode(ROOT) + (ROOT / PINS).read_bytes() + (ROOT / "pyproject.toml").read_bytes()
    digest = hashlib.sha256(recipe).hexdigest()
    if os.path.exists(PYTHON) and stamp.exists() and stamp.read_text() == digest:
        return
    print("Installing the course into .venv. This takes a few minutes, once.", flush=True)
    usable = os.path.exists(PYTHON) and call(PYTHON, "-c", "import pip") == 0
    if not usable and call(sys.executable, "-m", "venv", "--clear", str(VENV)):
        sys.exit("Could not create .venv. On Debian or Ubuntu, install python3-venv first.")
    if call(PYTHON, "-m", "pip", "install", "--quiet", "-c", str(PINS), "-e", ".[dev]"):
        sys.exit("The installation failed: see pip's message above, then run this again.")
    stamp.write_text(digest)


def call(*command: str) -> int:
    return subprocess.call(command, cwd=ROOT)


def hand_over(*arguments: str) -> int:
    """Give the terminal, and so Ctrl-C, to the environment's Python."""
    if os.name != "nt":
        os.execv(PYTHON, [PYTHON, *arguments])
    signal.signal(signal.SIGINT, lambda *_: None)  # Windows has no exec: outlive the child
    return subprocess.call([PYTHON, *arguments])


def test_latest(extra: "list[str]") -> int:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        python = str(Path(folder, Path(PYTHON).relative_to(VENV)))
        return (
            call(sys.executable, "-m", "venv", folder)
            or call(python, "-m", "pip", "install", "--quiet", "-e", ".[dev]")
            or call(python, "-m", "pytest", *extra)
        )


def main(words: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is what an old Python meets first)
        sys.exit("mclab needs Python 3.11 or later; this is " + sys.version.split()[0] + ".")
    command, extra = (words[0], words[1:]) if words and words[0][:1] != "-" else ("lab", words)
    if words[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if command not in ("lab", "test", "lint", "refresh", "latest"):
        sys.exit(f"Unknown command {command!r}.\n\n{__doc__}")
    if command == "latest":
        return test_latest(extra)
    set_up()
    os.environ["PATH"] = str(SCRIPTS) + os.pathsep + os.environ.get("PATH", "")
    if command == "refresh":
        return hand_over(str(ROOT / "tests" / "notebooks" / "refresh.py"), *extra)
    os.chdir(ROOT)
    if command == "test":
        return hand_over("-m", "pytest", *extra)
    if command == "lint":
        tools = (
            ["ruff", "check"],
            ["ruff", "format", "--check"],
            ["mypy"],
            ["lint-imports", "--no-logo"],
        )
        return max(abs(call(str(SCRIPTS / tool), *options)) for tool, *options in tools)
    return hand_over("-P", str(Path("mclab", "_cli", "jupyter.py")), *extra)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
