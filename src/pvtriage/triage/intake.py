"""Taking photographs into a job. What it has measured in the same way is not measured again."""

from collections.abc import Sequence
from contextlib import suppress

from pvtriage.job.entries import PhotographEntry
from pvtriage.output.journal import Done
from pvtriage.output.ledger import sha256_of
from pvtriage.triage.measure import Measuring
from pvtriage.triage.open_job import OpenJob


class Intake:
    def __init__(self, job: OpenJob) -> None:
        self._store, self._roster = job.store, job.roster("photograph")
        self._earlier: dict[str, list[PhotographEntry]] = {}  # by the files' addresses

    def known(self, measuring: Measuring) -> Done | None:
        """What measuring would give, if the job has it. Ask this before `keep`."""
        told, sha256 = measuring.entry, None
        if told.address not in self._earlier:
            if self._roster.may_know(told.path) and told.path.is_file():
                with suppress(OSError):  # measuring will name it
                    sha256 = sha256_of(told.path)
            self._earlier[told.address] = self._roster.earlier(told.path, sha256)
        same = [each for each in self._earlier[told.address] if each.sha256 == sha256]
        recipe = measuring.setup.recipe
        if not same or not all(
            each.recipe == recipe and self._store.has_files_of(each) for each in same
        ):
            return None
        facts = {name: getattr(told, name) for name in ("file", "address", *told.told)}
        return Done([each.but(**facts | ({"serial": None} if each.part else {})) for each in same])

    def keep(self, done: Done) -> list[PhotographEntry]:
        """Store the entries, and return them with their ids.

        Call it within the store's `saving`.
        """
        entries: Sequence[PhotographEntry] = done.record
        first = entries[0]
        if self._store.is_lasting and first.sha256:
            for name, content in done.files.items():
                self._store.keep_file(name, content)
            original = self._store.keep_copy(first.path, first.sha256)
            entries = [each.but(original=original) for each in entries]
        named, gone = self._roster.named(entries, self._earlier[first.address])
        self._earlier[first.address] = named
        self._store.remove("photograph", gone)
        self._store.put(named)
        return named
