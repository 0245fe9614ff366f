"""Where training runs. Set by the environment, since it is no part of what a stage computes."""

import ctypes
import os
import platform
from dataclasses import dataclass

import torch

from pvtriage.errors import PvtriageError

_PRECISIONS = ("32-true", "bf16-mixed", "16-mixed")


@dataclass(frozen=True)
class Hardware:
    device: str
    precision: str


def detect_hardware() -> Hardware:
    """PVTRIAGE_DEVICE and PVTRIAGE_PRECISION if set, else the fastest that this machine has."""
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
    return Hardware(device, precision)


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
