"""Time each notebook, and each explorer's redraw: `python -m tests.benchmarks.notebooks`."""

import io
import json
import subprocess
import sys
import time
import timeit
from unittest import mock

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


def milliseconds(explorer):
    times = []
    for _ in range(5):
        started = time.perf_counter()
        explorer._redraw()
        times.append(1_000 * (time.perf_counter() - started))
    return float(np.median(times)), max(times)


def against_a_plain_png(explorer):
    """A redraw's time, over that with a PNG of half the density: best of five, alternating."""
    from matplotlib import image

    from mclab.explore import _explorer
    from mclab.plots.picture import Picture, live

    def plain(fig):
        fig.canvas.draw()
        fast = {"compress_level": 1}
        image.imsave(file := io.BytesIO(), fig.canvas.buffer_rgba(), format="png", pil_kwargs=fast)
        return Picture(file.getvalue(), "png", 760, 360)

    def seconds(way):
        with mock.patch.object(_explorer, "live", way):
            return timeit.timeit(explorer._show, number=1)

    theirs, ours = np.min([[seconds(plain), seconds(live)] for _ in range(5)], axis=0)
    return ours / theirs, explorer._image.format == "jpeg"


def report(outputs):
    """Runs in the notebook's kernel."""
    from mclab.explore import Explorer

    rows = []
    for explorer in [shown for shown in outputs if isinstance(shown, Explorer)]:
        found, ratio = [(*milliseconds(explorer), "the defaults")], against_a_plain_png(explorer)
        for widget in [each for each in explorer._inputs.values() if hasattr(each, "options")]:
            start = widget.value
            widget.unobserve(explorer._redraw, "value")
            for name, position in widget.options[:: len(widget.options) - 1]:
                widget.value = position
                found.append((*milliseconds(explorer), f"{widget.description} = {name}"))
            widget.value = start
        (at_end, _, where), single = max(found), max(longest for _, longest, _ in found)
        rows.append([explorer._drawing.draw.__name__, found[0][0], at_end, single, *ratio, where])
    print(json.dumps(rows))


def time_explorers():
    rows = []
    for path in COURSE:
        notebook = nbformat.read(path, as_version=4)
        notebook.cells.append(nbformat.v4.new_code_cell(MEASURE))
        for name, *times, where in json.loads(execute(notebook).cells[-1].outputs[0].text):
            print(f"{path.stem}, {name}: {times[0]:.0f} ms; {times[1]:.0f} ms at {where}")
            rows.append(times)
    usual, ends, single, ratios, dense = np.transpose(rows)
    print(f"{len(usual)} explorers at their defaults: median {np.median(usual):.0f} ms, ", end="")
    print(f"longest {usual.max():.0f} ms, {np.sum(usual > 150)} above 150 ms")
    print(f"at the ends: longest {ends.max():.0f} ms; any single redraw {single.max():.0f} ms")
    for name, part in (("SVG", ratios[dense == 0]), ("JPEG", ratios[dense == 1])):
        print(f"{part.size} as {name}, against a plain PNG: median {np.median(part):.2f}, ", end="")
        print(f"at most {part.max():.2f} times the time")


def time_notebooks():
    runs = []
    for path in COURSE:
        started = time.perf_counter()
        execute(nbformat.read(path, as_version=4))
        runs.append(time.perf_counter() - started)
        print(f"{path.stem}: {runs[-1]:.1f} s", flush=True)
    started = time.perf_counter()
    subprocess.run([sys.executable, "-m", "pytest", "-q", *COURSE], cwd=ROOT, check=True)
    print(f"the longest {max(runs):.0f} s; all, under nbval, {time.perf_counter() - started:.0f} s")


if __name__ == "__main__":
    time_explorers()
    time_notebooks()
