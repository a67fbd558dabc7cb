import json
import shutil
import sys
import urllib.error
import urllib.request
from contextlib import contextmanager

import nbformat
import pytest
from playwright.sync_api import expect

from tests.notebooks import jupyterlab
from tests.notebooks.refresh import COURSE

pytestmark = pytest.mark.rest

LONG_WORK = """import time
slow = mclab.replicate(lambda rng: time.sleep(0.05) or 0, 120)  # long work"""
# The notebook keeps one figure of its own, as `fig`. An explorer must keep none.
COUNT_FIGURES = """import gc, sys, matplotlib.figure
gc.collect()
kept = [shown for shown in gc.get_objects() if issubclass(type(shown), matplotlib.figure.Figure)]
kept = [shown for shown in kept if shown.get_label()]  # not the blank one that others copy
print("figures alive:", len(kept), "pyplot:", "matplotlib.pyplot" in sys.modules)
print("explorers alive:", sum(type(each) is Explorer for each in gc.get_objects()))"""


def test_a_reader_runs_the_first_notebook_and_moves_a_slider(tmp_path):
    browser = jupyterlab.find_browser()
    notebook = nbformat.read(COURSE[0], as_version=4)
    notebook.cells += map(nbformat.v4.new_code_cell, [LONG_WORK, COUNT_FIGURES])
    nbformat.write(notebook, tmp_path / COURSE[0].name)

    with jupyterlab.server(tmp_path) as about:
        assert about["hostname"] == "127.0.0.1"
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with pytest.raises(urllib.error.HTTPError, match="403"):
            direct.open(about["url"] + "api/contents")

        with jupyterlab.browser_page(browser, about) as page:
            jupyterlab.run_all_cells(page)
            long_work, count, explorer = (
                page.locator(".jp-CodeCell", has_text=text)
                for text in ("# long work", "gc.collect", "def running_mean")
            )
            expect(long_work.locator(".jp-OutputArea")).to_contain_text("%|")
            expect(count).to_contain_text("figures alive: 1")
            expect(long_work.locator(".jp-OutputArea")).to_have_text("")

            picture = explorer.locator(".jp-OutputArea img")
            numbers = explorer.locator(".widget-html-content").last
            expect(numbers).to_contain_text("±")
            for act in (
                lambda: explorer.locator(".noUi-handle").press("ArrowRight"),
                lambda: explorer.locator(".noUi-handle").press("ArrowRight"),
                explorer.get_by_role("button", name="New seed").click,
            ):
                source, pixels = picture.get_attribute("src"), picture.screenshot()
                text = numbers.inner_text()
                act()
                expect(numbers).not_to_have_text(text)
                expect(picture).not_to_have_attribute("src", source)
                expect(picture).to_have_count(1)
                assert picture.screenshot() != pixels
            assert picture.evaluate("img => [img.width, img.height]") == [760, 360]
            expect(explorer.locator(".widget-readout")).to_have_text("5,000")

            prompt = count.locator(".jp-InputPrompt")
            label = prompt.inner_text()
            prompt.click()
            page.keyboard.press("Control+Enter")
            expect(prompt).to_have_text(f"[{int(label.strip('[]:')) + 1}]:")
            expect(count).to_contain_text("figures alive: 1 pyplot: False")

            for _ in range(3):  # a rerun gives a new explorer that works, and frees the old one
                explorer.locator(".jp-InputPrompt").click()
                page.keyboard.press("Control+Enter")
                expect(explorer.locator(".widget-readout")).to_have_text("1,000")
                text = numbers.inner_text()
                explorer.locator(".noUi-handle").press("ArrowRight")
                expect(numbers).not_to_have_text(text)
            prompt.click()
            page.keyboard.press("Control+Enter")
            expect(prompt).to_have_text(f"[{int(label.strip('[]:')) + 5}]:")
            expect(count).to_contain_text("explorers alive: 2")
            expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(
                0
            )


