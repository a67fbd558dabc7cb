"""Time each notebook, and each explorer's redraw: `python -m tests.benchmarks.notebooks`."""

import json
import time

import nbformat
import numpy as np

from tests.notebooks.refresh import COURSE, execute
from tests.support import ROOT

MEASURE = f"""
import sys as _sys
_sys.path.append({str(ROOT)!r})
from tests.benchmarks.notebooks import report as _report
_report(Out.values())
"""


def milliseconds(explorer, rounds):
    times = []
    for _ in range(rounds):
        started = time.perf_counter()
        explorer._redraw()
        times.append(1_000 * (time.perf_counter() - started))
    return float(np.median(times))


def report(outputs):
    """Runs in the notebook's kernel."""
    from mclab.explore import Explorer

    started, rows = time.perf_counter(), []
    for explorer in [shown for shown in outputs if isinstance(shown, Explorer)]:
        usual, ends = milliseconds(explorer, 3), [(0, "")]
        for widget in [each for each in explorer._inputs.values() if hasattr(each, "options")]:
            start = widget.value
            widget.unobserve(explorer._redraw, "value")
            for name, position in widget.options[:: len(widget.options) - 1]:
                widget.value = position
                ends.append((milliseconds(explorer, 1), f"{widget.description} = {name}"))
            widget.value = start
        rows.append([explorer._draw.__name__, usual, *max(ends)])
    print(json.dumps([time.perf_counter() - started, rows]))


def main():
    runs, usual, worst = [], [], []
    for path in COURSE:
        notebook = nbformat.read(path, as_version=4)
        notebook.cells.append(nbformat.v4.new_code_cell(MEASURE))
        started = time.perf_counter()
        measuring, rows = json.loads(execute(notebook).cells[-1].outputs[0].text)
        runs.append(time.perf_counter() - started - measuring)
        print(f"{path.stem}: {runs[-1]:.1f} s", flush=True)
        for name, at_start, at_end, where in rows:
            print(f"    {name}: {at_start:.0f} ms; {at_end:.0f} ms at {where}")
            usual.append(at_start)
            worst.append(at_end)
    print(f"notebooks: the longest {max(runs):.0f} s, and all {sum(runs):.0f} s")
    print(f"{len(usual)} explorers at their defaults: median {np.median(usual):.0f} ms, ", end="")
    print(f"longest {max(usual):.0f} ms, {np.sum(np.array(usual) > 150)} above 150 ms")
    print(f"at the ends: longest {max(worst):.0f} ms, {np.sum(np.array(worst) > 500)} above 500 ms")


if __name__ == "__main__":
    main()
