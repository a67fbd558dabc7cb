"""The control that takes a file from the user's computer."""

from __future__ import annotations

from typing import Any

import ipywidgets

from mclab.explore._controls import Control


class Upload(Control):
    """A button to choose a file of up to about 10 MB. It gives its bytes, or None until then."""

    def _make_widget(self) -> Any:
        return ipywidgets.FileUpload(description=self._label, layout={"width": "260px"})

    def _read_value(self, widget: Any) -> bytes | None:
        # ipywidgets 7, which Colab has, gives the files by name.
        files = list(widget.value.values()) if isinstance(widget.value, dict) else widget.value
        return bytes(files[0]["content"]) if files else None
