"""Work an explorer's real widgets, as a reader would."""

import html
import re

DRIVE = """
import gc as _gc, runpy as _runpy, warnings as _warnings
from mclab.explore import Explorer as _Explorer

_faults = _runpy.run_path({driver!r})["faults"]
_warnings.simplefilter("error", RuntimeWarning)
_warnings.simplefilter("error", UserWarning)
_explorers = [each for each in _gc.get_objects() if type(each) is _Explorer]
assert len(_explorers) == {count}
_found = [fault for explorer in _explorers for fault in _faults(explorer)]
assert not _found, _found
"""


def driving_code(notebook):
    """A last cell that moves every control: by then, a later cell may have rebound a name."""
    count = sum("Explorer(" in cell.source for cell in notebook.cells if cell.cell_type == "code")
    return DRIVE.format(driver=__file__, count=count)


def text_of(widget):
    return html.unescape(re.sub(r"<[^>]+>", "", widget.value))


def faults(explorer):
    """Move each slider to both ends, and each menu through all its options; list what failed."""
    found = []

    def look(action):
        if problem := text_of(explorer._panel.error):
            found.append(f"{action}: {problem}")
        elif re.search(r"\b(nan|np\.)", text_of(explorer._panel.numbers)):
            found.append(f"{action}: {text_of(explorer._panel.numbers)}")

    for widget in explorer._panel.inputs.values():
        if not hasattr(widget, "options"):  # an upload or a text box, which the browser test works
            continue
        start, pictures = widget.value, {bytes(explorer._panel.image.value)}
        is_menu = type(widget).__name__ == "Dropdown"
        for name, position in (
            widget.options if is_menu else widget.options[:: len(widget.options) - 1]
        ):
            widget.value = position
            look(f"{widget.description} = {name}")
            pictures.add(bytes(explorer._panel.image.value))
        if len(pictures) == 1:
            found.append(f"{widget.description} changes nothing")
        widget.value = start
    if explorer._panel.drawing.is_random:
        explorer._panel.button.click()
        look("New seed")
    return found
