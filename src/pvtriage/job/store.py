"""A job's own files: one SQLite database, and a folder of pictures that are named by their hash.

Pictures are in place before the database names them, and each change of the database is one
transaction. So the job opens whatever moment a run was stopped at.
"""

import hashlib
import json
import re
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self, TypeVar

from pydantic import ValidationError

from pvtriage.discovery import JOB_FILES
from pvtriage.errors import InputError
from pvtriage.files import atomic_file, remove_drafts, write_bytes
from pvtriage.job.corrections import Correction
from pvtriage.job.entries import Compared, CurveEntry, Entry, Kind, Named, PhotographEntry, Stored
from pvtriage.output.database import Database

DATABASE = "job.sqlite"
FORMAT_VERSION = 1
_APPLICATION_ID = int.from_bytes(b"pvtr")
_TABLES = (
    "entries (kind, id, address, name, files, entry, PRIMARY KEY (kind, id))",
    "corrections (number PRIMARY KEY, kind, id, files, correction)",
    "comparisons (name PRIMARY KEY, compared)",
    "notes (name PRIMARY KEY, value)",
)
_PATIENCE = 30  # s
_OWN_FILE = re.compile(r"[0-9a-f]{32}(\.\w+)?")
Kept = TypeVar("Kept", bound=Stored)


