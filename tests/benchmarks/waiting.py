"""What a student waits for, in a real browser.

python -m tests.benchmarks.waiting sliders [NN …]   in JupyterLab, from a key to the new picture
python -m tests.benchmarks.waiting opening          from run.py to an open lab, and the imports
python -m tests.benchmarks.waiting SITE …           from a link to the first result in each lab
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
import numpy as np
import psutil
from playwright.sync_api import expect

from tests.notebooks import jupyterlab
from tests.notebooks.refresh import COURSE
from tests.site import visiting
from tests.site.network import network
from tests.support import ROOT

ROUNDS = 5
IMPORTS = nbformat.read(COURSE[1], as_version=4).cells[1].source
LIBRARIES = "import scipy.stats, matplotlib.figure, ipywidgets"
# From the key's going down to the frame after the new picture has loaded.
WATCH = """picture => {
  window.waited = new Promise(resolve => {
    let pressed;
    addEventListener("keydown", event => pressed = event.timeStamp, {capture: true, once: true});
    const shown = () => requestAnimationFrame(() => resolve(performance.now() - pressed));
    picture.addEventListener("load", shown, {once: true});
    setTimeout(() => resolve(null), 3000);
  });
}"""


def presses(page, explorer):
    """A step away from the start and back again, on the first slider."""
    handle, picture = explorer.locator(".noUi-handle").first, explorer.locator(".widget-image")
    picture.scroll_into_view_if_needed()
    handle.focus()
    at_the_end = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
    keys = ["ArrowRight", "ArrowLeft"][:: -1 if at_the_end else 1]
    for key in (keys * ROUNDS)[: ROUNDS + 1]:
        page.wait_for_timeout(150)
        picture.evaluate(WATCH)
        page.keyboard.press(key)
        if waited := page.evaluate("window.waited"):
            yield waited


def sliders(folder, paths):
    medians = []
    with (
        jupyterlab.server(folder, windowing=True) as about,
        jupyterlab.browser_page(jupyterlab.find_browser(), about, density=1) as page,
    ):
        for path in paths:
            cells = nbformat.read(path, as_version=4).cells
            page.goto(f"{about['url']}lab/tree/{path.name}?reset")
            expect(page.locator("#jp-main-statusbar")).to_contain_text("| Idle")
            visiting.command(page, "notebook:run-all-cells")
            for place, cell in enumerate(cells):
                if cell.cell_type == "code" and "Slider(" in cell.source:
                    explorer = jupyterlab.scroll_to(page, place)
                    if explorer.locator(".noUi-handle").count():
                        medians.append(np.median(list(presses(page, explorer))))
                        print(f"{path.stem}, cell {place}: {medians[-1]:.0f} ms", flush=True)
            page.evaluate("window.jupyterapp.serviceManager.sessions.shutdownAll()")
    low, median, high = np.percentile(medians, [0, 50, 100])
    print(f"{len(medians)} sliders: median {median:.0f} ms, from {low:.0f} to {high:.0f}")


def seconds(action, *words):
    started = time.perf_counter()
    action(*words)
    return time.perf_counter() - started


def opening(folder):
    """From the command to a notebook on the screen, with the browser open already."""
    command = [sys.executable, ROOT / "run.py", f"--notebook-dir={folder}"]
    with visiting.browsing() as context:
        for _ in range(ROUNDS):
            page, started = context.new_page(), time.perf_counter()
            with jupyterlab.server(folder, command, windowing=True) as about:
                page.goto(f"{about['url']}lab/tree/{COURSE[1].name}?token={about['token']}")
                page.locator(".jp-Cell").first.wait_for()
                shown = time.perf_counter() - started
                expect(page.locator("#jp-main-statusbar")).to_contain_text("| Idle")
                ready = time.perf_counter() - started
                cell = seconds(visiting.in_python, page, IMPORTS)
                page.close()
            cold = seconds(subprocess.check_call, [sys.executable, "-c", IMPORTS])
            bare = seconds(subprocess.check_call, [sys.executable, "-c", LIBRARIES])
            print(f"run.py: shown in {shown:.1f} s, ready in {ready:.1f} s; ", end="")
            print(f"imports {cell:.2f} s, in a new Python {cold:.2f} s, its libraries {bare:.2f} s")


def processor_seconds():
    return sum(sum(each.cpu_times()[:2]) for each in psutil.Process().children(recursive=True))


def visit(context, server):
    """Return the seconds to a notebook and to its first result, the processors', and the MB."""
    server.sent.clear()
    started, used = time.perf_counter(), processor_seconds()
    page = context.new_page()
    page.goto(f"{server.address}lab/notebooks/index.html?path={COURSE[1].name}")
    page.locator(".jp-RenderedMarkdown h1").first.wait_for()
    shown = time.perf_counter() - started
    visiting.wait_for_python(page)
    visiting.in_python(page, f"{IMPORTS}\nmclab.estimate(mclab.models.pi_darts, 100)")
    size = sum(path.stat().st_size for path in server.sent) / 1e6
    return shown, time.perf_counter() - started, processor_seconds() - used, size


def first_result(sites):
    """On a first visit to each built site's lab, in turn. Ratios are to the first site."""
    words = "read after {:.1f} s, a result after {:.1f} s; {:.1f} s of processor, {:.0f} MB"
    found = np.zeros((ROUNDS, len(sites), 4))
    for turn, place in np.ndindex(found.shape[:2]):
        with network(sites[place]) as server, visiting.browsing() as context:
            found[turn, place] = visit(context, server)
        print(f"    {sites[place]}: {words.format(*found[turn, place])}", flush=True)
    medians, ratios = np.median(found, axis=0), np.median(found / found[:, :1], axis=0)
    for site, median, ratio in zip(sites, medians, ratios, strict=True):
        print(f"{site}: {words.format(*median)}; ratios {ratio.round(2)}")


def main(what, *words):
    with tempfile.TemporaryDirectory() as folder:
        if what == "sliders":
            sliders(Path(folder), [p for p in COURSE if p.name[:2] in words or not words])
        elif what == "opening":
            subprocess.check_call([sys.executable, "-m", "mclab", "lab", folder, "--copy-only"])
            opening(Path(folder))
        else:
            first_result([Path(each) for each in (what, *words)])


if __name__ == "__main__":
    main(*sys.argv[1:])
