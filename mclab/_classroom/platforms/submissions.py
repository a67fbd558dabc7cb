"""Finding and reading the notebooks in a folder or a zip. Nothing is extracted or changed."""

import io
import json
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Any

from mclab._core.text import decode

LARGEST_UNZIPPED = 1_000 * 10**6
MOST_ZIP_ENTRIES = 20_000
LARGEST_NOTEBOOK = 50 * 10**6
DEEPEST_ZIP = 2  # a student's zip inside the platform's
# Browsers and mail programs sometimes add an ending.
NOTEBOOK_ENDINGS = (".ipynb", ".ipynb.json", ".ipynb.txt")
UTF8_NAMES = 0x800


@dataclass(frozen=True)
class Submission:
    path: str
    cells: dict[int, str] = field(default_factory=dict)  # code, by place in the notebook from 1
    mark: dict[str, Any] = field(default_factory=dict)  # what `mclab assign` wrote in the metadata
    problem: str = ""  # why it cannot be run at all


class Collector:
    """Reads everything below one path. `others` lists the files that are not notebooks."""

    def __init__(self, source: Path) -> None:
        self.submissions: list[Submission] = []
        self.others: list[str] = []
        self._bytes = self._entries = 0
        if source.is_dir():
            for path in sorted(source.rglob("*")):
                if path.is_file() and not path.is_symlink():
                    name = path.relative_to(source).as_posix()
                    self._take(name, path.stat().st_size, path.read_bytes, depth=0)
        elif source.name.lower().endswith(NOTEBOOK_ENDINGS):
            self._take(source.name, source.stat().st_size, source.read_bytes, depth=0)
        elif not source.exists():
            raise ValueError(f"{source} does not exist.")
        else:
            try:
                with zipfile.ZipFile(source) as archive:
                    self._take_zip(archive, "", depth=1)
            except (zipfile.BadZipFile, NotImplementedError):
                raise ValueError(f"{source} is not a folder, a notebook or a sound zip.") from None
            except ValueError as error:
                raise ValueError(f"{source} is refused: {error}") from None
        if not self.submissions:
            raise ValueError(f"{source} holds no notebook.")

    def _take(self, name: str, size: int, read: Callable[[], bytes], depth: int) -> None:
        name = unicodedata.normalize("NFC", name.encode(errors="replace").decode())
        parts = PurePosixPath(name).parts
        if any(part in ("__MACOSX", ".ipynb_checkpoints") or part[:2] == "._" for part in parts):
            return
        is_zip = name.lower().endswith(".zip") and depth < DEEPEST_ZIP
        if not is_zip and not name.lower().endswith(NOTEBOOK_ENDINGS):
            self.others += [name] * (not parts[-1].startswith("."))
            return
        try:
            if size > (limit := LARGEST_UNZIPPED if is_zip else LARGEST_NOTEBOOK):
                raise ValueError(f"it is larger than {limit // 10**6:,} MB.")
            if is_zip:
                with zipfile.ZipFile(io.BytesIO(read())) as archive:
                    self._take_zip(archive, f"{name}/", depth + 1)
            else:
                self.submissions.append(_parsed(name, read()))
        except Exception as error:  # damaged files fail in many ways, and cost only their owner
            self.submissions.append(Submission(name, problem=f"The file cannot be read: {error}"))

    def _take_zip(self, archive: zipfile.ZipFile, prefix: str, depth: int) -> None:
        entries = archive.infolist()
        size = self._bytes + sum(entry.file_size for entry in entries)
        if size > LARGEST_UNZIPPED:
            raise ValueError(f"it unpacks to more than {LARGEST_UNZIPPED // 10**6:,} MB.")
        if self._entries + len(entries) > MOST_ZIP_ENTRIES:
            raise ValueError(f"it holds more than {MOST_ZIP_ENTRIES:,} files.")
        named = list(_safe_names(entries))
        self._bytes, self._entries = size, self._entries + len(entries)
        for name, entry in sorted(named, key=lambda pair: pair[0]):
            self._take(prefix + name, entry.file_size, partial(_read, archive, entry), depth)


def _read(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    with archive.open(entry) as file:
        return file.read(entry.file_size + 1)  # a bound, in case the entry understates its size


def _safe_names(entries: list[zipfile.ZipInfo]) -> Iterator[tuple[str, zipfile.ZipInfo]]:
    for entry in entries:
        path = PureWindowsPath(_name_of(entry))  # which splits on both kinds of slash
        if path.anchor or ".." in path.parts:
            raise ValueError(f"its entry {entry.filename!r} leads outside its folder.")
        if path.parts and not entry.is_dir():
            yield path.as_posix(), entry


def _name_of(entry: zipfile.ZipInfo) -> str:
    """macOS writes UTF-8 names without saying so."""
    try:
        unmarked = not entry.flag_bits & UTF8_NAMES
        return entry.filename.encode("cp437").decode() if unmarked else entry.filename
    except UnicodeError:
        return entry.filename


def _parsed(name: str, content: bytes) -> Submission:
    try:
        notebook = json.loads(content)
    except UnicodeError:
        notebook = json.loads(decode(content, "it"))
    except json.JSONDecodeError as error:
        raise ValueError(f"it is damaged, or not a notebook (line {error.lineno}).") from None
    if not isinstance(notebook, dict) or not isinstance(notebook.get("cells"), list):
        raise ValueError("it is not a notebook.")
    cells = {
        place: "".join(map(str, source)).encode(errors="replace").decode()  # half an emoji, say
        for place, cell in enumerate(notebook["cells"], start=1)
        if isinstance(cell, dict) and cell.get("cell_type") == "code"
        if isinstance(source := cell.get("source"), str | list)
    }
    metadata = notebook.get("metadata")
    mark = metadata.get("mclab") if isinstance(metadata, dict) else None
    return Submission(name, cells, mark if isinstance(mark, dict) else {})
