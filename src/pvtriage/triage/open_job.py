"""A job while a command works on it."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pvtriage.errors import InputError
from pvtriage.job.entries import Entry, Kind, address_of, path_at
from pvtriage.job.places import folders_named, note_places
from pvtriage.job.releases import has_results, take_up
from pvtriage.job.roster import Roster
from pvtriage.job.store import DATABASE, Store
from pvtriage.job.terms import Terms, terms_alone, terms_of
from pvtriage.output.folder import OutputFolder
from pvtriage.settings.job import Said
from pvtriage.triage.batch.running import Runner


@dataclass
class OpenJob:
    """A job while a command works on it. Without `out`, it lasts only for that command."""

    store: Store
    terms: Terms
    out: OutputFolder | None
    runner: Runner
    failures: list[InputError] = field(default_factory=list)  # of this command

    def roster(self, kind: Kind) -> Roster[Any]:
        entries: Sequence[Entry] = (
            self.store.curves() if kind == "curve" else self.store.photographs()
        )
        return Roster(entries, (each.id for each in self.store.corrections() if each.kind == kind))

    @property
    def unread(self) -> dict[str, list[InputError]]:
        return unread_of(self.store)

    def note_run(self, kind: Kind, paths: Sequence[Path], errors: Iterable[InputError]) -> None:
        """What it was given, and could not read. An earlier failure stays until it is mended."""
        named, noted = {path_at(address_of(path)) for path in paths}, self.store.note("unread")
        earlier = ((path_at(row[0]), row) for row in noted.get(kind, ()))
        kept = [
            row
            for file, row in earlier
            if os.path.lexists(file) and named.isdisjoint((file, *file.parents))
        ]
        new = [[address_of(Path(each.path)), str(each.path), each.cause] for each in errors]
        self.store.keep_note("unread", noted | {kind: kept + new})
        note_places(self.store, {kind: folders_named(paths)})


def unread_of(store: Store) -> dict[str, list[InputError]]:
    """The files of all runs that could not be added to the job, by kind."""
    noted = store.note("unread").items()
    return defaultdict(
        list, {kind: [InputError(*each[1:]) for each in rows] for kind, rows in noted}
    )


@contextmanager
def open_job(out: OutputFolder | None, said: Said, ray: str | None = None) -> Iterator[OpenJob]:
    with Store(out.path, take_up) if out else Store(None) as store, Runner(ray) as runner:
        yield OpenJob(store, terms_of(store, said) if out else terms_alone(said), out, runner)


def check_is_job(folder: Path) -> None:
    if not (folder / DATABASE).is_file() and not has_results(folder):
        raise InputError(folder, "not a job. Name the folder that an earlier command had as --out.")
