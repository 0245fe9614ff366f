"""What the user and the batch system allow this process, for torch and ONNX Runtime alike."""

import os
import sys
import threading
from functools import cache

from pvtriage.errors import PvtriageError

_THIS_THREAD = threading.local()


def requested_device() -> str | None:
    """cpu or cuda; None leaves the choice to us."""
    device = os.environ.get("PVTRIAGE_DEVICE") or None
    if device not in (None, "cpu", "cuda"):
        raise PvtriageError(f"PVTRIAGE_DEVICE is {device!r}. Set it to cpu or cuda.")
    return device


def give_up_gpu(cause: str) -> None:
    """An error if the GPU was asked for, and else a notice."""
    if requested_device() == "cuda":
        raise PvtriageError(f"PVTRIAGE_DEVICE is cuda, but {cause}, or set it to cpu.")
    note_cpu(cause)


@cache  # once a process
def note_cpu(cause: str) -> None:
    print(f"Using the CPU: {cause}, or set PVTRIAGE_DEVICE to cpu.", file=sys.stderr)


def usable_cores() -> int:
    """The cores that this process may run on.

    Under SLURM or in a container, these are fewer than the machine has.
    """
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def allowed_cores() -> int:
    """The cores that this thread's work may fill.

    Ray and batch systems ration them by OMP_NUM_THREADS.
    """
    rationed = os.environ.get("OMP_NUM_THREADS", "")
    whole = int(rationed) if rationed.isdigit() else 0
    return getattr(_THIS_THREAD, "cores", whole or usable_cores())


def keep_thread_to(cores: int) -> None:
    """Threads that work side by side are quickest if none reaches for the others' cores."""
    _THIS_THREAD.cores = cores
