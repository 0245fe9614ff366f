"""Running tasks a few at a time, so that memory does not grow with their number."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial
from itertools import chain, islice
from typing import Any, Protocol, Self

from pvtriage.chunks import in_chunks
from pvtriage.errors import InputError
from pvtriage.output.folder import OutputFolder
from pvtriage.output.journal import Done, Journal
from pvtriage.triage.batch.local import LocalWorkers
from pvtriage.triage.batch.tasks import Task

Outcome = Done | InputError
Pending = Callable[[], Outcome]  # waits for it


class Workers(Protocol):
    def capacity(self) -> int:
        """How many tasks to have under way."""

    def start(self, task: Task) -> Pending: ...

    def close(self) -> None: ...


class _Caller:
    """A lone task needs no worker, and has all the cores."""

    def capacity(self) -> int:
        return 1

    def start(self, task: Task) -> Pending:
        return task.attempt

    def close(self) -> None:
        pass


class Runner:
    """The workers of one command. `ray` is the address of a cluster to use, or else `local`."""

    def __init__(
        self, ray: str | None = None, local: Callable[[], Workers] = LocalWorkers.threads
    ) -> None:
        self.ray, self._local = ray, local

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if "_workers" in vars(self):
            self._workers.close()

    @cached_property
    def _workers(self) -> Workers:
        if self.ray is None:
            return self._local()
        from pvtriage.triage.batch.cluster import Cluster  # Ray is an extra, and slow to import

        return Cluster(self.ray)

    def outcomes(self, tasks: Iterable[Task], out: OutputFolder | None = None) -> Iterator[Outcome]:
        """Each task's outcome, in order.

        With `out`, their files go there, and finished work is not repeated.
        """
        journal = Journal(out) if out else None
        under_way: deque[tuple[Task, Outcome | Pending]] = deque()

        def finish() -> Outcome:
            task, pending = under_way.popleft()
            if not callable(pending):
                return pending
            if isinstance(outcome := pending(), Done) and journal:
                journal.keep(task.name, task.fingerprint, outcome)
            return outcome

        tasks = iter(tasks)
        first = list(islice(tasks, 2))

        def workers() -> Workers:  # none is started for what is known already
            return _Caller() if len(first) == 1 and self.ray is None else self._workers

        for task in chain(first, tasks):
            known = (
                journal and journal.recall(task.name, task.fingerprint)
                if callable(task.work)
                else task.work
            )
            under_way.append((task, known or workers().start(task)))
            while under_way and (
                not callable(under_way[0][1]) or len(under_way) >= workers().capacity()
            ):
                yield finish()
        while under_way:
            yield finish()

    def run(self, tasks: Iterable[Task], out: OutputFolder | None = None) -> Iterator[Any]:
        """The same as `outcomes`, but only each task's record, or its InputError."""
        return (
            each.record if isinstance(each, Done) else each for each in self.outcomes(tasks, out)
        )

    def each(self, works: Iterable[Callable[[], Done]]) -> Iterator[Any]:
        """Each one's record, for work that keeps no files. Its errors are raised."""
        for outcome in self.run(Task("", work, renames=False) for work in works):
            if isinstance(outcome, InputError):
                raise outcome
            yield outcome

    def in_batches(
        self, work: Callable[[list[Any]], Iterable[Any]], items: Iterable[Any]
    ) -> Iterator[Any]:
        """The same for items too small to be a task each."""
        works = (partial(_listed, work, chunk) for chunk in in_chunks(items))
        return chain.from_iterable(self.each(works))


def _listed(work: Callable[[list[Any]], Iterable[Any]], items: list[Any]) -> Done:
    return Done(list(work(items)))
