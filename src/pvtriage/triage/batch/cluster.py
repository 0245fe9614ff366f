"""Workers on a Ray cluster. A task whose worker dies is run again on another."""

import logging
import os
import site
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from functools import partial
from pathlib import Path
from typing import Any

from pvtriage.errors import InputError, PvtriageError
from pvtriage.output.journal import Done
from pvtriage.triage.batch.gpus import gpu_request, keep_to_given_gpu
from pvtriage.triage.batch.tasks import Task

LOCAL = "local"
_CLIENT_PORT = 10001
_RETRIES = 3
_TASKS_PER_CORE = 4  # results are taken in order, so a slow task must not leave the others idle
_SECONDS_BETWEEN_COUNTS = 10  # of the cores, which come and go


class Cluster:
    def __init__(self, address: str) -> None:
        """`address` is Ray's own, or LOCAL for a cluster on this machine that ends with the run."""
        self._home = tempfile.TemporaryDirectory(prefix="pvtriage-", ignore_cleanup_errors=True)
        with _environment(confining(Path(self._home.name)) if address == LOCAL else {}):
            self._ray = _connect(address)
        self._attempt = self._ray.remote(max_retries=_RETRIES, **gpu_request(self._ray))(_attempt)
        self._cores, self._counted = 0, -float("inf")

    def capacity(self) -> int:
        if time.monotonic() - self._counted > _SECONDS_BETWEEN_COUNTS:
            with self._explaining_failure():
                self._cores = int(self._ray.cluster_resources().get("CPU", 0))
            self._counted = time.monotonic()
        return _TASKS_PER_CORE * max(self._cores, 1)

    def start(self, task: Task) -> Callable[[], Done | InputError]:
        with self._explaining_failure():
            return partial(self._outcome, self._attempt.remote(task), task.source)

    def close(self) -> None:
        self._ray.shutdown()
        self._home.cleanup()

    def _outcome(self, reference: Any, source: Path | str) -> Done | InputError:
        errors = self._ray.exceptions
        with self._explaining_failure():
            try:
                return self._ray.get(reference)
            except (errors.WorkerCrashedError, errors.OutOfMemoryError):
                return InputError(source, "every worker that took it died. Give them more memory.")

    @contextmanager
    def _explaining_failure(self) -> Iterator[None]:
        try:
            yield
        except (self._ray.exceptions.RayError, ConnectionError) as error:  # the latter by ray://
            raise PvtriageError(
                f"The Ray cluster failed: {_last_line(error)}\nCheck that every "
                "node has this version of pvtriage, then run the same command again to resume."
            ) from None


def _attempt(task: Task) -> Done | InputError:
    keep_to_given_gpu()
    return task.attempt()


def _connect(address: str) -> Any:
    with redirect_stdout(sys.stderr):
        try:
            import ray
        except ModuleNotFoundError:
            raise PvtriageError("--ray needs the `ray` extra of pvtriage.") from None
        # A TPU that Ray has found makes it ask the cloud's metadata service for details.
        own: dict[str, Any] = (
            {"include_dashboard": False, "resources": {"TPU": 0}} if address == LOCAL else {}
        )
        try:
            ray.init(address, log_to_driver=False, logging_level=logging.ERROR, **own)
        except (OSError, ValueError, RuntimeError, ray.exceptions.RayError) as error:
            raise PvtriageError(
                f"No Ray cluster at {address} ({_last_line(error)}). {_advice(address)}"
            ) from None
    return ray


def _last_line(error: Exception) -> str:
    return str(error).strip().rpartition("\n")[2]


def _advice(address: str) -> str:
    if address == LOCAL:
        return "Leave --ray out to work without one."
    if "://" in address:
        return "Its head needs ray[client], and this machine's versions of Python and Ray."
    head = address.rpartition(":")[0] or "HEAD"
    return (
        f"Such an address works only on one of its nodes. Elsewhere use "
        f"ray://{head}:{_CLIENT_PORT}, or --ray {LOCAL} for this machine alone."
    )


def confining(home: Path) -> dict[str, str]:
    """The variables under which a new cluster addresses nothing but this machine's loopback.

    Ray finds its own address by way of a public one, unless it is told that it has no other nodes.
    Even with usage statistics off, it asks the metadata services which cloud it is in, unless a
    cluster's configuration lies in the home folder, and may report that statistics are off.
    """
    (home / "ray_bootstrap_config.yaml").write_text("{}\n")
    return {
        "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0",
        "RAY_USAGE_STATS_ENABLED": "0",
        "RAY_USAGE_STATS_REPORT_URL": "",
        "PYTHONUSERBASE": site.getuserbase(),  # packages stay where the real home has them
        **dict.fromkeys(("HOME", "USERPROFILE"), str(home)),
    }


@contextmanager
def _environment(variables: dict[str, str]) -> Iterator[None]:
    before = dict(os.environ)
    os.environ.update(variables, RAY_USAGE_STATS_ENABLED="0")
    try:
        yield
    finally:
        os.environ.clear()
        os.environ.update(before)
