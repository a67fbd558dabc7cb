import urllib.error
import urllib.request

import nbformat
import pytest
from playwright.sync_api import expect

from tests.notebooks import jupyterlab
from tests.notebooks.refresh import COURSE

LONG_WORK = """import time
slow = mclab.replicate(lambda rng: time.sleep(0.05) or 0, 120)  # long work"""
COUNT_FIGURES = """import gc, sys, matplotlib.figure
gc.collect()
kept = [shown for shown in gc.get_objects() if issubclass(type(shown), matplotlib.figure.Figure)]
print("figures alive:", len(kept), "pyplot:", "matplotlib.pyplot" in sys.modules)"""


def test_a_reader_runs_the_first_notebook_and_moves_a_slider(tmp_path):
    browser = jupyterlab.find_browser()
    notebook = nbformat.read(COURSE[0], as_version=4)
    notebook.cells += map(nbformat.v4.new_code_cell, [LONG_WORK, COUNT_FIGURES])
    (tmp_path / "notebooks").mkdir()
    nbformat.write(notebook, tmp_path / "notebooks" / COURSE[0].name)

    with jupyterlab.server(tmp_path) as about:
        assert about["hostname"] == "127.0.0.1"
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with pytest.raises(urllib.error.HTTPError, match="403"):
            direct.open(about["url"] + "api/contents")

        with jupyterlab.browser_page(browser, f"{about['url']}?token={about['token']}") as page:
            jupyterlab.run_all_cells(page)
            long_work, count, explorer = (
                page.locator(".jp-CodeCell", has_text=text)
                for text in ("# long work", "gc.collect", "def running_mean")
            )
            expect(long_work.locator(".jp-OutputArea")).to_contain_text("%|")
            expect(count).to_contain_text("figures alive: 0")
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
            expect(explorer.locator(".widget-readout")).to_have_text("5,000")

            prompt = count.locator(".jp-InputPrompt")
            label = prompt.inner_text()
            prompt.click()
            page.keyboard.press("Control+Enter")
            expect(prompt).to_have_text(f"[{int(label.strip('[]:')) + 1}]:")
            expect(count).to_contain_text("figures alive: 0 pyplot: False")
            expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(
                0
            )


def test_a_reader_uploads_a_file_and_names_its_column(tmp_path):
    browser = jupyterlab.find_browser()
    notebook = nbformat.read(COURSE[-1], as_version=4)
    last = next(i for i, cell in enumerate(notebook.cells) if "Upload(" in cell.source)
    del notebook.cells[last + 1 :]
    (tmp_path / "notebooks").mkdir()
    nbformat.write(notebook, tmp_path / "notebooks" / COURSE[0].name)
    rows = ["essai;durée", *(f"{i};{i * i % 7},5" for i in range(30))]
    (tmp_path / "mine.csv").write_text("\n".join(rows), encoding="cp1252")

    with (
        jupyterlab.server(tmp_path) as about,
        jupyterlab.browser_page(browser, f"{about['url']}?token={about['token']}") as page,
    ):
        jupyterlab.run_all_cells(page)
        output = page.locator(".jp-CodeCell", has_text="def first_look").locator(".jp-OutputArea")
        with page.expect_file_chooser() as chooser:
            output.get_by_role("button", name="Choose your file").click()
        chooser.value.set_files(tmp_path / "mine.csv")
        expect(output).to_contain_text("several columns hold numbers")
        output.get_by_role("textbox").fill("duree")
        output.get_by_role("textbox").press("Enter")
        expect(output).to_contain_text("30 values; mean")
