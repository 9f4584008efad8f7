"""The data folder. `data/` is the data bucket as plain files; state.sqlite holds the table, queues and inbox."""

import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote, unquote

from dgmon.core.errors import DgmonError

FORMAT = 1
_SCHEMA = f"""
CREATE TABLE IF NOT EXISTS items (pk TEXT, sk TEXT, item TEXT NOT NULL, PRIMARY KEY (pk, sk));
CREATE TABLE IF NOT EXISTS messages (id TEXT PRIMARY KEY, queue TEXT NOT NULL, message_group TEXT, body TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS inbox (version_id TEXT PRIMARY KEY, key TEXT NOT NULL, at_ms INTEGER NOT NULL, content BLOB);
PRAGMA user_version = {FORMAT};
"""


class Folder:
    def __init__(self, path: Path) -> None:
        self.path, self._objects, self._draft = path, path / "data", path / "draft"
        try:
            (path / "mail").mkdir(parents=True, exist_ok=True)
            self.database = sqlite3.connect(path / "state.sqlite", timeout=2, check_same_thread=False)
            # The lock keeps a second stack out, and dies with the process.
            self.database.executescript("PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL;")
            if (stored := self.database.execute("PRAGMA user_version").fetchone()[0]) > FORMAT:
                self.database.close()
                raise DgmonError(f"{path}: written by a newer dgmon (format {stored}); this one reads up to {FORMAT}")
            self.database.executescript(f"PRAGMA synchronous = NORMAL; {_SCHEMA}")
        except OSError as error:
            raise DgmonError(f"{path}: cannot be used as the data folder: {error.strerror}") from None
        except sqlite3.Error as error:
            if error.sqlite_errorname == "SQLITE_BUSY":
                raise DgmonError(f"{path}: another dgmon is using this folder. Stop it, or choose --data.") from None
            advice = "If it is damaged, move it away, start again, and run `dgmon rebuild`."
            raise DgmonError(f"{path / 'state.sqlite'}: cannot be opened: {error}. {advice}") from None

    def admin_token(self) -> str:
        """Made on first use, and readable by the folder's owner alone."""
        if not (file := self.path / "admin-token").exists():
            self.write(file, f"dgmon_admin_{secrets.token_hex(32)}\n".encode(), 0o600)
        return file.read_text().strip()

    def objects(self) -> Iterator[tuple[str, Path]]:
        files = (file for file in sorted(self._objects.rglob("*")) if file.is_file())
        return (("/".join(map(unquote, file.relative_to(self._objects).parts)), file) for file in files)

    def object_path(self, key: str) -> Path:
        if {"", ".", ".."} & set(parts := key.split("/")):
            raise ValueError(f"the key {key!r} names no file")
        return self._objects.joinpath(*(quote(part, safe="=") for part in parts))

    def write(self, file: Path, content: bytes, mode: int = 0o666) -> None:
        """Whole or not at all, whenever the process is killed."""
        file.parent.mkdir(parents=True, exist_ok=True)
        self._draft.unlink(missing_ok=True)
        with open(self._draft, "wb", opener=lambda name, flags: os.open(name, flags, mode)) as draft:
            draft.write(content)
        self._draft.replace(file)

    def remove(self, file: Path) -> None:
        file.unlink(missing_ok=True)
        with suppress(OSError):  # others are left in it
            file.parent.rmdir()
