"""Which GPU a Ray worker uses. Left alone, each would open its machine's first."""

import math
import os
from typing import Any

from pvtriage.device import note_cpu, requested_device

_FINEST_SHARE = 10_000  # Ray counts resources in such parts


def gpu_request(ray: Any) -> dict[str, float]:
    """A task's options: with PVTRIAGE_DEVICE=cuda, a share that spreads the cores over all GPUs."""
    if requested_device() != "cuda":
        return {}
    nodes = [node["Resources"] for node in ray.nodes() if node["Alive"]]
    crowds = [math.ceil(n["CPU"] / n["GPU"]) for n in nodes if n.get("GPU") and n.get("CPU")]
    if not crowds:
        note_cpu("the Ray cluster has no GPU. Add a node that has one")
        return {}
    # Ray fills one GPU before the next. It would also end a worker, and so close its model, after
    # each task on a GPU.
    return {"num_gpus": _FINEST_SHARE // min(crowds) / _FINEST_SHARE, "max_calls": 0}


def keep_to_given_gpu() -> None:
    """Keep a Ray worker off the GPUs unless it was given one.

    Ray hides the other GPUs only from a worker that has one.
    """
    import ray

    os.environ["PVTRIAGE_DEVICE"] = "cuda" if ray.get_gpu_ids() else "cpu"
