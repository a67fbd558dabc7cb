"""A student in a real JupyterLab who does not run the cells from top to bottom."""

import nbformat
import pytest
from playwright.sync_api import expect

from tests.notebooks import jupyterlab
from tests.notebooks.refresh import COURSE

pytestmark = pytest.mark.rest

RUN_ABOVE = "Run All Above Selected Cell"
FLOOD = "while True: print('dart')  # flood"
NOTICE_SOONER = """import mclab._workspace.long_cells as notice
notice.SECONDS = 1  # from the next cell on"""


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    browser, folder = jupyterlab.find_browser(), tmp_path_factory.mktemp("stuck")
    with jupyterlab.server(folder) as about, jupyterlab.browser_page(browser, about, 1) as page:
        yield page, about["url"], folder


def cell(page, text):
    return page.locator(".jp-CodeCell:visible", has_text=text)


def run(page, cell):
    cell.locator(".jp-InputPrompt").click()
    page.keyboard.press("Control+Enter")


def retype(page, cell, code):
    cell.locator(".cm-content").click()
    page.keyboard.press("Control+a")
    page.keyboard.insert_text(code)


def open_part(lab, name, number, wanted, *more):
    """Open the cells of a lab that have one of the `wanted` texts, and then `more` code."""
    page, address, folder = lab
    notebook = nbformat.read(COURSE[number], as_version=4)
    notebook.cells = [each for each in notebook.cells if any(t in each.source for t in wanted)]
    notebook.cells += map(nbformat.v4.new_code_cell, more)
    nbformat.write(notebook, folder / name)
    jupyterlab.open_notebook(page, address, name)
    return page


def test_a_check_out_of_order_a_changed_answer_and_an_endless_loop(lab):
    wanted = ["import numpy", "draws_needed"]
    page = open_part(lab, "order.ipynb", 0, wanted, NOTICE_SOONER, "while True: pass", FLOOD)
    check, loop = cell(page, "homework.check("), cell(page, "while True: pass")
    answer = page.locator(".jp-CodeCell:visible").nth(1)
    run(page, check)
    expect(check).to_contain_text("NameError")
    expect(check).to_contain_text(RUN_ABOVE)

    retype(page, answer, "draws_needed = 72_000")
    check.locator(".jp-InputPrompt").click()
    jupyterlab.choose(page, "Run", RUN_ABOVE)
    run(page, check)
    expect(check).to_contain_text("Right.")
    judged, warning = check.locator(".mclab-judged"), "e => getComputedStyle(e, '::before').content"
    assert judged.evaluate(warning) == "none"
    retype(page, answer, "draws_needed = 5")
    run(page, check)
    expect(check.locator(".jp-InputPrompt")).to_have_text("[5]:")
    expect(check).to_contain_text("This is on the answer 72000.")
    assert "The cell above has changed" in judged.evaluate(warning)
    expect(check.locator("div:has(+ .mclab-judged)")).to_have_css("opacity", "0.4")
    run(page, answer)
    run(page, check)
    expect(check).to_contain_text("This is on the answer 5.")
    assert judged.evaluate(warning) == "none"

    run(page, cell(page, "notice.SECONDS"))
    run(page, loop)
    expect(loop).to_contain_text("press ■")
    page.locator("[data-command='notebook:interrupt-kernel']:visible").first.click()
    expect(loop).to_contain_text("You stopped this cell")
    expect(loop).not_to_contain_text("press ■")

    flood = cell(page, "# flood")
    run(page, flood)
    expect(flood).to_contain_text("Too much text")
    page.locator("[data-command='notebook:interrupt-kernel']:visible").first.click()
    expect(flood).to_contain_text("Lines left out here")
    assert flood.inner_text().count("dart") < 1_100


def test_an_explorer_says_when_its_python_has_stopped(lab):
    page = open_part(lab, "dead.ipynb", 0, ["import numpy", "def distances", "exact =", "def runn"])
    explorer = cell(page, "def running_mean")
    notice = explorer.get_by_text("these controls do nothing")

    def start():
        for text in ("import numpy", "def distances"):
            run(page, cell(page, text))
        page.evaluate(f"{kernel}.requestExecute({{code: 'exact = 0.52'}}).done")
        run(page, explorer)
        expect(notice).to_be_hidden()
        expect(notice).to_have_count(1)
        expect(explorer.locator("img")).to_have_css("opacity", "1")

    session = "window.jupyterapp.shell.currentWidget.sessionContext"
    kernel = f"{session}.session.kernel"
    start()
    page.evaluate(f"{session}.restartKernel()")
    expect(notice).to_be_visible()
    expect(explorer.locator("img")).to_have_css("opacity", "0.3")
    start()
    jupyterlab.choose(page, "Kernel", "Shut Down Kernel")
    expect(notice).to_be_visible()
    page.wait_for_function(f"!{session}.session")
    page.evaluate(f"{session}.changeKernel({{name: 'python3'}}).then(k => k.info).then(() => 0)")
    page.wait_for_function(f"{kernel}.status === 'idle'")
    expect(notice).to_be_visible()


def test_an_upload_shows_its_name_and_a_large_one_is_read_or_refused(lab):
    limit = "import mclab.explore._upload as upload\nupload.LARGEST_MB = 13"
    page, folder = open_part(lab, "file.ipynb", 17, ["import numpy", "Upload("], limit), lab[2]
    jupyterlab.run_all_cells(page)
    expect(cell(page, "LARGEST_MB").locator(".jp-InputPrompt")).to_have_text("[3]:")
    output = cell(page, "def first_look").locator(".jp-OutputArea")

    def choose(name, content):
        (folder / name).write_bytes(content)
        with page.expect_file_chooser() as chooser:
            output.get_by_role("button", name="Choose your file").click()
        chooser.value.set_files(folder / name)
        expect(output.locator(".mclab-file-name")).to_have_text(name)

    expect(output).to_contain_text("No file chosen")
    choose("two.csv", b"a,b\n1,2\n3,5\n4,4\n")
    expect(output).to_contain_text('Choose one with the box "Column"')
    expect(output).not_to_contain_text("ValueError")
    rows = b"".join(b"%.97f\n" % (i * i % 101 / 7) for i in range(1_000))
    choose("larger.csv", rows * 140)
    expect(output).to_contain_text("larger.csv is over 13 MB")
    expect(output.locator("img")).to_be_hidden()
    for _ in range(2):
        choose("large.csv", rows * 120)
        expect(output).to_contain_text("120,000 values")
        expect(output.locator("img")).to_be_visible()


def test_a_link_opens_a_doc_as_a_page_at_its_section(lab):
    page, address, _ = lab
    jupyterlab.open_notebook(page, address, COURSE[1].name)
    page.get_by_role("link", name="when you are stuck").click()
    expect(page.get_by_role("heading", name="When you are stuck")).to_be_in_viewport()
    page.get_by_role("link", name="projects", exact=True).click()
    expect(page.get_by_role("heading", name="The two projects")).to_be_in_viewport()
    page.get_by_role("link", name="updates", exact=True).click()
    expect(page.get_by_role("heading", name="Updating")).to_be_in_viewport()
    for name in ("docs", "checks.md"):
        page.locator(".jp-DirListing-itemText").get_by_text(name, exact=True).dblclick()
    expect(page.get_by_role("heading", name="How answers are checked")).to_be_visible()
