"""Where training runs. Set by the environment, since it is no part of what a stage computes."""

import ctypes
import multiprocessing
import os
import platform
from dataclasses import dataclass

import torch

from pvtriage.errors import PvtriageError

_PRECISIONS = ("32-true", "bf16-mixed", "16-mixed")
# Not the number of cores: sums are split by thread, so the count decides a result's last bits.
_THREADS = 2
_GPU_WORKERS = 8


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
    has_gpu = torch.cuda.is_available()
    device = os.environ.get("PVTRIAGE_DEVICE") or ("cuda" if has_gpu else "cpu")
    if device not in ("cpu", "cuda"):
        raise PvtriageError(f"PVTRIAGE_DEVICE is {device!r}. Set it to cpu or cuda.")
    if device == "cuda" and not has_gpu:
        raise PvtriageError("PVTRIAGE_DEVICE is cuda, but torch finds no GPU. Set it to cpu.")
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


def _count(variable: str, default: int, least: int) -> int:
    text = os.environ.get(variable) or str(default)
    if not text.isdecimal() or int(text) < least:
        raise PvtriageError(f"{variable} is {text!r}. Set it to a whole number from {least} up.")
    return int(text)


def _workers(device: str, devices: int) -> int:
    can_fork = "fork" in multiprocessing.get_all_start_methods()
    spare = min((os.cpu_count() or 1) // devices - 1, _GPU_WORKERS)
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
