"""What an explorer says about a chosen file."""

import inspect
import re
from pathlib import Path

import pytest

from mclab import datasets, intervals, plots
from mclab._core.options import OPTION, with_arguments_for_options
from mclab.explore import Explorer, Text, Upload
from tests.explore.drive import text_of


def panel_with(content, name="mine.csv"):
    def draw(file, column):
        values = [1, 2, 4] if file is None else datasets.read(file, column=column)
        return plots.figure("Nothing.")[0], intervals.mean(values) if column != "bug" else 1 / 0

    explorer = Explorer(draw, file=Upload("File"), column=Text("Column"))
    file = {"name": name, "type": "", "size": len(content), "last_modified": 0}
    state = {"value": [file | {"content": memoryview(content)}], "error": ""}
    explorer._panel.inputs["file"].set_state(state)
    return explorer, explorer._panel


@pytest.mark.parametrize(
    ("content", "said", "needs_code"),
    [
        (b"a,b\n1,2\n3,4\n", 'Choose one with the box "Column"', False),
        (b"1,234\n2,345\n3,456\n", 'decimal=","', True),
        (b"1\n", "at least 2", False),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "a picture or a PDF", False),
        (b"%PDF-1.7\n1\n2\n3\n", "a picture or a PDF", False),
        (b"", "no column holds", False),
    ],
)
def test_a_refused_file_gets_a_plain_message_in_the_explorers_terms(content, said, needs_code):
    _explorer, panel = panel_with(content)
    message = text_of(panel.error)
    assert said in message
    assert not re.search("--|ValueError|at line", message)
    assert ("in this cell's code" in message) == needs_code
    assert panel.box.children[0].children[1].value == "mine.csv"


def test_a_fault_of_the_code_is_still_shown_as_one():
    _explorer, panel = panel_with(b"bug\n1\n2\n")
    panel.inputs["column"].value = "bug"
    assert "ZeroDivisionError" in text_of(panel.error)


def test_every_option_that_the_reader_names_is_respelled_as_its_argument():
    files = Path(datasets.__file__).parent.glob("*.py")
    text = "".join(file.read_text(encoding="utf-8") for file in files)
    named = set(re.findall(r"--([a-z]+)", text))
    assert named == set(inspect.signature(datasets.read).parameters) - {"source"}
    assert all(OPTION.fullmatch(f"--{name}") for name in named)


@pytest.mark.parametrize(
    ("message", "respelled"),
    [
        ("with --decimal , or --decimal .", 'with decimal="," or decimal="."'),
        ("give --skip 3; or give --header", "give skip=3; or give header=True"),
        ("with --separator and --decimal", 'with separator="..." and decimal="..."'),
        ("give --separator none, and --encoding.", 'give separator="none", and encoding="...".'),
        ("the column a--column", "the column a--column"),
    ],
)
def test_options_become_arguments(message, respelled):
    assert with_arguments_for_options(message) == respelled
