"""A styled figure that carries its alt text and shows itself in a notebook."""

from __future__ import annotations

import math
from typing import Any

from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.legend import Legend

from mclab._core import arguments
from mclab.plots._ticks import copied_ticks, plain_log_ticks
from mclab.plots.picture import bundle, stored

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED, PURPLE = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7"
GREY = "#8C8C8C"
CYCLE = [BLUE, ORANGE, GREEN, RED, PURPLE, GREY]

WIDTH_INCHES, HEIGHT_INCHES, DPI = 7.6, 3.6, 100
LEGEND_CHARACTERS = 92  # what fits on one row


def figure(alt: str, *, panels: int = 1) -> tuple[Figure, Any]:
    """A new figure in the course's style, and its axes: one, or a tuple of `panels` side by side.

    `alt` describes the picture to a reader who cannot see it. Whatever is drawn with a `label`
    goes into a legend above the axes. End a cell with the figure to show it.

    Examples
    --------
    >>> fig, ax = figure("A rising line.")
    >>> lines = ax.plot([0, 1], [0, 1], label="growth")
    """
    if not isinstance(alt, str) or not alt.strip():
        raise ValueError(f"alt must be a sentence about the picture, not {arguments.shown(alt)}.")
    panels = arguments.whole("panels", panels, minimum=1)
    fig = CourseFigure(figsize=(WIDTH_INCHES, HEIGHT_INCHES), dpi=DPI, facecolor="white")
    fig.set_label(alt)
    FigureCanvasAgg(fig)
    # Fixed margins draw twice as fast as a computed layout, and hold still under a slider.
    fig.subplots_adjust(left=0.115, right=0.965, wspace=0.2 + 0.09 * panels)
    axes = tuple(fig.add_subplot(1, panels, index + 1) for index in range(panels))
    for ax in axes:
        ax.set_prop_cycle(color=CYCLE)
        ax.spines[["top", "right"]].set_visible(False)
        ax.grid(color="#E8E8E8")
        ax.set_axisbelow(True)
        ax.tick_params(labelsize=9)
        ax.ticklabel_format(useOffset=False)
    return fig, axes[0] if panels == 1 else axes


class CourseFigure(Figure):
    """A figure that adds its legend and plain tick labels just before it is rendered."""

    _own_legend: Legend | None = None

    def draw(self, renderer: RendererBase) -> None:
        plain = (ax for ax in self.axes if ax.name == "rectilinear")
        axes = [axis for ax in plain for axis in (ax.xaxis, ax.yaxis)]
        for axis in axes:
            plain_log_ticks(axis)
        rows = self._place_legend()
        if any(ax.get_title() for ax in self.axes):
            rows += 1
        height = self.get_figheight()
        self.subplots_adjust(top=1 - (0.2 + 0.22 * rows) / height, bottom=0.5 / height)
        with copied_ticks(axes):
            super().draw(renderer)

    def _place_legend(self) -> int:
        """Put the legend above the axes, clear of the data, and return its number of rows."""
        if self._own_legend is not None:
            self._own_legend.remove()
            self._own_legend = None
        entries: dict[str, Any] = {}
        for ax in self.axes:
            if ax.get_legend() is None:
                for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
                    entries.setdefault(label, handle)
        if not entries:
            return 0
        widths = [len(label) + 8 for label in entries]
        fits = sum(widths) <= LEGEND_CHARACTERS
        columns = len(entries) if fits else max(1, LEGEND_CHARACTERS // max(widths))
        self._own_legend = self.legend(
            entries.values(), entries, loc="upper center", ncols=columns, frameon=False, fontsize=9
        )
        return math.ceil(len(entries) / columns)

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        alt = str(self.get_label())
        return bundle(stored(self), text=alt, alt=alt)