class Store:
    """Files are added and removed within `saving` too, so several programs may have it open."""

    def __init__(self, folder: Path | None, fill: Callable[["Store"], None] | None = None) -> None:
        """Without a folder it lasts for one run, and takes no files. `fill` starts a new job."""
        self.is_lasting, self.folder = folder is not None, folder or Path()
        self.files = self.folder / JOB_FILES
        advice = "Restore it from a backup, since it holds the job's corrections."
        self._database = Database(
            folder / DATABASE if folder else Path(":memory:"), advice, _PATIENCE
        )
        try:
            self._open(fill)
        except BaseException:
            self._database.close()
            raise

    def _open(self, fill: Callable[["Store"], None] | None) -> None:
        run = self._database.run
        ((owner,),), ((version,),) = run("PRAGMA application_id"), run("PRAGMA user_version")
        if owner != _APPLICATION_ID:
            if run("SELECT 1 FROM sqlite_master"):
                raise InputError(
                    self._database.path, "not a job of pvtriage. Choose another folder."
                )
            with self.saving():
                run(f"PRAGMA application_id = {_APPLICATION_ID}")
                run(f"PRAGMA user_version = {FORMAT_VERSION}")
                for table in _TABLES:
                    run(f"CREATE TABLE {table}")
                if fill:
                    fill(self)
        elif version > FORMAT_VERSION:
            cause = (
                f"a job of format {version}, from a newer pvtriage. This one reads format "
                f"{FORMAT_VERSION}: upgrade it."
            )
            raise InputError(self.folder, cause)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._database.close()

    @contextmanager
    def saving(self) -> Iterator[None]:
        """All that is changed in the block is saved, or nothing."""
        self._database.run("BEGIN IMMEDIATE")
        try:
            yield
            self._database.run("COMMIT")
        finally:
            self._database.roll_back()

    def version(self) -> int:
        """It changes when another program, or another Store, has saved something."""
        return self._database.run("PRAGMA data_version")[0][0]

    def photographs(self) -> list[PhotographEntry]:
        """All photographs, in the order in which they first came."""
        return self._entries(PhotographEntry)

    def curves(self) -> list[CurveEntry]:
        return self._entries(CurveEntry)

    def names(self) -> list[Named]:
        """The names of all entries, which is much quicker than reading the entries."""
        rows = self._database.run("SELECT kind, id, address, name FROM entries ORDER BY rowid")
        return [Named(*row) for row in rows]

    def _entries(self, kind: type[Any]) -> list[Any]:
        rows = self._database.run(
            "SELECT entry FROM entries WHERE kind = ? ORDER BY rowid", kind.kind
        )
        return [self._read(kind, text) for (text,) in rows]

    def put(self, entries: Iterable[Entry]) -> None:
        """One that replaces another keeps its place in the order."""
        statement = (
            "REPLACE INTO entries (rowid, kind, id, address, name, files, entry) "
            "VALUES ((SELECT rowid FROM entries WHERE (kind, id) = (?, ?)), ?, ?, ?, ?, ?, ?)"
        )
        for entry in entries:
            key, text = (entry.kind, entry.id), entry.model_dump_json(exclude={"place"})
            self._database.run(
                statement, *key, *key, entry.address, entry.name, " ".join(entry.files), text
            )

    def remove(self, kind: Kind, ids: Iterable[str]) -> None:
        for name in ids:
            self._database.run("DELETE FROM entries WHERE kind = ? AND id = ?", kind, name)

    def corrections(self, of: Entry | Correction | None = None) -> list[Correction]:
        query = "SELECT correction FROM corrections WHERE ? OR (kind, id) = (?, ?) ORDER BY number"
        rows = self._database.run(query, of is None, of and of.kind, of and of.id)
        return [self._read(Correction, text) for (text,) in rows]

    def next_number(self) -> int:
        return self._database.run("SELECT coalesce(max(number), 0) + 1 FROM corrections")[0][0]

    def put_correction(self, made: Correction) -> None:
        files = " ".join(made.files)
        row = made.number, made.kind, made.id, files, made.model_dump_json()
        self._database.run("REPLACE INTO corrections VALUES (?, ?, ?, ?, ?)", *row)

    def comparisons(self) -> list[Compared]:
        rows = self._database.run("SELECT compared FROM comparisons ORDER BY rowid")
        return [self._read(Compared, text) for (text,) in rows]

    def put_comparison(self, compared: Compared) -> None:
        self._database.run(
            "INSERT INTO comparisons VALUES (?, ?) "
            "ON CONFLICT (name) DO UPDATE SET compared = excluded.compared",
            *(compared.name, compared.model_dump_json()),
        )

    def note(self, name: str) -> dict[str, Any]:
        """Plain data about the job as a whole; empty if none was kept."""
        rows = self._database.run("SELECT value FROM notes WHERE name = ?", name)
        return json.loads(rows[0][0]) if rows else {}

    def keep_note(self, name: str, value: dict[str, Any]) -> None:
        if value != self.note(name):
            self._database.run(
                "INSERT OR REPLACE INTO notes VALUES (?, ?)", name, json.dumps(value)
            )

    def _read(self, kind: type[Kept], text: str) -> Kept:
        try:
            return kind.model_validate_json(text)
        except ValidationError:
            raise InputError(self._database.path, "damaged. Restore it from a backup.") from None

    def keep_file(self, name: str, content: bytes) -> None:
        if not (self.files / name).exists():
            write_bytes(content, self.files / name)

    def keep_copy(self, file: Path, sha256: str) -> str:
        """Returns the copy's name."""
        name = sha256[:32] + (
            file.suffix.lower() if re.fullmatch(r"\.\w+", file.suffix, re.ASCII) else ""
        )
        if not (self.files / name).exists():
            with atomic_file(self.files / name) as draft:
                shutil.copyfile(file, draft)
        return name

    def has_files_of(self, entry: PhotographEntry) -> bool:
        return bool(entry.original) and all((self.files / name).is_file() for name in entry.files)

    def remove_unused_files(self) -> None:
        with self.saving():
            rows = self._database.run(
                "SELECT files FROM entries UNION SELECT files FROM corrections"
            )
            used = {name for (names,) in rows for name in names.split()}
            remove_drafts(self.files)
            for file in self.files.glob("*"):
                if file.name not in used and _OWN_FILE.fullmatch(file.name):
                    file.unlink()


def name_for(content: bytes, suffix: str) -> str:
    return hashlib.sha256(content).hexdigest()[:32] + suffix
