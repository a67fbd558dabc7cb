"""The one widget mechanism of the course."""

from __future__ import annotations

import html
from collections.abc import Callable
from typing import Any

import ipywidgets
from matplotlib.figure import Figure

from mclab._core import arguments
from mclab._core.spelling import Printable
from mclab.explore._controls import Control
from mclab.explore._drawing import Drawing
from mclab.plots.picture import bundle, live, stored

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
ERROR_COLOUR = "var(--jp-error-color1, #D32F2F)"
UNSEEN = "position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%)"


class Explorer(Printable):
    """A picture and a line of numbers, redrawn whenever a control moves.

    End a cell with it. The cell has one output in three forms: the live widget for JupyterLab,
    the first picture for a static viewer, and the first numbers for nbval. If the first drawing
    fails, so does the cell; a later failure is shown under the controls.

    Parameters
    ----------
    draw : callable
        Takes the controls' values by keyword, and returns `(figure, text)`. If it has an `rng`
        parameter, it gets a generator with the same seed on every drawing, and the explorer
        gets a button that moves to the next seed.
    **controls : Slider, LogSlider, Choice, Text or Upload
        One for each of `draw`'s other parameters.

    Examples
    --------
    >>> from mclab import plots
    >>> from mclab.explore import LogSlider
    >>> def sample(rng, n):
    ...     x = rng.normal(size=n)
    ...     fig, ax = plots.figure("The histogram of a normal sample.")
    ...     plots.histogram(ax, x)
    ...     return fig, f"{n} values"
    >>> Explorer(sample, n=LogSlider("Sample size", 10, 10_000, start=100))
    100 values
    """

    def __init__(self, draw: Callable[..., tuple[Figure, object]], /, **controls: Control) -> None:
        if not callable(draw):
            raise TypeError(f"draw must be a function, not {arguments.shown(draw)}.")
        for name, control in controls.items():
            if not isinstance(control, Control):
                raise TypeError(
                    f"{name} must be a Slider or another control, not {arguments.shown(control)}."
                )
        self._drawing, self._controls = Drawing.of(draw, controls), controls
        self._seed = 1
        self._inputs = {name: control._widget() for name, control in controls.items()}
        self._button = ipywidgets.Button(description="New seed", icon="random")
        self._seed_label = ipywidgets.Label(f"seed {self._seed}")
        self._error, self._numbers = ipywidgets.HTML(), ipywidgets.HTML()
        self._alt = ipywidgets.HTML()  # for screen readers: the Image widget has no alt text
        self._image = ipywidgets.Image(layout={"max_width": "100%", "align_self": "flex-start"})

        figure, text = self._show()
        # A static viewer shows the picture alone, so the numbers go into it.
        self._first = bundle(stored(figure, text), text=text, alt=str(figure.get_label()) or text)
        self._first_text = text
        for widget in self._inputs.values():
            widget.observe(self._redraw, "value")
        self._button.on_click(self._next_seed)
        seeding = [ipywidgets.HBox([self._button, self._seed_label])] * self._drawing.is_random
        self._box = ipywidgets.VBox(
            [*self._inputs.values(), *seeding, self._error, self._alt, self._image, self._numbers]
        )

    def _show(self) -> tuple[Figure, str]:
        values = {
            name: self._controls[name]._value(widget) for name, widget in self._inputs.items()
        }
        figure, text = self._drawing.at(values, self._seed)
        picture = live(figure)
        with self._image.hold_sync():
            self._image.value, self._image.format = picture.content, picture.format
            self._image.width = picture.width
        self._alt.value = f'<span style="{UNSEEN}">{html.escape(str(figure.get_label()))}</span>'
        self._numbers.value = _as_html(text)
        return figure, text

    def _redraw(self, _: object = None) -> None:
        try:
            self._show()
        except Exception as error:  # ipywidgets would bury it in the log
            self._error.value = _as_html(self._drawing.describe(error), ERROR_COLOUR)
            self._image.layout.visibility = "hidden"  # it belongs to other settings
            self._numbers.value = ""
        else:
            self._error.value = ""
            self._image.layout.visibility = None

    def _next_seed(self, _: object) -> None:
        self._seed += 1
        self._seed_label.value = f"seed {self._seed}"
        self._redraw()

    def __repr__(self) -> str:
        return self._first_text

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = self._first
        view = {"version_major": 2, "version_minor": 0, "model_id": self._box.model_id}
        return {**data, WIDGET_VIEW: view}, metadata


def _as_html(text: str, colour: str = "inherit") -> str:
    style = f"white-space: pre-wrap; line-height: 1.5; max-width: 760px; color: {colour}"
    return f'<div class="tex2jax_ignore" style="{style}">{html.escape(text)}</div>'
