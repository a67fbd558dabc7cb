"""Copy the course into a working folder, and open it. No file that is there is ever overwritten."""

import argparse
import os
from collections.abc import Iterator
from pathlib import Path

from mclab._cli import jupyter
from mclab._core.shipped import SHIPPED


def add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, nargs="?", default=Path("mclab-course"), help="default: mclab-course")
    add("--copy-only", action="store_true", help="do not open JupyterLab")
    add("--no-browser", action="store_true", help="print JupyterLab's address, and open nothing")
    add("--port", type=int, help="JupyterLab's port")


def run(options: argparse.Namespace) -> None:
    added, different = 0, []
    for name, content in _course():
        path = options.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if not os.path.lexists(path):
            # Whole or not at all: a half-written file would pass for an edited one next time.
            draft = path.with_name(f".{path.name}.{os.getpid()}")
            draft.write_bytes(content)
            draft.rename(path)
            added += 1
        elif not path.is_file() or path.read_bytes() != content:
            different.append(name)
    print(f"Files added to {options.folder}: {added}.")
    if different:
        print(f"Kept as they are, though this release's differ: {', '.join(different)}.")
        print("For a fresh copy of one, rename yours and run this again.")
    if not options.copy_only:
        os.chdir(options.folder)
        port = [] if options.port is None else [f"--port={options.port}"]
        jupyter.start(jupyter.FIRST, ["--no-browser"] * options.no_browser + port)


def _course() -> Iterator[tuple[str, bytes]]:
    for path in sorted((SHIPPED / "notebooks").glob("[0-9][0-9]-*.ipynb")):
        yield path.name, path.read_bytes().replace(b"](../docs/", b"](docs/")
    for path in sorted([*(SHIPPED / "docs").glob("*.md"), *(SHIPPED / "data").glob("*.*")]):
        yield f"{path.parent.name}/{path.name}", path.read_bytes()
