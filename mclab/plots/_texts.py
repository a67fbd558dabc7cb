"""Texts that are measured once. Matplotlib measures each several times in every drawing."""

from collections.abc import Iterable
from typing import Any

from matplotlib.text import Text

MOST_LAYOUTS = 5_000
_layouts: dict[tuple[object, ...], Any] = {}


class _MeasuredOnce(Text):
    """A text that shares its layout with every earlier one of the same words and style."""

    def _get_layout(self, renderer: Any) -> Any:
        measure: Any = super()._get_layout  # type: ignore[misc]
        words, fig = self.get_text(), self.get_figure(root=True)
        if fig is None or "\n" in words or "$" in words or self.get_wrap() or self.get_usetex():
            return measure(renderer)
        key = (
            (words, hash(self.get_fontproperties()), getattr(self, "_linespacing", None)),
            (self.get_horizontalalignment(), self.get_verticalalignment()),
            (self.get_rotation(), self.get_rotation_mode()),
            (type(renderer), type(fig.canvas), fig.dpi),
        )
        if (layout := _layouts.get(key)) is None:
            if len(_layouts) >= MOST_LAYOUTS:
                _layouts.clear()
            layout = _layouts[key] = measure(renderer)
        return layout


def measure_once(texts: Iterable[Text]) -> None:
    """Make these texts, and copies of them, remember their layouts."""
    for text in texts:
        if type(text) is Text:
            text.__class__ = _MeasuredOnce
