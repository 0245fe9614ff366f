"""Which files in a folder pvtriage wrote, and with what content. Whoever has it open has the lock.

That lock is the operating system's, taken by SQLite, so it ends with the process that held it.
"""

import hashlib
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from pvtriage.errors import InputError
from pvtriage.output.database import Database

LEDGER = ".pvtriage-files.sqlite"
FORMAT_VERSION = 1


class Entry(NamedTuple):
    path: str  # within the folder, with forward slashes
    sha256: str
    name: str  # the path that it should have had; another, if that one was taken
    proven: bool = True  # False if an earlier release wrote it, and a user may have edited it


class Ledger:
    def __init__(self, file: Path, first_entries: Callable[[], Iterable[Entry]]) -> None:
        self._database = Database(file)
        self.run = self._database.run
        try:
            self._open(first_entries)
        except BaseException:
            self.close()
            raise

    def _open(self, first_entries: Callable[[], Iterable[Entry]]) -> None:
        run = self.run
        # Waiting for the disk guards only against power cuts; a killed process loses nothing.
        run("PRAGMA synchronous = OFF")
        run("BEGIN EXCLUSIVE")
        run("PRAGMA locking_mode = EXCLUSIVE")  # keeps that lock until the file is closed
        ((version,),) = run("PRAGMA user_version")
        if version > FORMAT_VERSION:
            cause = "written by a newer pvtriage. Upgrade, or choose another --out."
            raise InputError(self._database.path.parent, cause)
        if version == 0:
            run("CREATE TABLE files (path, sha256, name, proven, PRIMARY KEY (path, sha256))")
            run("CREATE INDEX by_name ON files (name)")
            run(f"PRAGMA user_version = {FORMAT_VERSION}")
            for entry in first_entries():
                self.add(entry)
        run("COMMIT")

    def add(self, entry: Entry) -> None:
        self.run("INSERT OR REPLACE INTO files VALUES (?, ?, ?, ?)", *entry)

    def remove(self, entry: Entry) -> None:
        self.run("DELETE FROM files WHERE path = ? AND sha256 = ?", *entry[:2])

    def entries(self, name: str) -> list[Entry]:
        rows = self.run("SELECT * FROM files WHERE name = ?", name)
        return [Entry(*row) for row in rows]

    def names(self) -> list[str]:
        return [name for (name,) in self.run("SELECT DISTINCT name FROM files")]

    def close(self) -> None:
        self._database.close()


def sha256_of(file: Path) -> str:
    with file.open("rb") as opened:
        return hashlib.file_digest(opened, "sha256").hexdigest()
