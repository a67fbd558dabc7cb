"""A real JupyterLab on loopback, started as `mclab lab` starts it, and a browser to work it."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from tests.support import find_program

PATIENCE_MS = 120_000
LAB_OPTIONS = ("--no-browser", "--LabApp.extension_manager=readonly", "--expose-app-in-browser")
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def find_browser():
    return find_program(
        os.environ.get("MCLAB_BROWSER"),
        "chromium",
        "chromium-browser",
        "google-chrome",
        why="no Chromium or Chrome on PATH: install one, or set MCLAB_BROWSER to its path",
    )


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def announcement_in(runtime):
    texts = [file.read_text() for file in runtime.glob("*server-*.json")]
    return next((json.loads(text) for text in texts if text.rstrip().endswith("}")), None)


@contextmanager
def server(folder, command=None, *, windowing=False, options=LAB_OPTIONS):
    """Serve `folder`, with no settings of this machine's. Yield what the server says of itself."""
    home = folder / ".jupyter"
    settings = home / "lab/user-settings/@jupyterlab/notebook-extension/tracker.jupyterlab-settings"
    settings.parent.mkdir(parents=True, exist_ok=True)
    # With no windowing, every cell stays in the page.
    settings.write_text(json.dumps({} if windowing else {"windowingMode": "none"}))
    folders = {
        "JUPYTER_CONFIG_DIR": str(home),
        "JUPYTER_DATA_DIR": str(home / "data"),
        "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
    }
    if command is None:
        command = [sys.executable, "-P", "-m", "mclab", "lab", "."]
        options = [f"--jupyter={option}" for option in options]
    with (folder / "server.log").open("w") as log:
        process = subprocess.Popen(
            [*command, *options], cwd=folder, env=os.environ | folders, stdout=log, stderr=log
        )
    try:
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while "is running at" not in (said := (folder / "server.log").read_text(errors="replace")):
            assert process.poll() is None, said
            assert time.monotonic() < deadline, said
            time.sleep(0.05)
        while not (about := announcement_in(home / "runtime")):  # the log can come before it
            assert time.monotonic() < deadline
            time.sleep(0.02)
        while not is_listening(about["port"]):  # it announces itself a moment before
            assert time.monotonic() < deadline
            time.sleep(0.02)
        # Until it has answered once, a signal to stop can find it half started, and it hangs.
        with socket.create_connection(("127.0.0.1", about["port"]), PATIENCE_MS / 1000) as probe:
            probe.sendall(b"GET /api HTTP/1.0\r\nHost: 127.0.0.1\r\n\r\n")
            probe.recv(1)
        yield about
    finally:
        process.terminate()
        process.wait(60)


@contextmanager
def browser_page(browser, about, density=2):
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=browser, args=QUIET)
        page = chromium.new_page(
            viewport={"width": 1366, "height": 900}, device_scale_factor=density
        )
        page.set_default_timeout(PATIENCE_MS)
        expect.set_options(timeout=PATIENCE_MS)
        page.goto(f"{about['url']}?token={about['token']}")
        yield page
        chromium.close()


def open_notebook(page, address, path):
    page.goto(f"{address}lab/tree/{path}?reset")
    page.wait_for_function(
        "path => { const open = window.jupyterapp?.shell.currentWidget?.context;"
        "return open?.path === path && open.sessionContext.session?.kernel?.status === 'idle'; }",
        arg=path,
    )


def run_all_cells(page):
    expect(page.locator(".jp-StatusBar-Widget, #jp-main-statusbar").first).to_contain_text("| Idle")
    choose(page, "Run", "Run All Cells")


def scroll_to(page, place):
    """The cell at that place. A notebook draws only those that are near the screen."""
    page.evaluate(
        "at => { const book = window.jupyterapp.shell.currentWidget.content;"
        "book.activeCellIndex = at; return book.scrollToItem(at, 'start'); }",
        place,
    )
    return page.locator(".jp-Cell.jp-mod-active")


def choose(page, menu, item):
    page.get_by_role("menuitem", name=menu, exact=True).click()
    page.locator(".lm-Menu-itemLabel").get_by_text(item, exact=True).click()


def upload_a_file(page, output, folder):
    """Give lab 17's explorer a file from a French Excel, name its column, and expect a result."""
    rows = ["essai;durée", *(f"{i};{i * i % 7},5" for i in range(30))]
    (folder / "mine.csv").write_text("\n".join(rows), encoding="cp1252")
    with page.expect_file_chooser() as chooser:
        output.get_by_role("button", name="Choose your file").click()
    chooser.value.set_files(folder / "mine.csv")
    expect(output).to_contain_text("several columns hold numbers")
    output.get_by_role("textbox").fill("duree")
    output.get_by_role("textbox").press("Enter")
    expect(output).to_contain_text("30 values; mean")
