"""The sliders' times in JupyterLab, against those of another checkout, taken in turn.

python -m tests.benchmarks.sliders CHECKOUT [NN …]
"""

import os
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from unittest.mock import patch

import nbformat
import numpy as np
from playwright.sync_api import expect

from tests.benchmarks.waiting import presses
from tests.notebooks import jupyterlab
from tests.notebooks.refresh import COURSE
from tests.site import visiting
from tests.support import ROOT


def open_lab(stack, checkout, chromium):
    """A page of a JupyterLab that runs this checkout's package and notebooks, and its address."""
    folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
    with patch.dict(os.environ, PYTHONPATH=str(checkout)):
        about = stack.enter_context(jupyterlab.server(folder, windowing=True))
    page = chromium.new_page(viewport=visiting.LAPTOP)  # in a profile and a process of its own
    page.set_default_timeout(jupyterlab.PATIENCE_MS)
    page.goto(f"{about['url']}?token={about['token']}")
    return page, about["url"]


def medians_of(labs, path):
    """For each slider of a notebook, its median time in each lab."""
    for page, address in labs:
        page.goto(f"{address}lab/tree/{path.name}?reset")
        expect(page.locator("#jp-main-statusbar")).to_contain_text("| Idle")
        visiting.command(page, "notebook:run-all-cells")
    for place, cell in enumerate(nbformat.read(path, as_version=4).cells):
        if cell.cell_type == "code" and "Slider(" in cell.source:
            times = {page: [] for page, _ in labs}
            for page in [*times, *reversed(times)]:
                times[page] += presses(page, jupyterlab.scroll_to(page, place))
            theirs, ours = map(np.median, times.values())
            print(f"{path.stem}, cell {place}: {ours:.0f} ms, against {theirs:.0f}", flush=True)
            yield theirs, ours
    for page, _ in labs:
        page.evaluate("window.jupyterapp.serviceManager.sessions.shutdownAll()")


def main(other, *numbers):
    paths = [path for path in COURSE if path.name[:2] in numbers or not numbers]
    with visiting.browsing() as context, ExitStack() as stack:
        labs = [open_lab(stack, each, context.browser) for each in (Path(other).resolve(), ROOT)]
        medians = [pair for path in paths for pair in medians_of(labs, path)]
    for name, summary in [("median", np.median), ("worst", np.max)]:
        theirs, ours = summary(medians, axis=0)
        print(f"{name}: {ours:.0f} ms, against {theirs:.0f}, a ratio of {ours / theirs:.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
