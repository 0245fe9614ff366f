"""A job that stays open while a person works on it. It follows what other programs change."""

import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from pvtriage.errors import InputError
from pvtriage.files import file_stamp
from pvtriage.job.corrections import Correction, Signature
from pvtriage.job.job_file import edit_job_file
from pvtriage.job.judged import JudgedCurve, JudgedPhotograph, judge_again, judge_stored
from pvtriage.job.lot import LotResult, decide
from pvtriage.job.modules import Module, modules_of
from pvtriage.job.queue import Queued, priorities, queue_of
from pvtriage.job.releases import take_up
from pvtriage.job.sign_off import SignOff, sign_off, signed_off
from pvtriage.job.store import Store
from pvtriage.job.terms import JOB_FILE, terms_of
from pvtriage.settings.job import Said
from pvtriage.triage.correct import Corrector

Key = tuple[str, str]  # an entry's kind and id
_RESTS = 4  # times as long as the last reading took, before the next while another program writes


class LiveJob:
    """Use it within `current`, from any thread."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.store = folder, Store(folder, take_up)
        self.revision = 0  # grows with every change
        self.problem: InputError | None = None  # of job.yaml, whose last good terms then hold
        self._lock, self._next_reading = threading.RLock(), 0.0
        self.terms = terms_of(self.store, Said())
        self._read()

    @contextmanager
    def current(self, at_leisure: bool = False) -> Iterator["LiveJob"]:
        """`at_leisure`, a large job that is growing is not read again for every photograph."""
        with self._lock:
            if self._stamp() != self._seen and not (
                at_leisure and time.monotonic() < self._next_reading
            ):
                self._read()
            yield self

    def _stamp(self) -> object:
        return self.store.version(), file_stamp(self.folder / JOB_FILE)

    def _read(self) -> None:
        start, self._seen = time.monotonic(), self._stamp()
        try:
            self.terms, self.problem = terms_of(self.store, Said()), None
        except InputError as error:
            self.problem = error
        self.judged = judge_stored(self.store, self.terms.criteria)
        self.modules = modules_of(self.judged)
        self._by_key: dict[Key, tuple[Module, JudgedPhotograph | JudgedCurve]] = {
            (each.entry.kind, each.entry.id): (module, each)  # type: ignore[attr-defined, misc]
            for module in self.modules
            for each in (*module.photographs, *module.curves)
        }
        self._priorities: dict[str, np.ndarray] = {}
        self.revision += 1
        self._next_reading = time.monotonic() + _RESTS * (time.monotonic() - start)

    def find(self, key: Key) -> tuple[Module, Any]:
        """Its module, and the judged photograph or curve."""
        if key not in self._by_key:
            raise InputError(key[1], "no longer in the job.")
        return self._by_key[key]

    def has(self, key: Key) -> bool:
        return key in self._by_key

    @property
    def lot(self) -> LotResult | None:
        return decide(self.terms.lot, self.modules) if self.terms.lot else None

    @property
    def signed(self) -> SignOff | None:
        return signed_off(self.store, self.judged, self.terms)

    def queue(self, most: int) -> list[Queued]:
        """The `most` urgent cells, from each module's latest photograph."""
        photographs = (each.photograph for each in self.modules)
        latest = [seen for seen in photographs if seen and not seen.is_overruled]
        for seen in latest:
            if seen.entry.id not in self._priorities:
                self._priorities[seen.entry.id] = priorities(seen.judgement, self.terms.criteria)
        return queue_of(((seen, self._priorities[seen.entry.id]) for seen in latest), most)

    def corrector(self, signature: Signature) -> Corrector:
        return Corrector(self.store, self.terms.criteria, signature)

    def follow(self, made: Sequence[Correction]) -> None:
        """After corrections were made or undone. Most concern no module but their own."""
        for each in made:
            change, key = each.change, (each.kind, each.id)
            has_peers = change.conditions and self.terms.criteria.peers
            if change.hints or change.drop or has_peers or key not in self._by_key:
                self._read()
                return
            module, judged = self._by_key[key]
            judge_again(
                self.judged, judged, module.photographs, self.store.corrections(judged.entry)
            )
            module.forget()
            self._priorities.pop(each.id, None)
        self.revision += 1

    def settle(self, stated: Mapping[str, Any], said: Said) -> None:
        """`stated` goes into job.yaml. Nothing is saved unless all of it is right."""
        edit_job_file(self.store, stated, said)
        self._read()

    def sign_off(self, signed: SignOff) -> None:
        sign_off(self.store, self.judged, self.terms, signed)
        self.revision += 1
