"""A built site on loopback, and a browser that can reach nothing else."""

import json
import threading
from contextlib import contextmanager
from urllib.parse import urlsplit

from playwright.sync_api import expect, sync_playwright

from mclab._site.serving import server
from tests.notebooks.jupyterlab import PATIENCE_MS, QUIET, find_browser

# To a browser, this name is a machine on the classroom's network: plain http, and not its own.
CLASSROOM = "classroom.test"
ONLY_LOOPBACK = [
    f"--host-resolver-rules=MAP {CLASSROOM} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
]
LAPTOP, PHONE = {"width": 1366, "height": 800}, {"width": 375, "height": 720}
NOTEBOOK = "window.jupyterapp.shell.currentWidget.context.model"


@contextmanager
def serving(folder):
    """Yield the address of `folder`, which is served under a sub-path."""
    with server(folder.parent, 0) as running:
        threading.Thread(target=running.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{running.server_port}/{folder.name}/"
        finally:
            running.shutdown()


@contextmanager
def browsing(**options):
    """A browser's profile. It fails the test if it has asked for another host."""
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(
            executable_path=find_browser(),
            args=QUIET + ONLY_LOOPBACK,
            ignore_default_args=["--hide-scrollbars"],  # a user has them
        )
        context, asked = chromium.new_context(**{"viewport": LAPTOP} | options), set()
        context.on("request", lambda request: asked.add(urlsplit(request.url).hostname))
        context.set_default_timeout(PATIENCE_MS)
        expect.set_options(timeout=PATIENCE_MS)
        yield context
        chromium.close()
    assert asked <= {"127.0.0.1", CLASSROOM, None}


def open_lab(context, address, path, *, with_python=True):
    """Without Python, the page is as on a slow network: its download never ends."""
    page = context.new_page()
    if not with_python:
        page.add_init_script("Worker = class extends EventTarget { postMessage() {} }")
    page.goto(f"{address}lab/notebooks/index.html?path={path}")
    wait_for_notebook(page)
    return wait_for_python(page) if with_python else page


def wait_for_notebook(page):
    page.wait_for_function("window.jupyterapp?.shell.currentWidget?.context?.isReady", polling=100)
    return page


def wait_for_python(page):
    bar = "document.getElementById('mclab-bar')"
    page.wait_for_function(f"{bar}?.textContent.includes('Python is ready')", polling=100)
    return page


def command(page, name):
    page.evaluate("name => window.jupyterapp.commands.execute(name).then(() => null)", name)


def cells(page):
    return page.evaluate(f"{NOTEBOOK}.toJSON().cells")


def add_cell(page, code):
    page.evaluate(
        f"source => void {NOTEBOOK}.sharedModel.addCell({{cell_type: 'code', source}})", code
    )


def type_into(page, old, new):
    """Replace the text of the cell that reads `old`."""
    page.evaluate(
        f"([old, text]) => {NOTEBOOK}.sharedModel.cells"
        ".find(cell => cell.source === old).setSource(text)",
        [old, new],
    )


def wait_until_saved(page):
    """By the lab itself: nobody presses Save."""
    page.wait_for_function(f"!{NOTEBOOK}.dirty")


def outputs_of(page, code):
    """Run the code in the page's kernel, without showing it. Pictures are left out."""
    return page.evaluate(
        """async code => {
          const {kernel} = window.jupyterapp.shell.currentWidget.context.sessionContext.session;
          const future = kernel.requestExecute({code}), outputs = [];
          future.onIOPub = ({header: {msg_type}, content}) => {
            if (!["stream", "execute_result", "display_data", "error"].includes(msg_type)) return;
            const data = {"text/plain": content.data?.["text/plain"] ?? ""};
            outputs.push({...content, data, output_type: msg_type});
          };
          const {status} = (await future.done).content;
          return status === "ok" ? outputs : [...outputs, {output_type: "error"}];
        }""",
        code,
    )


def in_python(page, code):
    """What the code prints in the page's kernel. An exception fails the test."""
    outputs = outputs_of(page, code)
    assert [each for each in outputs if each["output_type"] == "error"] == []
    return "".join(each.get("text", "") for each in outputs)


def open_listing(context, address):
    page = context.new_page()
    page.goto(f"{address}lab/tree/index.html")
    expect(page.locator(".jp-DirListing-item").first).to_be_visible()
    return page


def choose_for_file(listing, name, item):
    listing.bring_to_front()
    listing.get_by_role("button", name="Refresh").click()
    listing.locator(".jp-DirListing-content").get_by_text(name, exact=True).click(button="right")
    listing.locator(".lm-Menu-itemLabel").get_by_text(item, exact=True).click()


def rename(listing, name, new_name):
    choose_for_file(listing, name, "Rename")
    listing.locator(".jp-DirListing-editor").fill(new_name)
    listing.keyboard.press("Enter")


def upload(listing, name, content):
    with listing.expect_file_chooser() as chooser:
        listing.get_by_role("button", name="Upload").click()
    chooser.value.set_files({"name": name, "mimeType": "application/json", "buffer": content})


def downloaded(page, press):
    """The notebook that `press()` downloads."""
    with page.expect_download() as download:
        press()
    return json.loads(download.value.path().read_bytes())


def stored(page, path):
    """The content of one of the lab's files."""
    return page.evaluate(
        "path => window.jupyterapp.serviceManager.contents.get(path, {content: true})", path
    )["content"]


def never_save(page):
    """Leave the page as in the moment before it saves, however slow this machine is."""
    page.evaluate("() => { window.jupyterapp.shell.currentWidget.context.save = async () => {}; }")
