"""From what the caller gave to bytes, and from bytes to text."""

import io
import os
from typing import Any

from mclab._core import arguments
from mclab._core.text import decode

LARGEST_FILE = 500 * 10**6
PIECE = 2**16
PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"%PDF-")  # their first bytes


def refuse_if_too_large(name: str, size: int) -> None:
    if size > LARGEST_FILE:
        raise ValueError(f"{name} is larger than the limit of {LARGEST_FILE // 10**6} MB.")


def content_and_name(source: Any) -> tuple[bytes, str]:
    """Return the bytes of a path, a file or bytes, and a name for them in messages."""
    if isinstance(source, str | os.PathLike):
        refuse_if_too_large(os.fspath(source), os.path.getsize(source))
        with open(source, "rb") as file:
            return content_and_name(file)[0], os.fspath(source)
    content = _read_all(source) if hasattr(source, "read") else source
    if not isinstance(content, bytes | bytearray | memoryview):
        raise TypeError(
            f"source must be a path, bytes or a binary file, not {arguments.shown(source)}."
        )
    refuse_if_too_large("The input", len(content))
    return bytes(content), "The input"


def _read_all(file: Any) -> Any:
    """Read to the end, or to just past the limit. One `read` would reserve all that it asks for."""
    content = io.BytesIO()
    while content.tell() <= LARGEST_FILE and (piece := file.read(PIECE)):
        if isinstance(piece, str):
            return piece  # the caller refuses a file in text mode
        content.write(piece)
    return content.getvalue()


def text_of(content: bytes, encoding: str | None) -> str:
    """Decode a file's bytes. In an unknown encoding, only the letters are lost."""
    if content.startswith(PICTURES):
        raise ValueError("it is a picture or a PDF. Give a text file, such as a .csv, or an .xlsx.")
    try:
        return decode(content, "it", encoding).rstrip("\x1a")
    except ValueError:
        if encoding or b"\0" in content:
            raise
    # Digits and separators are the same in Shift-JIS, GBK and the like. Their letters are lost,
    # and a number with a lost letter in it is refused.
    return text_of(content.decode(errors="replace").encode(), "utf-8")
