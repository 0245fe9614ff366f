"""What is finished in an output folder, so that a stopped batch goes on from there."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pvtriage.errors import InputError
from pvtriage.files import write_bytes
from pvtriage.triage.batch.jobs import Done, Job, file_stamp

JOURNAL = ".pvtriage-journal-1.sqlite"  # the number is the format's version


class Journal:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        folder.mkdir(parents=True, exist_ok=True)
        with self._explained():
            self._database = sqlite3.connect(folder / JOURNAL, timeout=60, isolation_level=None)
            # Waiting for the disk guards only against power cuts; a killed process loses nothing.
            self._database.execute("PRAGMA synchronous = OFF")
            self._database.execute(
                "CREATE TABLE IF NOT EXISTS done (name PRIMARY KEY, fingerprint, stamps, record)"
            )

    def recall(self, job: Job) -> Any:
        """The job's record, or None unless its inputs and its files are as they were left."""
        with self._explained():
            row = self._database.execute(
                "SELECT stamps, record FROM done WHERE name = ? AND fingerprint = ?",
                (job.name, job.fingerprint),
            ).fetchone()
        if row is None:
            return None
        stamps, record = map(json.loads, row)
        intact = all(file_stamp(self._folder / name) == stamp for name, stamp in stamps.items())
        return record if intact else None

    def keep(self, job: Job, done: Done) -> None:
        """Write the job's files, and only then note it as finished."""
        for name, content in done.files.items():
            write_bytes(content, self._folder / name)
        stamps = {name: file_stamp(self._folder / name) for name in done.files}
        with self._explained():
            self._database.execute(
                "INSERT OR REPLACE INTO done VALUES (?, ?, ?, ?)",
                (job.name, job.fingerprint, json.dumps(stamps), json.dumps(done.record)),
            )

    def close(self) -> None:
        self._database.close()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            cause = f"{error}. Delete it to start afresh, or choose another --out."
            raise InputError(self._folder / JOURNAL, cause) from None
