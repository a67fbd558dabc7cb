"""Writing in a student's folder, so that an interruption at any moment loses nothing."""

import itertools
import os
import stat
import time
from pathlib import Path

from mclab._core.files import remove_drafts, write_atomically

BACKUPS = "backups"


class Folder:
    """A student's folder, whose files are written atomically, and backed up when replaced."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.backup: Path | None = None  # made when the first file is replaced
        path.mkdir(parents=True, exist_ok=True)
        remove_drafts(path)

    def has(self, name: str) -> bool:
        """Whether the name is taken, even by a broken link, or its folder's name by a file."""
        path = self.path / name
        return os.path.lexists(path) or (os.path.lexists(path.parent) and not path.parent.is_dir())

    def read(self, name: str) -> bytes | None:
        return (self.path / name).read_bytes() if (self.path / name).is_file() else None

    def outside(self, name: str) -> Path | None:
        """Return where the file really is, if a link puts it outside this folder."""
        target = Path(os.path.realpath(self.path / name))
        return None if target.is_relative_to(self.path.resolve()) else target

    def replace(self, name: str, old: bytes, content: bytes) -> None:
        """Back the file up, then replace it, keeping its permissions. A link stays a link."""
        self.backup = self.backup or self._new_backup_path()
        mode = stat.S_IMODE((self.path / name).stat().st_mode)
        self.write(f"{BACKUPS}/{self.backup.name}/{name}", old, mode)
        self.write(name, content, mode, old)

    def write(
        self, name: str, content: bytes, mode: int | None = None, expected: bytes | None = None
    ) -> None:
        """Write a file whole or not at all; refuse if it no longer holds `expected`.

        Half a file would be taken for the student's own next time.
        """
        path = self.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        target, drafts = Path(os.path.realpath(path)), self.path
        if self.outside(name):  # perhaps on another disk, to which no rename can go
            drafts = target.parent
            remove_drafts(drafts)

        def require_unchanged() -> None:
            if expected is not None and path.read_bytes() != expected:
                raise ValueError(f"{path} has just been saved: close JupyterLab, and try again.")

        write_atomically(
            target, content, mode=mode, draft_folder=drafts, last_check=require_unchanged
        )

    def _new_backup_path(self) -> Path:
        now = time.strftime("%Y-%m-%d-%H%M%S")
        names = itertools.chain([now], (f"{now}-{n}" for n in itertools.count(2)))
        return self.path / BACKUPS / next(n for n in names if not self.has(f"{BACKUPS}/{n}"))
