"""The one writer of an output folder. It replaces a file only if it is our own, and unchanged."""

import hashlib
import os
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import chain, count
from pathlib import Path, PurePosixPath
from typing import Self

from pvtriage.files import WriteError, draft_for, file_stamp, is_in_use, remove_drafts
from pvtriage.output.ledger import LEDGER, Entry, Ledger, sha256_of
from pvtriage.output.migration import files_of_a_release

EARLIER = ".pvtriage-earlier"


class OutputFolder:
    """Locked against other runs until it is closed. Names are paths within it, as in `pdf/a.pdf`.

    A file whose name is taken gets a number, as in `cells-2.csv`, and the same one in later runs.
    """

    def __init__(self, path: Path, inputs: Iterable[Path] = (), remembers: bool = True) -> None:
        """No file of `inputs` is replaced. Unless it `remembers`, it leaves no ledger behind."""
        path.mkdir(parents=True, exist_ok=True)
        self.path = path
        self.renamed: dict[str, str] = {}  # the names that were taken, and those used instead
        self.in_use: list[WriteError] = []  # our own files that another program holds open
        self.has_set_aside = False  # a file of an earlier release, under EARLIER
        self._inputs = {os.path.realpath(file) for file in inputs}
        self._swept: set[Path] = set()
        self._current: set[str] = set()  # the names that this run has written, or found up to date
        file = path / LEDGER if remembers else Path(":memory:")
        self.ledger = Ledger(file, partial(files_of_a_release, path))
        for folder in {"", *(name.rpartition("/")[0] for name in self.ledger.names())}:
            self._sweep(path / folder)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.ledger.close()

    def write(self, name: str, content: bytes, numbered_as: str | None = None) -> str:
        """Returns the content's hash, for `holds`."""
        sha256 = hashlib.sha256(content).hexdigest()
        with self.draft(name, numbered_as, sha256) as draft:
            draft.write_bytes(content)
        return sha256

    @contextmanager
    def draft(self, name: str, numbered_as: str | None = None, sha256: str = "") -> Iterator[Path]:
        """Yield a path to write to, which becomes the file if the block ends without an error.

        A number is added to `numbered_as`, where `name` with a number could be another output's.
        """
        self._sweep((self.path / name).parent)
        with draft_for(self.path / name) as draft:
            yield draft
            self._put_in_place(draft, name, numbered_as or name, sha256 or sha256_of(draft))

    def holds(self, name: str, sha256: str, stamp: list[int] | None = None) -> bool:
        """Whether this content lies where `write` would put it. A `stamp` saves reading it."""
        if stamp and stamp == file_stamp(self.path / name):
            self._current.add(name)
            return True
        path, found = next(self._places(name, name, sha256))
        if found == sha256:
            self._settle(Entry(path, sha256, name))
        return found == sha256

    def remove_stale(self, is_report: Callable[[str], object]) -> None:
        """Our own, unchanged reports that this run has not come to."""
        for name in filter(is_report, self.ledger.names()):
            if name not in self._current:
                for entry in self.ledger.entries(name):
                    self._remove(entry)

    def has_written(self, name: str) -> bool:
        """Whether this run has written that file, or found it up to date."""
        return name in self._current

    def name_of(self, name: str) -> str:
        """The name that this run has really used."""
        return self.renamed.get(name, name)

    def path_of(self, name: str) -> Path:
        return self.path / self.name_of(name)

    def _put_in_place(self, draft: Path, name: str, numbered_as: str, sha256: str) -> None:
        for path, found in self._places(name, numbered_as, sha256):
            entry, file = Entry(path, sha256, name), self.path / path
            if found != sha256:
                self._copy_if_unproven(path, found, name)
                # Noted first, so that after a kill the file is known with either content.
                self.ledger.add(entry)
                try:
                    draft.replace(file)
                except OSError as error:
                    if not found or not is_in_use(error):
                        raise
                    self.in_use.append(WriteError(error.errno, error.strerror, file))
                    continue
            self._settle(entry)
            return

    def _places(self, name: str, numbered_as: str, sha256: str) -> Iterator[tuple[str, str | None]]:
        """The paths where this content would destroy nothing, each with the hash of its file."""
        known = {entry[:2] for entry in self.ledger.entries(name)}
        base = PurePosixPath(numbered_as)
        numbered = (str(base.with_stem(f"{base.stem}-{number}")) for number in count(2))
        for path in chain([name], numbered):
            if not os.path.lexists(self.path / path):
                yield path, None
            elif (found := self._hash_of(path)) == sha256 or (path, found) in known:
                yield path, found

    def _hash_of(self, path: str) -> str | None:
        """None for what must stay whatever it holds."""
        file = self.path / path
        if file.is_symlink() or not file.is_file() or os.path.realpath(file) in self._inputs:
            return None
        try:
            return sha256_of(file)
        except OSError as error:
            if not is_in_use(error):
                raise
            self.in_use.append(WriteError(error.errno, error.strerror, file))
            return None

    def _settle(self, entry: Entry) -> None:
        """Make this the one file for its name: a numbered copy from before is out of date."""
        self._current.add(entry.name)
        entries = self.ledger.entries(entry.name)
        if entry not in entries:
            self.ledger.add(entry)
        for other in entries:
            if other.path == entry.path:
                if other.sha256 != entry.sha256:
                    self.ledger.remove(other)
            elif other.path != entry.name:
                self._remove(other)
        if entry.path != entry.name:
            self.renamed[entry.name] = entry.path

    def _remove(self, entry: Entry) -> None:
        with suppress(PermissionError):  # it is open somewhere, so the next run removes it
            if self._hash_of(entry.path) == entry.sha256:
                self._copy_if_unproven(*entry[:3])
                (self.path / entry.path).unlink()
                self.ledger.remove(entry)

    def _copy_if_unproven(self, path: str, sha256: str | None, name: str) -> None:
        if sha256 and Entry(path, sha256, name, proven=False) in self.ledger.entries(name):
            copy = self.path / EARLIER / path
            if copy.exists() and sha256_of(copy) != sha256:
                copy = copy.with_stem(f"{copy.stem}-{sha256[:8]}")
            self._sweep(copy.parent)
            with draft_for(copy) as draft:
                shutil.copyfile(self.path / path, draft)
                draft.replace(copy)
            self.has_set_aside = True

    def _sweep(self, folder: Path) -> None:
        """Under the lock, any draft that this run did not make is from one that was killed."""
        if folder not in self._swept:
            self._swept.add(folder)
            remove_drafts(folder)
