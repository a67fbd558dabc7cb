"""Reading what a student handed in as cells, whether it is a notebook or a script."""

import json
import re
from base64 import b64decode
from pathlib import Path
from typing import Any

from mclab._classroom.platforms.scripts import script_parts
from mclab._core.notebooks import Cell, Notebook, json_in
from mclab._core.text import decode

LARGEST_FILE = 50 * 10**6
# Browsers and mail programs sometimes add an ending.
NOTEBOOK_ENDINGS = (".ipynb", ".ipynb.json", ".ipynb.txt")
DOCUMENT_ENDINGS = (".pdf", ".doc", ".docx", ".odt", ".pages", ".html", ".htm")
PICTURE_ENDINGS = (".png", ".jpg", ".jpeg", ".gif", ".webp", ".heic", ".svg")


def is_notebook(name: str, location: Path) -> bool:
    """Whether a file is a notebook, by its name or by how it begins."""
    if name.lower().endswith(NOTEBOOK_ENDINGS):
        return True
    with location.open("rb") as file:
        start = file.read(4_000)
    if encoded := re.match(rb'[^\w{]*"((?:[A-Za-z\d+/]{4})+)', start):  # see `json_in`
        start = b64decode(encoded[1])
    return bool(re.match(rb'\W*\{.*"(cells"\s*:\s*\[|nbformat"\s*:)', start, re.DOTALL))


def is_script(name: str) -> bool:
    return name.lower().endswith(".py")


def is_document(name: str) -> bool:
    """Whether the file is a document or a picture, which a teacher could mark by hand."""
    return name.lower().endswith(DOCUMENT_ENDINGS + PICTURE_ENDINGS)


def read_work(name: str, location: Path) -> Notebook:
    """Return a notebook or a script as cells and metadata, each field of the right type."""
    if location.stat().st_size > LARGEST_FILE:
        raise ValueError(f"it is larger than {LARGEST_FILE // 10**6:,} MB.")
    content = location.read_bytes()
    if is_script(name) and not is_notebook(name, location):
        parts = script_parts(decode(content, "it"))
        cells = [_tidy_cell({"cell_type": kind, "source": source}) for kind, source in parts]
        return {"cells": cells, "metadata": {}}
    try:
        notebook = json_in(content)
    except json.JSONDecodeError as error:
        raise ValueError(f"it is damaged, or not a notebook (line {error.lineno}).") from None
    if not isinstance(notebook, dict) or not isinstance(notebook.get("cells"), list):
        raise ValueError("it is not a notebook.")
    cells = [_tidy_cell(cell) for cell in notebook["cells"] if isinstance(cell, dict)]
    return {"cells": cells, "metadata": _or_empty(dict, notebook.get("metadata"))}


def _tidy_cell(cell: dict[str, Any]) -> Cell:
    """Return a cell with only the fields that grading reads, each of the right type."""
    source = cell.get("source")
    text = "".join(map(str, source)) if isinstance(source, str | list) else ""
    return {
        "cell_type": str(cell.get("cell_type")),
        "source": text.encode(errors="replace").decode(),  # half an emoji, say
        "metadata": _or_empty(dict, cell.get("metadata")),
        "outputs": [out for out in _or_empty(list, cell.get("outputs")) if isinstance(out, dict)],
        "attachments": _or_empty(dict, cell.get("attachments")),
    }


def _or_empty(kind: type, value: object) -> Any:
    """Return the value if it is of this type, or else an empty one of the type."""
    return value if isinstance(value, kind) else kind()
