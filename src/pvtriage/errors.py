"""Errors that a user can mend. Commands and stages print them without a traceback."""

from pathlib import Path


class PvtriageError(Exception):
    """The message names the cause and the way out."""


class InputError(PvtriageError):
    """One file or folder cannot be used."""

    def __init__(self, path: Path | str, cause: str) -> None:
        super().__init__(path, cause)
        self.path = path
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.path}: {self.cause}"


class LockedError(InputError):
    """Another program is writing there."""
