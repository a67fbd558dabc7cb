"""A student's file in a form that a browser shows, and in which it can run and fetch nothing."""

import mimetypes
import re
from contextlib import suppress
from pathlib import Path

from mclab._classroom import markup
from mclab._classroom.platforms.contents import is_notebook, read_work
from mclab._core.text import decode

PAGE, TEXT, PDF = "text/html; charset=utf-8", "text/plain; charset=utf-8", "application/pdf"
DOWNLOAD = "application/octet-stream"
# A policy does not keep these from opening a connection, or another page.
OUTGOING = re.compile(r"<(?=link|meta|base|i?frame|object|embed)", re.IGNORECASE)


def type_and_content(name: str, path: Path) -> tuple[str, bytes]:
    """Return the type and the content to serve. What cannot be shown is downloaded."""
    content, kind = path.read_bytes(), mimetypes.guess_type(name)[0]
    if content.startswith(b"%PDF"):
        return PDF, content
    if kind in markup.PICTURES:
        return str(kind), content
    with suppress(ValueError, RecursionError):
        if is_notebook(name, path):
            return _page_type_and_content(markup.from_cells(read_work(name, path)["cells"]))
    try:
        text = decode(content, name)
    except ValueError:
        return DOWNLOAD, content
    if kind == "text/html":
        return PAGE, OUTGOING.sub("<hidden-", text).encode(errors="replace")
    if name.endswith(".md"):
        return _page_type_and_content(markup.from_markdown(text))
    return TEXT, text.encode(errors="replace")


def _page_type_and_content(body: str) -> tuple[str, bytes]:
    return PAGE, markup.page("A student's file", body).encode(errors="replace")
