"""Where training runs. Set by the environment, since it is no part of what a stage computes."""

import ctypes
import multiprocessing
import os
import platform
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import torch

from pvtriage.device import give_up_gpu, requested_device, usable_cores
from pvtriage.errors import PvtriageError

_PRECISIONS = ("32-true", "bf16-mixed", "16-mixed")
# Not the number of cores: sums are split by thread, so the count decides a result's last bits.
_THREADS = 2
_GPU_WORKERS = 8
_OLDER_BUILD = "torch's build for CUDA 12.6 (cu126)"


@dataclass(frozen=True)
class Hardware:
    device: str
    precision: str
    threads: int
    workers: int  # processes that prepare batches; 0 leaves it to the training process
    devices: int  # of each node
    nodes: int


def detect_hardware() -> Hardware:
    """What the PVTRIAGE_* variables say, and else the fastest that this machine has."""
    device = "cuda" if requested_device() != "cpu" and _gpu_works() else "cpu"
    precision = os.environ.get("PVTRIAGE_PRECISION") or _fastest_precision(device)
    if precision not in _PRECISIONS:
        choices = ", ".join(_PRECISIONS)
        raise PvtriageError(f"PVTRIAGE_PRECISION is {precision!r}. Set it to one of {choices}.")
    devices = _count("PVTRIAGE_DEVICES", 1, least=1)
    if device == "cuda" and devices > (found := torch.cuda.device_count()):
        raise PvtriageError(f"PVTRIAGE_DEVICES is {devices}, but torch finds {found} GPUs.")
    return Hardware(
        device,
        precision,
        threads=_count("PVTRIAGE_THREADS", _THREADS, least=1),
        workers=_workers(device, devices),
        devices=devices,
        nodes=_count("PVTRIAGE_NODES", 1, least=1),
    )


@contextmanager
def on_device(network: torch.nn.Module) -> Iterator[str]:
    """Lend a trained network to the device, which is yielded. It comes back to the CPU."""
    device = detect_hardware().device
    network.to(device)
    try:
        yield device
    finally:
        network.cpu()


def started_by_srun(processes: int) -> bool:
    """Whether SLURM has itself started each of a training's several processes."""
    return processes > 1 and os.environ.get("SLURM_STEP_NUM_TASKS") == str(processes)


def _gpu_works() -> bool:
    if not torch.cuda.is_available():
        if torch.cuda.device_count():  # asks the driver, not CUDA
            give_up_gpu(
                f"the GPU's driver cannot start CUDA {torch.version.cuda}. Update the driver, "
                f"install {_OLDER_BUILD}"
            )
        elif requested_device():
            give_up_gpu("torch finds no GPU. Check the driver, and that torch is built for CUDA")
        return False
    for index in range(torch.cuda.device_count() if torch.version.cuda else 0):
        major, minor = torch.cuda.get_device_capability(index)
        if 10 * major + minor < (least := _least_capability()):
            give_up_gpu(
                f"GPU {index} has compute capability {major}.{minor}, and this torch needs "
                f"{least / 10}. Install {_OLDER_BUILD}"
            )
            return False
    return True


def _least_capability() -> int:
    """75 for a torch with kernels for sm_75 and later."""
    return min(map(int, re.findall(r"\d+", " ".join(torch.cuda.get_arch_list()))), default=0)


def _count(variable: str, default: int, least: int) -> int:
    text = os.environ.get(variable) or str(default)
    if not text.isdecimal() or int(text) < least:
        raise PvtriageError(f"{variable} is {text!r}. Set it to a whole number from {least} up.")
    return int(text)


def _workers(device: str, devices: int) -> int:
    can_fork = "fork" in multiprocessing.get_all_start_methods()
    spare = min(usable_cores() // devices - 1, _GPU_WORKERS)
    workers = _count("PVTRIAGE_WORKERS", max(spare, 0) if device == "cuda" and can_fork else 0, 0)
    if workers and not can_fork:
        raise PvtriageError("PVTRIAGE_WORKERS needs a system that can fork. Set it to 0.")
    return workers


def _fastest_precision(device: str) -> str:
    if device == "cuda":
        return "bf16-mixed" if torch.cuda.is_bf16_supported(False) else "16-mixed"
    return "bf16-mixed" if torch.cpu._is_avx512_bf16_supported() else "32-true"


def keep_freed_memory() -> None:
    """Stop glibc from returning each activation to the kernel and faulting it in again."""
    if platform.libc_ver()[0] == "glibc":
        trim_threshold, mmap_max = -1, -4  # mallopt's option numbers
        libc = ctypes.CDLL(None)
        libc.mallopt(trim_threshold, 2**30)
        libc.mallopt(mmap_max, 0)
