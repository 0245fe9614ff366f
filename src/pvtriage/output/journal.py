"""Which outputs are up to date, so that a stopped batch resumes and nothing is drawn twice."""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from pvtriage.files import file_stamp
from pvtriage.output.folder import OutputFolder


class Done(NamedTuple):
    record: Any = None  # plain data, as in JSON, if a journal is to keep it
    files: Mapping[str, bytes] = {}  # by their names in the output folder
    numbered_as: Mapping[str, str] = {}  # see `OutputFolder.draft`


class Journal:
    """It lies in the folder's ledger."""

    def __init__(self, folder: OutputFolder) -> None:
        self._folder, self._run = folder, folder.ledger.run
        self._run(
            "CREATE TABLE IF NOT EXISTS journal (name PRIMARY KEY, fingerprint, files, record)"
        )

    def recall(self, name: str, fingerprint: str) -> Done | None:
        """An earlier run's result, without its files.

        It is None unless the fingerprint and the files are as that run left them.
        """
        query = "SELECT files, record FROM journal WHERE name = ? AND fingerprint = ?"
        for files, record in self._run(query, name, fingerprint):
            if all(self._folder.holds(file, *known) for file, known in json.loads(files).items()):
                return Done(json.loads(record))
        return None

    def keep(self, name: str, fingerprint: str, done: Done) -> None:
        """Write the files, and only then note them as finished."""
        files = {}
        for file, content in done.files.items():
            sha256 = self._folder.write(file, content, done.numbered_as.get(file))
            files[file] = sha256, file_stamp(self._folder.path_of(file))
        row = name, fingerprint, json.dumps(files), json.dumps(done.record)
        self._run("INSERT OR REPLACE INTO journal VALUES (?, ?, ?, ?)", *row)
