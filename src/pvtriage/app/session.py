"""The open job, and the slow work that goes on beside the page: measuring and writing reports."""

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

from pvtriage.errors import LockedError, PvtriageError
from pvtriage.triage.live_job import LiveJob
from pvtriage.triage.open_job import OpenJob
from pvtriage.triage.report import Reports
from pvtriage.triage.uploads import Uploads, when_free

DOWNLOADS = (
    "job.pdf",
    "job.json",
    "inspections.csv",
    "cells.csv",
    "diagnoses.csv",
    "comparisons.csv",
    "plant.pdf",
)
_log = logging.getLogger(__name__)


class Session:
    def __init__(self, folder: Path) -> None:
        self.live = LiveJob(folder.absolute())
        self.progress: dict[str, Any] | None = None
        self.failure: str | None = None  # of the last work
        self.downloads: dict[str, str] = {}  # of the last reports, with the names really used
        self._worker, self._work = ThreadPoolExecutor(1), list[Future[None]]()
        self._reported, self._is_closing = self.live.revision, False

    @property
    def is_busy(self) -> bool:
        return not all(each.done() for each in self._work)

    def measure(self, uploads: Uploads) -> None:
        self._start("measuring", len(uploads.curves) + len(uploads.photographs), uploads.add_to)

    def write_reports(self) -> Future[None]:
        return self._start("reporting", 0, self._reporting)

    def close(self) -> None:
        self._is_closing = True
        self._worker.shutdown(cancel_futures=True)
        with self.live.current() as live:
            if live.revision != self._reported:
                _log.warning("Bringing the reports up to date.")
                self._run("reporting", 0, self._reporting)
        if self.failure:
            _log.error("%s", self.failure)

    def _reporting(self, job: OpenJob) -> Iterator[int]:
        with self.live.current() as live:
            revision = live.revision
        reports = Reports(job)
        if reports.write() and job.out:
            written = (name for name in DOWNLOADS if job.out.has_written(name))
            self.downloads = {name: job.out.name_of(name) for name in written}
        self._reported, self.failure = revision, " ".join(map(str, reports.failures)) or None
        yield 0

    def _start(
        self, what: str, total: int, work: Callable[[OpenJob], Iterator[int]]
    ) -> Future[None]:
        if not self.is_busy:  # at once, or quick work ends before the page hears of it
            self.progress = {"what": what, "done": 0, "total": total}
        started = self._worker.submit(self._run, what, total, work)
        self._work = [*(each for each in self._work if not each.done()), started]
        return started

    def _run(self, what: str, total: int, work: Callable[[OpenJob], Iterator[int]]) -> None:
        def waiting(error: LockedError) -> None:
            if self._is_closing:
                raise error
            self.progress = {"what": "waiting", "done": 0, "total": 0}

        self.failure = None
        try:
            with when_free(self.live.folder, waiting) as job:
                self.progress = {"what": what, "done": 0, "total": total}
                for done in work(job):
                    self.progress = {"what": what, "done": done, "total": total}
                    if self._is_closing:
                        break
        except (PvtriageError, OSError) as error:
            self.failure = str(error)
        except Exception as error:  # a thread would swallow it
            _log.exception("A fault in pvtriage")
            self.failure = repr(error)
        finally:
            self.progress = None