def test_a_reader_uploads_a_file_and_names_its_column(tmp_path):
    browser = jupyterlab.find_browser()
    notebook = nbformat.read(COURSE[17], as_version=4)
    last = next(i for i, cell in enumerate(notebook.cells) if "Upload(" in cell.source)
    del notebook.cells[last + 1 :]
    nbformat.write(notebook, tmp_path / COURSE[0].name)

    limit = '--ServerApp.tornado_settings={"websocket_max_message_size": 1000000}'
    with (
        jupyterlab.server(tmp_path, options=[*jupyterlab.LAB_OPTIONS, limit]) as about,
        jupyterlab.browser_page(browser, about) as page,
    ):
        jupyterlab.run_all_cells(page)
        output = page.locator(".jp-CodeCell", has_text="def first_look").locator(".jp-OutputArea")
        jupyterlab.upload_a_file(page, output, tmp_path)

        # The server drops this one, so Python never gets it.
        (tmp_path / "large.csv").write_text("1\n2\n" * 600_000)
        with page.expect_file_chooser() as chooser:
            output.get_by_role("button", name="Choose your file").click()
        with page.expect_websocket() as again:
            chooser.value.set_files(tmp_path / "large.csv")
        # Connected again, the page restores its widgets from Python, which has the older file.
        again.value.wait_for_event("framereceived", lambda frame: b"update_states" in frame)
        message = output.get_by_text("the file is too large")
        assert message.evaluate("text => text.scrollHeight === text.clientHeight")
        expect(output.get_by_text("30 values; mean")).to_be_hidden()
        expect(output.locator("img")).to_be_hidden()


def test_a_saved_notebook_reopens_on_its_pictures(tmp_path):
    browser, path = jupyterlab.find_browser(), tmp_path / COURSE[0].name

    def expect_pictures(page):
        explorers = page.locator(".jp-CodeCell", has_text="Explorer(")
        pictures = explorers.locator(".jp-RenderedImage img")
        expect(pictures).to_have_count(2)
        assert pictures.first.evaluate("img => [img.width, img.naturalWidth]") == [760, 1520]
        expect(page.locator(".jp-Notebook")).not_to_contain_text("model not found")

    def run_and_save(page):
        jupyterlab.run_all_cells(page)
        expect(page.locator(".noUi-handle")).to_have_count(3)
        with page.expect_response(lambda r: r.request.method == "PUT" and "contents" in r.url):
            jupyterlab.choose(page, "File", "Save Notebook")

    @contextmanager
    def opened(command):
        with (
            jupyterlab.server(tmp_path, command) as about,
            jupyterlab.browser_page(browser, about) as page,
        ):
            yield page

    shutil.copy(COURSE[0], path)
    plain = [sys.executable, "-m", "jupyterlab", "--ip=127.0.0.1", "--allow-root"]
    plain.append(f"--LabApp.default_url=/lab/tree/{path.name}")
    without_mclab = "--ServerApp.jpserver_extensions=mclab._workspace.server=False"
    with opened([*plain, without_mclab]) as page:
        run_and_save(page)
        expect(page.get_by_text("Jupyter news")).to_be_visible()
    assert b"widget-view" in path.read_bytes()
    with opened(None) as page:
        expect_pictures(page)
        run_and_save(page)
        assert page.get_by_text("Jupyter news").count() == 0
    assert b"widget-view" not in path.read_bytes()
    with opened(plain) as page:
        expect_pictures(page)
        run_and_save(page)
    assert b"widget-view" not in path.read_bytes()


