"""From what the caller gave to bytes, and from bytes to text."""

import os
from typing import Any

from mclab._core import arguments
from mclab._core.text import decode

LARGEST_FILE = 500 * 10**6


def check_size(name: str, size: int) -> None:
    if size > LARGEST_FILE:
        raise ValueError(f"{name} is larger than the limit of {LARGEST_FILE // 10**6} MB.")


def content_and_name(source: Any) -> tuple[bytes, str]:
    if isinstance(source, str | os.PathLike):
        check_size(os.fspath(source), os.path.getsize(source))
        with open(source, "rb") as file:
            return content_and_name(file)[0], os.fspath(source)
    content = source.read(LARGEST_FILE + 1) if hasattr(source, "read") else source
    if not isinstance(content, bytes | bytearray | memoryview):
        raise TypeError(
            f"source must be a path, bytes or a binary file, not {arguments.shown(source)}."
        )
    check_size("The input", len(content))
    return bytes(content), "The input"


def text_of(content: bytes, encoding: str | None) -> str:
    try:
        return decode(content, "it", encoding).rstrip("\x1a")
    except ValueError:
        if encoding or b"\0" in content:
            raise
    # Digits and separators are the same in Shift-JIS, GBK and the like. Their letters are lost,
    # and a number with a lost letter in it is refused.
    return text_of(content.decode(errors="replace").encode(), "utf-8")
