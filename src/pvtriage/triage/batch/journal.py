"""What is finished in an output folder, so that a stopped batch goes on from there."""

import json
from typing import Any

from pvtriage.output.database import Database
from pvtriage.output.folder import OutputFolder
from pvtriage.triage.batch.jobs import Done, Job

JOURNAL = ".pvtriage-journal-1.sqlite"  # the number is the format's version


class Journal:
    def __init__(self, folder: OutputFolder) -> None:
        self._folder, self._database = folder, Database(folder.path / JOURNAL)
        self._database.run("PRAGMA synchronous = OFF")
        self._database.run("DROP TABLE IF EXISTS done")  # an earlier release's, now in the ledger
        self._database.run(
            "CREATE TABLE IF NOT EXISTS finished (name PRIMARY KEY, fingerprint, hashes, record)"
        )

    def recall(self, job: Job) -> Any:
        """The job's record, or None unless its inputs and its files are as they were left."""
        query = "SELECT hashes, record FROM finished WHERE name = ? AND fingerprint = ?"
        for hashes, record in self._database.run(query, job.name, job.fingerprint):
            if all(self._folder.holds(*each) for each in json.loads(hashes).items()):
                return json.loads(record)
        return None

    def keep(self, job: Job, done: Done) -> None:
        """Write the job's files, and only then note it as finished."""
        hashes = {name: self._folder.write(name, content) for name, content in done.files.items()}
        self._database.run(
            "INSERT OR REPLACE INTO finished VALUES (?, ?, ?, ?)",
            *(job.name, job.fingerprint, json.dumps(hashes), json.dumps(done.record)),
        )

    def close(self) -> None:
        self._database.close()
