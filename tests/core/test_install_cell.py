import subprocess
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mclab._checks.sections import is_as_given
from mclab._core.install_cell import install_cell

URL = "git+https://example.org/you/mclab.git@v1"


def run_cell(url, *, is_installed, status=0):
    """Return the commands that the cell runs."""
    done = subprocess.CompletedProcess([], status, "", "pip's reason")
    with (
        mock.patch("importlib.util.find_spec", return_value=object() if is_installed else None),
        mock.patch("subprocess.run", return_value=done) as run,
    ):
        exec(install_cell(url)["source"], {})
    return [call.args[0] for call in run.call_args_list]


@given(st.text(st.characters(exclude_categories=["Z", "C"]) | st.sampled_from("\"'\\{}$;`")))
def test_an_address_stays_text(part):
    url = f"https://example.org/{part.replace('?', '').replace('#', '')}.zip?a={part}"
    [command] = run_cell(url, is_installed=False)
    assert command[1:] == ["-m", "pip", "install", "--quiet", f"mclab @ {url}"]
    assert is_as_given(install_cell(url))
    assert is_as_given(install_cell(url) | {"metadata": {}})


def test_an_installed_course_is_left_as_it_is():
    assert run_cell(URL, is_installed=True) == []


def test_a_failed_install_stops_the_notebook_with_the_reason():
    with pytest.raises(RuntimeError, match=r"could not be installed.*\npip's reason"):
        run_cell(URL, is_installed=False, status=1)


@pytest.mark.parametrize(
    "url", ["", "mclab", ".", "dist/mclab.whl", "https://example.org/you/mclab", f"{URL} -U"]
)
def test_what_pip_cannot_install_elsewhere_is_refused(url):
    with pytest.raises(ValueError, match=r"git\+https"):
        install_cell(url)


def test_a_cell_with_anything_added_is_not_taken_for_it():
    cell = install_cell(URL)
    assert not is_as_given(cell | {"source": f"{cell['source']}\nhalf_width = 0.051"})
