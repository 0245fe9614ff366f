"""The SQLite files in an output folder, with errors that say what to do."""

import errno
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pvtriage.errors import InputError, LockedError
from pvtriage.files import WriteError

_START_AFRESH = "Delete it to start afresh, or choose another --out."


class Database:
    """Each statement is saved at once, unless it lies between BEGIN and COMMIT."""

    def __init__(self, path: Path, advice: str = _START_AFRESH, patience: float = 0.5) -> None:
        """`advice` is for a damaged file, and `patience` the seconds to wait for another writer."""
        self.path, self._advice = path, advice
        with self._explained():
            self._connection = sqlite3.connect(
                path, timeout=patience, isolation_level=None, check_same_thread=False
            )

    def run(self, statement: str, *values: object) -> list[Any]:
        with self._explained():
            return self._connection.execute(statement, values).fetchall()

    def roll_back(self) -> None:
        """What lies after a BEGIN that has had no COMMIT, if anything."""
        with self._explained():
            self._connection.rollback()

    def close(self) -> None:
        self._connection.close()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.DatabaseError as error:
            match error.sqlite_errorcode & 0xFF:  # the other bits are details
                case sqlite3.SQLITE_BUSY:
                    cause = "another run is writing here. Wait for it, or choose another --out."
                    raise LockedError(self.path.parent, cause) from None
                case sqlite3.SQLITE_FULL:
                    raise WriteError(errno.ENOSPC, str(error), self.path) from None
                case sqlite3.SQLITE_IOERR | sqlite3.SQLITE_CANTOPEN | sqlite3.SQLITE_READONLY:
                    cause = f"cannot be written to ({error}). Is its disk full, or read-only?"
                    raise InputError(self.path.parent, cause) from None
            cause = f"{error}. {self._advice}"
            raise InputError(self.path, cause) from None
