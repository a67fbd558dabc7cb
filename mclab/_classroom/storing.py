"""Writing the teacher's records, so that a crash at any moment leaves the old one or the new."""

import json
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from filelock import BaseFileLock, FileLock

from mclab._core.files import write_atomically

UNFINISHED = ".mclab-unfinished-"


def lock_on(path: Path) -> BaseFileLock:
    """Return a lock that the system frees when its process ends. Any user may take it."""
    return FileLock(path.with_name(f".{path.name}.lock"), mode=0o666)


def require_new(folder: Path) -> None:
    """Raise ValueError if the folder exists and is not empty."""
    is_empty = folder.is_dir() and all(p.name.startswith(UNFINISHED) for p in folder.iterdir())
    if folder.exists() and not is_empty:
        raise ValueError(f"{folder} exists already, and is never overwritten: choose another name.")


@contextmanager
def new_folder(folder: Path) -> Iterator[Path]:
    """Yield a hidden folder to fill. It becomes `folder` only when it is whole."""
    folder = folder.resolve()
    home = folder if folder.is_dir() else folder.parent
    draft = home / f"{UNFINISHED}{secrets.token_hex(4)}"
    draft.mkdir(parents=True)
    try:
        yield draft
        require_new(folder)
        if home == folder:  # it may be the current folder, so it is not replaced
            for path in sorted(draft.iterdir(), reverse=True):
                path.rename(folder / path.name)
        else:
            draft.rename(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def write_json(path: Path, content: object) -> None:
    text = json.dumps(content, indent=1, ensure_ascii=False) + "\n"
    write_atomically(path, text.encode(errors="backslashreplace"))  # for half an emoji


def read_record(path: Path, latest: int) -> dict[str, Any]:
    """Return a JSON file's fields, after checking that its format's version is at most `latest`."""
    record = read_json(path)
    if not isinstance(record, dict) or not isinstance(record.get("format"), int):
        raise ValueError(f"{path} is damaged (it does not state its format).")
    if (found := record.pop("format")) not in range(1, latest + 1):
        raise ValueError(
            f"{path} has format {found!r}, and this mclab reads up to {latest}: upgrade mclab."
        )
    return record


def damage_error(path: Path, cause: Exception) -> ValueError:
    return ValueError(f"{path} is damaged ({type(cause).__name__}: {cause}).")


def read_json(path: Path) -> Any:
    try:
        return json.loads(path.read_bytes())
    except ValueError as error:
        raise ValueError(f"{path} is damaged ({error}).") from None
