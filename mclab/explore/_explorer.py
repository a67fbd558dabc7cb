"""The explorer: a picture that follows its controls, as a notebook's output."""

from __future__ import annotations

import weakref
from collections.abc import Callable
from typing import Any

from matplotlib.figure import Figure

from mclab._core import arguments
from mclab._core.spelling import Printable
from mclab.explore._controls import Control
from mclab.explore._drawing import Drawing
from mclab.explore._panel import Panel, close_widget
from mclab.explore._shown import keep_while_shown
from mclab.plots.picture import bundle, stored

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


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
        self._panel = Panel(Drawing.of(draw, controls), controls)
        # ipywidgets keeps every widget until it is closed, so close ours when this explorer is
        # freed. For that to happen, the panel must never refer to the explorer.
        weakref.finalize(self, close_widget, self._panel.box).atexit = False
        figure, text = self._panel.draw()
        # A static viewer shows the picture alone, so the numbers go into it.
        self._first = bundle(stored(figure, text), text=text, alt=str(figure.get_label()) or text)
        self._first_text = text

    def __repr__(self) -> str:
        return self._first_text

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        keep_while_shown(self)
        data, metadata = self._first
        view = {"version_major": 2, "version_minor": 0, "model_id": self._panel.box.model_id}
        return {**data, WIDGET_VIEW: view}, metadata
