"""A feedback page in the form of the student's own file, whose name Canvas gives to it."""

import io
import json
import textwrap
import warnings
import zipfile
from collections.abc import Callable
from pathlib import PurePosixPath

from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

A4, LINES_A_PAGE, LINE_LENGTH = (8.27, 11.69), 58, 88


def can_be_written(name: str) -> bool:
    """Whether feedback can be written in the format that this file name calls for."""
    return PurePosixPath(name).suffix.lower() in FORMS


def in_form_of(name: str, page: str, text: str) -> bytes:
    """Return the feedback in the format of the file `name`; `text` is the page as plain text."""
    return FORMS[PurePosixPath(name).suffix.lower()](page, text)


def _as_page(page: str, text: str) -> bytes:
    return page.encode(errors="replace")


def _as_text(page: str, text: str) -> bytes:
    return text.encode(errors="replace")


def _as_script(page: str, text: str) -> bytes:
    return _as_text(page, "".join(f"# {line}\n" for line in _wrapped_lines(text)))


def _as_notebook(page: str, text: str) -> bytes:
    body = page[page.index("<h1>") : page.rindex("</html>")]
    output = {"output_type": "display_data", "data": {"text/html": body}, "metadata": {}}
    cell = {"cell_type": "code", "source": "", "execution_count": None, "outputs": [output]}
    cells: list[object] = [{**cell, "metadata": {}}]
    return json.dumps({"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": cells}).encode()


def _as_zip(page: str, text: str) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("feedback.html", _as_page(page, text))
    return file.getvalue()


def _as_pdf(page: str, text: str) -> bytes:
    file, lines = io.BytesIO(), _wrapped_lines(text.encode(errors="replace").decode())
    # A name may have a letter that the font lacks.
    with warnings.catch_warnings(action="ignore"), PdfPages(file) as pdf:
        for start in range(0, len(lines), LINES_A_PAGE):
            figure, part = Figure(A4), "\n".join(lines[start : start + LINES_A_PAGE])
            figure.text(0.08, 0.95, part, va="top", family="monospace", size=9, parse_math=False)
            pdf.savefig(figure)
    return file.getvalue()


def _wrapped_lines(text: str) -> list[str]:
    lines = text.replace("\0", "").splitlines()
    return [part for line in lines for part in textwrap.wrap(line, LINE_LENGTH) or [""]]


FORMS: dict[str, Callable[[str, str], bytes]] = {
    **dict.fromkeys([".html", ".htm"], _as_page),
    **dict.fromkeys([".txt", ".md"], _as_text),
    **dict.fromkeys([".ipynb", ".json", ""], _as_notebook),
    ".py": _as_script,
    ".zip": _as_zip,
    ".pdf": _as_pdf,
}
