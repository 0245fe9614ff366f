"""Running jobs a few at a time, so that memory does not grow with their number."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from typing import Any, Protocol

from pvtriage.errors import InputError
from pvtriage.output.folder import OutputFolder
from pvtriage.triage.batch.jobs import Done, Job
from pvtriage.triage.batch.journal import Journal

Pending = Callable[[], Done | InputError]  # waits for the outcome


class Workers(Protocol):
    def capacity(self) -> int:
        """How many jobs to have under way."""

    def start(self, job: Job) -> Pending: ...

    def close(self) -> None: ...


class _Threads:
    """Two, so that one decodes or draws while the other is in the network."""

    def __init__(self) -> None:
        self._pool = ThreadPoolExecutor(2)

    def capacity(self) -> int:
        return 3

    def start(self, job: Job) -> Pending:
        return self._pool.submit(job.attempt).result

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)


def run_jobs(
    jobs: Iterable[Job], out: OutputFolder | None, ray: str | None = None
) -> Iterator[Any]:
    """Each job's record or InputError, in order. `ray` is the address of a cluster to use.

    With `out`, the jobs' files go there, and a job that an earlier run finished is not repeated.
    """
    with ExitStack() as stack:
        journal = stack.enter_context(closing(Journal(out))) if out else None
        workers = stack.enter_context(closing(_workers(ray)))
        under_way: deque[tuple[Job, Any, Pending | None]] = deque()

        def finish() -> Any:
            job, recalled, pending = under_way.popleft()
            if pending is None:
                return recalled
            outcome = pending()
            if isinstance(outcome, InputError):
                return outcome
            if journal:
                journal.keep(job, outcome)
            return outcome.record

        for job in jobs:
            recalled = journal.recall(job) if journal else None
            under_way.append((job, recalled, workers.start(job) if recalled is None else None))
            while len(under_way) >= workers.capacity():
                yield finish()
        while under_way:
            yield finish()


def _workers(ray: str | None) -> Workers:
    if ray is None:
        return _Threads()
    from pvtriage.triage.batch.cluster import Cluster  # Ray is an extra, and slow to import

    return Cluster(ray)
