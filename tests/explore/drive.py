"""Work an explorer's real widgets, as a reader would."""

import html
import re


def text_of(widget):
    return html.unescape(re.sub(r"<[^>]+>", "", widget.value))


def faults(explorer):
    """Move each slider to both ends, and each menu through all its options; list what failed."""
    found = []

    def look(action):
        if problem := text_of(explorer._error):
            found.append(f"{action}: {problem}")
        elif re.search(r"\b(nan|np\.)", text_of(explorer._numbers)):
            found.append(f"{action}: {text_of(explorer._numbers)}")

    for widget in explorer._inputs.values():
        if not hasattr(widget, "options"):  # an upload or a text box, which the browser test works
            continue
        start, pictures = widget.value, {bytes(explorer._image.value)}
        is_menu = type(widget).__name__ == "Dropdown"
        for name, position in (
            widget.options if is_menu else widget.options[:: len(widget.options) - 1]
        ):
            widget.value = position
            look(f"{widget.description} = {name}")
            pictures.add(bytes(explorer._image.value))
        if len(pictures) == 1:
            found.append(f"{widget.description} changes nothing")
        widget.value = start
    if explorer._drawing.is_random:
        explorer._button.click()
        look("New seed")
    return found
