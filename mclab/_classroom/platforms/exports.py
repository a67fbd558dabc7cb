"""The files of a folder or a zip, and of the zips inside it. Nothing there is changed."""

import os
import shutil
import unicodedata
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path, PurePosixPath, PureWindowsPath

from mclab._classroom.machine import is_machine_failure
from mclab._classroom.platforms.contents import LARGEST_FILE, NOTEBOOK_ENDINGS, is_document

# For one student.
LARGEST_UNZIPPED = 1_000 * 10**6
MOST_FILES = 20_000
DEEPEST_ZIP = 2  # a student's zip inside the platform's
UTF8_NAMES = 0x800
CLUTTER = {"__MACOSX", ".ipynb_checkpoints", "__pycache__", ".venv", ".git", "Thumbs.db"}
CLUTTER |= {"site-packages", "node_modules", "conda-meta", "pyvenv.cfg"}
OF_AN_ENVIRONMENT = {"bin", "scripts", "lib", "lib64", "library", "include", "share", "etc"}
NOTHING_TAKEN = "hidden files, caches and Python environments are skipped, and nothing else came"
MOODLES_MARK = "_assignsubmission_"


@dataclass(frozen=True)
class _File:
    name: str
    size: int
    origin: Path | tuple[zipfile.ZipFile, zipfile.ZipInfo]


@dataclass
class _Usage:
    """How much has been taken of one student's files."""

    files: int = 0
    size: int = 0


class Export:
    """An export's files by path, with the reasons why any are damaged or left out.

    Zips are unpacked into `scratch`, under numbers: no name in them is trusted.
    """

    def __init__(self, source: Path, scratch: Path, *, leaving_out: Path | None = None) -> None:
        self.files: dict[str, Path] = {}
        self.unreadable: dict[str, str] = {}
        self.left_out: dict[str, str] = {}  # the limit that each one met; it is here, but empty
        self._scratch, self._unpacked = scratch, 0
        if not source.exists():
            raise ValueError(f"{source} does not exist.")
        if source.is_dir():
            self._take_all([_on_disk(path, source) for path in _files_in(source, leaving_out)], 0)
        elif source.suffix.lower() == ".zip" or _is_zip_by_content(source):
            try:
                self._take_zip(source, "", depth=1)
            except (zipfile.BadZipFile, NotImplementedError):
                raise ValueError(f"{source} is not a folder, a notebook or a sound zip.") from None
            except ValueError as error:
                raise ValueError(f"{source} is refused: {error}") from None
        else:
            self._take_all([_on_disk(source, source.parent)], 0)
        self.files = dict(sorted(self.files.items()))

    def _take_zip(self, location: Path, prefix: str, depth: int) -> None:
        with zipfile.ZipFile(location) as archive:
            files = [
                _File(_normalised(prefix + name), entry.file_size, (archive, entry))
                for name, entry in _safe_names(archive.infolist())
            ]
            self._take_all(files, depth, is_one_students=bool(prefix))

    def _take_all(self, files: list[_File], depth: int, *, is_one_students: bool = False) -> None:
        """Add files within each student's limits; notebooks first, so that a limit spares them."""
        everything, files = files, _without_clutter(files)
        if not is_one_students:
            for name in _lone_clutter(everything, files):
                self._leave_out(name, NOTHING_TAKEN)
        levels = zip(*(each.name.split("/")[:-1] for each in files), strict=False)
        common = len(list(takewhile(lambda folders: len(set(folders)) == 1, levels)))
        usages = defaultdict[str, _Usage](_Usage)
        for each in sorted(files, key=_priority):
            taken = usages["" if is_one_students else _students_folder(each.name, common)]
            taken.files += 1
            if taken.files > MOST_FILES + 1:
                continue
            if limit := _exceeded_limit(each, taken, depth):
                self._leave_out(each.name, limit)
            else:
                taken.size += each.size
                self._take(each, depth)

    def _take(self, file: _File, depth: int) -> None:
        """Add one file, unpacking it if it is in a zip, or its contents if it is a zip."""
        location = file.origin if isinstance(file.origin, Path) else self._new_scratch_file()
        try:
            if not isinstance(file.origin, Path):
                archive, entry = file.origin
                # It stops at the size that the zip states.
                with archive.open(entry) as packed, location.open("wb") as target:
                    shutil.copyfileobj(packed, target)
            if is_zip(file.name) and depth < DEEPEST_ZIP:
                before = len(self.files)
                self._take_zip(location, f"{file.name}/", depth + 1)
                if len(self.files) == before:
                    self._leave_out(file.name, NOTHING_TAKEN)
                return None
        except NotImplementedError:
            return self._leave_out(file.name, "its zip is compressed in a way that is not read")
        except Exception as error:  # damaged files fail in many ways, and cost only their owner
            if is_machine_failure(error):
                raise
            self.unreadable[file.name] = str(error)
        self.files[file.name] = location

    def _leave_out(self, name: str, limit: str) -> None:
        self.files[name], self.left_out[name] = self._new_scratch_file(), limit

    def _new_scratch_file(self) -> Path:
        self._unpacked += 1
        path = self._scratch / str(self._unpacked)
        path.touch()
        return path


