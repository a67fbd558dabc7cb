"""A real JupyterLab on loopback, started as run.py starts it, and a browser to work it."""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from mclab._cli import jupyter
from tests.support import find_program

PATIENCE_MS = 120_000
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


@contextmanager
def server(folder):
    """Serve `folder` with settings of its own, and yield what the server says of itself."""
    home = folder / ".jupyter"
    settings = home / "lab" / "user-settings" / "@jupyterlab"
    for plugin, choice in {
        "notebook-extension/tracker": {"windowingMode": "none"},  # every cell stays in the page
        "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    }.items():
        (settings / plugin).parent.mkdir(parents=True, exist_ok=True)
        (settings / f"{plugin}.jupyterlab-settings").write_text(json.dumps(choice))
    folders = {"JUPYTER_CONFIG_DIR": str(home), "JUPYTER_RUNTIME_DIR": str(home / "runtime")}
    options = ["--no-browser", "--LabApp.extension_manager=readonly"]
    with (folder / "server.log").open("w") as log:
        process = subprocess.Popen(
            [sys.executable, "-P", jupyter.__file__, *options],
            cwd=folder,
            env=os.environ | folders,
            stdout=log,
            stderr=log,
        )
    try:
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while "is running at" not in (said := (folder / "server.log").read_text()):
            assert process.poll() is None, said
            assert time.monotonic() < deadline, said
            time.sleep(0.2)
        [about] = (home / "runtime").glob("jpserver-*.json")
        yield json.loads(about.read_text())
    finally:
        process.terminate()
        process.wait(60)


@contextmanager
def browser_page(browser, address):
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=browser, args=QUIET)
        page = chromium.new_page(viewport={"width": 1366, "height": 900})
        page.set_default_timeout(PATIENCE_MS)
        expect.set_options(timeout=PATIENCE_MS)
        page.goto(address)
        yield page
        chromium.close()


def run_all_cells(page):
    expect(page.locator(".jp-StatusBar-Widget, #jp-main-statusbar").first).to_contain_text("| Idle")
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu-itemLabel").get_by_text("Run All Cells", exact=True).click()
