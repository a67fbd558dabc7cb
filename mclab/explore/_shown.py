"""Keeping each explorer, a picture with sliders, alive for as long as a notebook's cell shows it.

Running a cell again erases its output, so its explorers are then released. JupyterLab also reports
deleted cells, but that is ignored: undo and paste bring a cell back with its output.
"""

import re
from functools import cache
from typing import Any, NamedTuple

from IPython.core.getipython import get_ipython


class _ShownExplorer(NamedTuple):
    explorer: object
    cell_id: str | None  # None if it is unknown: the explorer is then kept for ever
    request_id: str | None  # tells one run of the cell from the next


_outputs: list[_ShownExplorer] = []


def keep_while_shown(explorer: object) -> None:
    """Keep a reference to `explorer` until the cell that is now running is run again."""
    shell: Any = get_ipython()
    if hasattr(shell, "kernel"):
        _outputs.append(_ShownExplorer(explorer, *_cell_and_request_ids(shell)))
        _watch_for_reruns(shell)


def _cell_and_request_ids(shell: Any) -> tuple[str | None, str | None]:
    """Return the id of the running cell, and the id of the editor's request to run it.

    Where the editor sends no id for a cell, the cell's code stands for one.
    """
    try:
        request = shell.kernel.get_parent()
    except AttributeError:  # another kind of kernel, or Pyodide's before its first request
        return None, None
    metadata = request.get("metadata") or {}
    cell_id = metadata.get("cellId") or metadata.get("colab", {}).get("cell_id")
    cell_id = cell_id or request.get("content", {}).get("code")
    return cell_id, request.get("header", {}).get("msg_id")


@cache  # so that it is done once
def _watch_for_reruns(shell: Any) -> None:
    shell.events.register("pre_run_cell", lambda _: _release_erased_outputs(shell))


def _release_erased_outputs(shell: Any) -> None:
    """Drop the references to the explorers that earlier runs of the running cell showed."""
    cell_id, request_id = _cell_and_request_ids(shell)
    if cell_id is None:
        return
    # One request may run a cell within a cell, as %%capture does. That erases nothing.
    erased = [out for out in _outputs if out.cell_id == cell_id and out.request_id != request_id]
    for output in erased:
        _outputs.remove(output)
        if not any(other.explorer is output.explorer for other in _outputs):
            _remove_from_past_results(shell, output.explorer)


def _remove_from_past_results(shell: Any, explorer: object) -> None:
    """Remove `explorer` from IPython's `Out`, `_`, `_7` and so on. Leave the user's variables."""
    results = shell.history_manager.output_hist
    for number in [number for number, result in results.items() if result is explorer]:
        del results[number]
    for name, result in list(shell.user_ns_hidden.items()):
        if result is explorer and re.fullmatch(r"_+|_\d+", name):
            shell.drop_by_id({name: explorer})
            shell.user_ns_hidden.pop(name, None)
    for name in ("_", "__", "___"):
        if getattr(shell.displayhook, name) is explorer:
            setattr(shell.displayhook, name, "")
