"""Writing in a student's folder, so that a cut at any moment loses nothing."""

import itertools
import os
import time
from pathlib import Path

DRAFT, BACKUPS = ".mclab-draft", "backups"


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.backup: Path | None = None  # made when the first file is replaced
        path.mkdir(parents=True, exist_ok=True)
        for draft in path.glob(f".*{DRAFT}"):  # left by a run that was cut off
            draft.unlink(missing_ok=True)

    def has(self, name: str) -> bool:
        return os.path.lexists(self.path / name)

    def read(self, name: str) -> bytes | None:
        return (self.path / name).read_bytes() if (self.path / name).is_file() else None

    def write(self, name: str, content: bytes) -> None:
        self._put(self.path / name, content)

    def replace(self, name: str, old: bytes, content: bytes) -> None:
        """The backup is on the disk before the file is touched."""
        self.backup = self.backup or self._new_backup()
        self._put(self.backup / name, old)
        self._put(self.path / name, content, old)

    def _put(self, path: Path, content: bytes, expected: bytes | None = None) -> None:
        """Whole or not at all: half a file would pass for the student's own next time."""
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = self.path / f".{os.getpid()}{DRAFT}"
        try:
            with draft.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if expected is not None and path.read_bytes() != expected:
                raise ValueError(f"{path} has just been saved: close JupyterLab, and try again.")
            os.replace(draft, path)
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(path)) from None
        finally:
            draft.unlink(missing_ok=True)

    def _new_backup(self) -> Path:
        moment = time.strftime("%Y-%m-%d-%H%M%S")
        names = itertools.chain([moment], (f"{moment}-{n}" for n in itertools.count(2)))
        return self.path / BACKUPS / next(n for n in names if not self.has(f"{BACKUPS}/{n}"))
