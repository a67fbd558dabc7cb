import base64
import gc

import pytest
from matplotlib.figure import Figure

from mclab import plots
from mclab.explore import Choice, Explorer, LogSlider, Slider
from tests.explore.drive import text_of


def line(rng, slope):
    fig, ax = plots.figure("A line.")
    ax.plot([0, 1], [0, 1 / (3 - slope)])
    return fig, f"<b>{slope}</b> {rng.random()}"


@pytest.fixture
def explorer():
    return Explorer(line, slope=Slider("Slope", 0, 3, start=1))


def test_one_output_has_three_forms(explorer):
    data, metadata = explorer._repr_mimebundle_()
    assert set(data) == {"application/vnd.jupyter.widget-view+json", "image/png", "text/plain"}
    assert base64.b64decode(data["image/png"]).startswith(b"\x89PNG")
    assert data["text/plain"] == text_of(explorer._panel.numbers)
    assert metadata["image/png"]["alt"] == "A line."


def test_a_control_keeps_the_seed_and_the_button_changes_it(explorer):
    picture, (_, uniform) = bytes(explorer._panel.image.value), repr(explorer).split()
    explorer._panel.inputs["slope"].value = 2
    assert bytes(explorer._panel.image.value) != picture
    assert text_of(explorer._panel.numbers) == f"<b>2</b> {uniform}"
    explorer._panel.button.click()
    assert text_of(explorer._panel.numbers).split()[1] != uniform


def test_a_move_in_the_browser_is_drawn_and_is_not_sent_back(explorer):
    slider, sent = explorer._panel.inputs["slope"], []
    slider._send = lambda message, buffers=None: sent.append(message)
    slider.set_state({"index": 2})
    assert text_of(explorer._panel.numbers).startswith("<b>2</b>")
    assert sent == []


def test_the_text_stays_text(explorer):
    assert "<b>" not in explorer._panel.numbers.value


def test_a_first_failure_fails_the_cell():
    with pytest.raises(ZeroDivisionError):
        Explorer(line, slope=Slider("Slope", 0, 3, start=3))


def test_a_later_failure_is_shown_with_its_line_and_then_cleared(explorer):
    explorer._panel.inputs["slope"].value = 3
    assert text_of(explorer._panel.error).startswith("ZeroDivisionError")
    assert "1 / (3 - slope)" in text_of(explorer._panel.error)
    assert (explorer._panel.image.layout.visibility, explorer._panel.numbers.value) == (
        "hidden",
        "",
    )
    explorer._panel.inputs["slope"].value = 0
    assert (explorer._panel.image.layout.visibility, explorer._panel.error.value) == (None, "")


def test_no_figure_outlives_its_drawing(explorer):
    def figures():
        gc.collect()
        return sum(issubclass(type(thing), Figure) for thing in gc.get_objects())

    before = figures()
    for position in (0, 2, 3, 1):
        explorer._panel.inputs["slope"].value = position
    assert figures() == before


def test_a_pyplot_figure_is_closed():
    import matplotlib.pyplot as plt

    plt.switch_backend("agg")
    Explorer(lambda: (plt.figure(), "text"))
    assert plt.get_fignums() == []


@pytest.mark.parametrize(
    ("control", "values"),
    [
        (Slider("x", 2, 5, start=3), [2, 3, 4, 5]),
        (Slider("x", -0.3, 0.15, start=0, step=0.1), [-0.3, -0.2, -0.1, 0.0, 0.1, 0.15]),
        (LogSlider("x", 10, 1e3, start=30), [10, 20, 30, 50, 100, 200, 500, 1000]),
        (LogSlider("x", 0.005, 0.1, start=0.01), [0.005, 0.01, 0.02, 0.05, 0.1]),
        (LogSlider("x", 100, 500, start=100, named=[368.0, 500]), [100, 200, 368, 500]),
        (Slider("x", 0, 0.4, start=0, step=0.2, named=[0.1 + 0.2]), [0.0, 0.2, 0.3, 0.4]),
        (Choice("x", {"one": [1], "none": None}), [[1], None]),
    ],
)
def test_controls_give_round_values_of_the_right_type(control, values):
    assert repr(control._values) == repr(values)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Slider("x", 3, 1, start=2), "low must be below high"),
        (lambda: Slider("x", 1, 3, start=4), "start must be from 1 to 3"),
        (lambda: Slider("x", 1, 10**9, start=4), "LogSlider"),
        (lambda: LogSlider("x", 0, 10, start=1), "low must be positive"),
        (lambda: Slider("x", 1, 3, start=1, named=[2, 4]), "values from 1 to 3, not 4"),
        (lambda: LogSlider("x", 1, 3, start=1, named=2), "named must be a list of numbers"),
        (lambda: Slider("x", 1, 3, start=1, named=["2"]), "each value of named must be a number"),
        (lambda: Choice("x", []), "at least one"),
        (lambda: Explorer(line, slope=(0, 3)), "slope must be a Slider"),
        (lambda: Explorer(lambda: None), r"must return \(figure, text\)"),
    ],
)
def test_mistakes_are_named(make, message):
    with pytest.raises((ValueError, TypeError), match=message):
        make()


def test_with_no_kernel_the_widgets_last_as_long_as_their_explorer():
    explorer = Explorer(line, slope=Slider("Slope", 0, 3, start=1))
    explorer._repr_mimebundle_()
    slider = explorer._panel.inputs["slope"]
    assert slider.comm is not None
    del explorer
    assert (slider.comm, slider.layout.comm, slider.style.comm) == (None, None, None)