def test_it_starts_in_an_untidy_folder_on_a_shared_machine(tmp_path):
    browser = jupyterlab.find_browser()
    for name in ("random", "types", "numpy", "joblib", "mclab", "jupyterlab"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('a student wrote this')")
    (tmp_path / "mine.py").write_text("def run(rng):\n    return 7")
    theirs = tmp_path / ".jupyter/data/kernels/python3/kernel.json"
    theirs.parent.mkdir(parents=True)
    theirs.write_text(
        json.dumps({"argv": ["false"], "display_name": "Theirs", "language": "python"})
    )
    elsewhere = {"ServerApp": {"root_dir": str(theirs.parent)}}
    (tmp_path / ".jupyter/jupyter_server_config.json").write_text(json.dumps(elsewhere))
    code = "import mclab, mine\nprint('sum:', mclab.replicate(mine.run, 6, workers=2).sum())"
    notebook = nbformat.read(COURSE[0], as_version=4)
    notebook.cells = [nbformat.v4.new_code_cell(code)]
    nbformat.write(notebook, tmp_path / COURSE[0].name)

    with jupyterlab.server(tmp_path) as about, jupyterlab.browser_page(browser, about) as page:
        jupyterlab.run_all_cells(page)
        expect(page.locator(".jp-OutputArea")).to_have_text("sum: 42")
    assert "a student wrote this" not in (tmp_path / "server.log").read_text()


def test_a_student_unfolds_a_hint_saves_and_sees_their_progress(tmp_path):
    notebook = nbformat.read(COURSE[0], as_version=4)
    [answer] = [cell for cell in notebook.cells if cell.source == "draws_needed = ..."]
    answer.source = "draws_needed = 12_000"
    notebook.cells.append(nbformat.v4.new_code_cell("homework.progress()  # so far"))
    nbformat.write(notebook, tmp_path / COURSE[0].name)

    with (
        jupyterlab.server(tmp_path) as about,
        jupyterlab.browser_page(jupyterlab.find_browser(), about) as page,
    ):
        jupyterlab.run_all_cells(page)
        check, progress = (
            page.locator(".jp-CodeCell", has_text=text) for text in ('check("more', "# so far")
        )
        expect(progress).to_contain_text("to check: The price of precision")
        expect(check).to_contain_text("Not yet")
        first, second = (check.locator("details > p").nth(step) for step in (0, 1))
        expect(first).to_be_hidden()
        check.get_by_text("Hint 1 of 2").click()
        expect(first.locator("mjx-container")).to_be_visible()
        expect(second).to_be_hidden()

        with page.expect_response(lambda r: r.request.method == "PUT" and "contents" in r.url):
            jupyterlab.choose(page, "File", "Save Notebook")
        progress.locator(".jp-InputPrompt").click()
        page.keyboard.press("Control+Enter")
        expect(progress).to_contain_text("wrong: The price of precision")


def test_a_drag_builds_no_backlog(tmp_path):
    """While one position is being drawn, the reader passes thirty. Only the last is drawn next."""
    code = f"""import os, time
from mclab import plots
from mclab.explore import Explorer, Slider
drawn = []
def draw(n):
    drawn.append(n)
    while n and not os.path.exists({str(tmp_path / "go")!r}):
        time.sleep(0.01)
    return plots.figure("Nothing.")[0], f"drawn: {{len(drawn)}}, the last at {{n}}."
Explorer(draw, n=Slider("n", 0, 30, start=0))"""
    notebook = nbformat.read(COURSE[0], as_version=4)
    notebook.cells = [nbformat.v4.new_code_cell(code)]
    nbformat.write(notebook, tmp_path / COURSE[0].name)
    with (
        jupyterlab.server(tmp_path) as about,
        jupyterlab.browser_page(jupyterlab.find_browser(), about) as page,
    ):
        jupyterlab.run_all_cells(page)
        page.locator(".noUi-handle").hover()
        track = page.locator(".noUi-base").bounding_box()
        page.mouse.down()
        page.mouse.move(track["x"] + track["width"] + 20, track["y"], steps=40)
        page.mouse.up()
        expect(page.locator(".widget-readout")).to_have_text("30")
        (tmp_path / "go").touch()
        expect(page.locator(".jp-OutputArea")).to_contain_text("the last at 30.")
        expect(page.locator(".jp-OutputArea")).to_contain_text("drawn: 3,")
