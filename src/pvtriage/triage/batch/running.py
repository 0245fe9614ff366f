"""Running tasks a few at a time, so that memory does not grow with their number."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property, partial
from typing import Any, Protocol, Self

from pvtriage.chunks import in_chunks
from pvtriage.errors import InputError
from pvtriage.output.folder import OutputFolder
from pvtriage.output.journal import Done, Journal
from pvtriage.triage.batch.tasks import Task

Outcome = Done | InputError
Pending = Callable[[], Outcome]  # waits for it


class Workers(Protocol):
    def capacity(self) -> int:
        """How many tasks to have under way."""

    def start(self, task: Task) -> Pending: ...

    def close(self) -> None: ...


class _Threads:
    """Two, so that one decodes or draws while the other is in the network."""

    def __init__(self) -> None:
        self._pool = ThreadPoolExecutor(2)

    def capacity(self) -> int:
        return 3

    def start(self, task: Task) -> Pending:
        return self._pool.submit(task.attempt).result

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)


class Runner:
    """The workers of one command. `ray` is the address of a cluster to use."""

    def __init__(self, ray: str | None = None) -> None:
        self.ray = ray

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if "_workers" in vars(self):
            self._workers.close()

    @cached_property
    def _workers(self) -> Workers:
        if self.ray is None:
            return _Threads()
        from pvtriage.triage.batch.cluster import Cluster  # Ray is an extra, and slow to import

        return Cluster(self.ray)

    def outcomes(self, tasks: Iterable[Task], out: OutputFolder | None = None) -> Iterator[Outcome]:
        """In order. With `out`, their files go there, and finished work is not repeated."""
        journal = Journal(out) if out else None
        under_way: deque[tuple[Task, Outcome | Pending]] = deque()

        def finish() -> Outcome:
            task, pending = under_way.popleft()
            if not callable(pending):
                return pending
            if isinstance(outcome := pending(), Done) and journal:
                journal.keep(task.name, task.fingerprint, outcome)
            return outcome

        for task in tasks:
            known = (
                journal and journal.recall(task.name, task.fingerprint)
                if callable(task.work)
                else task.work
            )
            under_way.append((task, known or self._workers.start(task)))
            while under_way and (
                not callable(under_way[0][1]) or len(under_way) >= self._workers.capacity()
            ):
                yield finish()
        while under_way:
            yield finish()

    def run(self, tasks: Iterable[Task], out: OutputFolder | None = None) -> Iterator[Any]:
        """As `outcomes`, but each task's record or InputError."""
        return (
            each.record if isinstance(each, Done) else each for each in self.outcomes(tasks, out)
        )

    def in_batches(
        self, work: Callable[[list[Any]], Iterable[Any]], items: Iterable[Any]
    ) -> Iterator[Any]:
        """What `work` gives for items too small to be a task each. Its errors are raised."""
        for outcome in self.run(
            Task("", partial(_listed, work, each), renames=False) for each in in_chunks(items)
        ):
            if isinstance(outcome, InputError):
                raise outcome
            yield from outcome


def _listed(work: Callable[[list[Any]], Iterable[Any]], items: list[Any]) -> Done:
    return Done(list(work(items)))
