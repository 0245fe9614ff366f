"""Workers on this machine: threads for photographs, and processes for work in plain Python."""

import multiprocessing
import os
import signal
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from threading import Thread
from typing import Self, TypeVar

from pvtriage.device import allowed_cores, keep_thread_to
from pvtriage.errors import InputError, PvtriageError
from pvtriage.output.journal import Done
from pvtriage.triage.batch.tasks import Task

Result = TypeVar("Result")
_THREADS = 2  # one decodes or draws while the other is in the network; each needs 350 MB
_PROCESSES = 6  # no more than one process can read curves for


class LocalWorkers:
    def __init__(self, pool: Executor, count: int) -> None:
        self._pool, self._count = pool, count

    @classmethod
    def threads(cls) -> Self:
        share = max(allowed_cores() // _THREADS, 1)
        return cls(
            ThreadPoolExecutor(_THREADS, initializer=partial(keep_thread_to, share)), _THREADS
        )

    @classmethod
    def processes(cls) -> Self:
        count = min(allowed_cores(), _PROCESSES)
        if count == 1:
            return cls(ThreadPoolExecutor(1), 1)
        return cls(ProcessPoolExecutor(count, initializer=_serve_parent), count)

    def capacity(self) -> int:
        return 2 * self._count

    def start(self, task: Task) -> Callable[[], Done | InputError]:
        return partial(_unless_killed, _unless_killed(self._pool.submit, task.attempt).result)

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)


def _unless_killed(call: Callable[..., Result], *arguments: object) -> Result:
    try:
        return call(*arguments)
    except BrokenExecutor:
        raise PvtriageError("A worker process was killed. Is the memory full?") from None


def _serve_parent() -> None:
    """Ctrl-C is the parent's to handle. However the parent ends, this process ends with it."""
    keep_thread_to(1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_end_with, args=[multiprocessing.parent_process()], daemon=True).start()


def _end_with(parent: multiprocessing.process.BaseProcess) -> None:
    parent.join()
    os._exit(1)