def is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")


def _is_zip_by_content(path: Path) -> bool:
    """Whether a file is a zip whatever its name, and not a document such as a Word file."""
    return not is_document(path.name) and zipfile.is_zipfile(path)


def _exceeded_limit(file: _File, taken: _Usage, depth: int) -> str:
    """Return in words the limit that taking this file would exceed, or "" if none."""
    if taken.files > MOST_FILES:
        return f"one student's files are taken up to {MOST_FILES:,}, so any further ones are too"
    if file.size > LARGEST_FILE and not (is_zip(file.name) and depth < DEEPEST_ZIP):
        return f"it is larger than the limit of {LARGEST_FILE // 10**6:,} MB"
    if taken.size + file.size > LARGEST_UNZIPPED:
        return f"one student's files are taken up to {LARGEST_UNZIPPED // 10**6:,} MB"
    return ""


def _priority(file: _File) -> tuple[bool, int, int]:
    """Return a sort key that puts notebooks and zips first, then shallow and small files."""
    is_work = file.name.lower().endswith((*NOTEBOOK_ENDINGS, ".zip"))
    return not is_work, file.name.count("/"), file.size


def _students_folder(name: str, common: int) -> str:
    """Return a file's student's folder: Moodle's, or else the first below the common ones."""
    parts = name.split("/")
    place = next((at for at, part in enumerate(parts) if MOODLES_MARK in part), common)
    return "/".join(parts[: place + 1])


def _lone_clutter(everything: list[_File], kept: list[_File]) -> list[str]:
    """Return one file of each Moodle folder that has nothing but clutter."""
    uploaded = (f.name for f in everything if MOODLES_MARK in f.name and "__MACOSX" not in f.name)
    by_folder = {_students_folder(name, 0): name for name in uploaded if "/._" not in f"/{name}"}
    with_work = {_students_folder(each.name, 0) for each in kept}
    return [name for folder, name in by_folder.items() if folder not in with_work]


def _without_clutter(files: list[_File]) -> list[_File]:
    """Drop hidden files, caches and Python environments, whatever those are called."""
    paths = [PurePosixPath(each.name) for each in files]
    environments = {path.parts[:-1] for path in paths if path.name == "pyvenv.cfg"}
    environments |= {path.parts[:-2] for path in paths if path.parent.name == "conda-meta"}

    def is_clutter(parts: tuple[str, ...]) -> bool:
        # Moodle starts a file's name with a group's, which may start with a dot.
        is_hidden = parts[-1].startswith(".") and MOODLES_MARK not in parts[-1]
        is_installed = any(
            parts[:at] in environments and part.lower() in OF_AN_ENVIRONMENT
            for at, part in enumerate(parts[:-1])
        )
        is_cache = parts[-1].startswith("._") or not CLUTTER.isdisjoint(parts)
        return is_hidden or is_installed or is_cache

    return [each for each, path in zip(files, paths, strict=True) if not is_clutter(path.parts)]


def _normalised(name: str) -> str:
    """Return a file's name as valid Unicode, with its accents composed (NFC)."""
    return unicodedata.normalize("NFC", name.encode(errors="replace").decode())


def _on_disk(path: Path, folder: Path) -> _File:
    return _File(_normalised(path.relative_to(folder).as_posix()), path.stat().st_size, path)


def _files_in(folder: Path, leaving_out: Path | None) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(f for f in folders if Path(parent, f).resolve() != leaving_out)
        paths = (Path(parent, name) for name in sorted(names))
        yield from (path for path in paths if path.is_file() and not path.is_symlink())


def _safe_names(entries: list[zipfile.ZipInfo]) -> Iterator[tuple[str, zipfile.ZipInfo]]:
    """Yield each file of a zip with its path; raise ValueError if one leads outside it."""
    for entry in entries:
        name = _name_of(entry)
        path = PureWindowsPath(name)  # which splits on both kinds of slash
        if name.endswith(("/", "\\")) or not path.parts:  # a folder, such as a first entry "/"
            continue
        if path.anchor or ".." in path.parts:
            raise ValueError(f"its entry {entry.filename!r} leads outside its folder.")
        yield path.as_posix(), entry


def _name_of(entry: zipfile.ZipInfo) -> str:
    """Return a zip entry's name: macOS writes UTF-8 unannounced, and western Windows cp850."""
    if entry.flag_bits & UTF8_NAMES or entry.filename != entry.orig_filename.replace(os.sep, "/"):
        return entry.filename
    written = entry.orig_filename.encode("cp437")
    try:
        return written.decode()
    except UnicodeError:
        return written.decode("cp850")
