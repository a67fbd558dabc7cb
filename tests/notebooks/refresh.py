"""Re-execute notebooks and tidy them for a commit: `python run.py refresh [notebooks]`."""

import asyncio
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError

from mclab._classroom.running.forking import CAN_FORK, ForkingProvisioner
from mclab._core.files import write_atomically
from mclab._core.notebooks import fingerprint
from mclab._workspace.notebooks import drop_widgets

COURSE = sorted((Path(__file__).resolve().parents[2] / "notebooks").glob("*.ipynb"))
METADATA = {
    "kernelspec": {
        "display_name": "Python 3 (ipykernel)",
        "language": "python",
        "name": "python3",
    },
    "language_info": {"name": "python"},
}


class OneKernel(KernelSpecManager):
    def __init__(self, python):
        super().__init__()
        self.argv = [str(python), "-m", "ipykernel_launcher", "-f", "{connection_file}"]

    def get_kernel_spec(self, _):
        return KernelSpec(argv=self.argv, language="python")


def execute(notebook, python=None):
    """Run in a fresh kernel and an empty folder, so that a notebook cannot lean on its place.

    With no `python`, the kernel starts as the grader's do, from a copy that has the libraries.
    """
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        client = NotebookClient(
            notebook,
            kernel_name="python3",
            timeout=600,
            coalesce_streams=True,
            resources={"metadata": {"path": folder}},
        )
        client.km = client.create_kernel_manager()
        client.km.kernel_spec_manager = OneKernel(python or sys.executable)
        if CAN_FORK and python is None:
            client.km.provisioner = ForkingProvisioner(
                kernel_spec=client.km.kernel_spec, parent=client.km
            )
        # ZeroMQ cannot use the kind of loop that Windows would give by default.
        with closing(asyncio.SelectorEventLoop()) as loop:
            loop.run_until_complete(client.async_execute())
    return notebook


def normalise(notebook):
    """Drop all that belongs to one run or one machine."""
    drop_widgets(notebook)
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        kept = {key: cell.metadata[key] for key in ("tags", "mclab") if cell.metadata.get(key)}
        cell.metadata = nbformat.from_dict(kept)
        if "given" in cell.metadata.get("mclab", {}):
            cell.metadata.mclab.given = fingerprint(cell)
        if cell.cell_type == "code":
            cell.outputs = [output for output in cell.outputs if output.get("data") != {}]
    return notebook


def refresh(path):
    before = path.read_bytes()
    notebook = normalise(
        execute(nbformat.reads(before.decode("utf-8"), as_version=4), sys.executable)
    )
    if path.read_bytes() != before:
        raise OSError("it was saved by something else while it ran")
    write_atomically(path, f"{nbformat.writes(notebook)}\n".encode())


def main(paths):
    failures = 0
    for path in paths:
        try:
            refresh(path)
        except (CellExecutionError, DeadKernelError, OSError, ValueError) as error:
            failures += 1
            print(f"{path.name} is left as it was: {error}", file=sys.stderr)
        else:
            print(f"{path.name} refreshed")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main([Path(name) for name in sys.argv[1:]] or COURSE))
