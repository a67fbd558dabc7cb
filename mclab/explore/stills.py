"""An explorer drawn at chosen positions with no widget, for the website's pages."""

from collections.abc import Sequence
from typing import NamedTuple, Self

from matplotlib.figure import Figure

from mclab.explore._controls import Choice, Pick
from mclab.explore._explorer import Explorer


class Dial(NamedTuple):
    """A slider or a menu: what its positions are called, its start, and those that a text names."""

    label: str
    names: list[str]
    start: int
    is_menu: bool
    named: tuple[int, ...] = ()

    @classmethod
    def of(cls, pick: Pick) -> Self:
        return cls(pick._label, pick._names, pick._start, isinstance(pick, Choice), pick._named)


class Stills:
    """Draws an explorer at any positions of its dials. A text box or an upload stays empty."""

    def __init__(self, explorer: Explorer) -> None:
        self._drawing, controls = explorer._panel.drawing, explorer._panel.controls
        self._empty = dict.fromkeys(controls)
        self._picks = {name: each for name, each in controls.items() if isinstance(each, Pick)}
        self.is_random = self._drawing.is_random
        self.dials = [Dial.of(each) for each in self._picks.values()]

    def at(self, positions: Sequence[int], seed: int) -> tuple[Figure, str]:
        """Return the figure and the text, with each dial at its position."""
        picked = zip(self._picks.items(), positions, strict=True)
        values = {name: pick._values[position] for (name, pick), position in picked}
        return self._drawing.figure_and_text(self._empty | values, seed)
