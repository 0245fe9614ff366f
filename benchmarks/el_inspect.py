"""Seconds and memory for each 60-cell module, and how they grow with the batch.

    python -m benchmarks.el_inspect [COUNT] > inspect.json

Runs the whole command, reports included, on 1, COUNT and ten times COUNT photographs of 5
megapixels. The peer is the bare forward pass of smp's ResNet-18 U-Net in float32 over the same 60
cells of 256 px, which are already cut out for it. Memory is read as Linux reports it.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np

from benchmarks.el_grid import wafers
from benchmarks.module_photographs import Build, Camera, laminate, photograph

COMMAND = [sys.executable, "-c", "from pvtriage.cli.main import main; main()", "el", "inspect"]
# A process starts with its parent's peak memory, so this one must stay small: no torch here.
PEER = """
import time, torch
from segmentation_models_pytorch import Unet
peer = Unet("resnet18", encoder_weights=None).eval().requires_grad_(False)
cells = torch.rand(4, 3, 256, 256)
peer(cells)
started = time.perf_counter()
for _ in range(15):
    peer(cells)
print(time.perf_counter() - started)
"""


class Cost(NamedTuple):
    seconds: float
    core_seconds: float
    megabytes: float  # at the peak
    written_megabytes: float


def module_photograph() -> bytes:
    """Of ELPV's real cells, since grain and defects are more work than a drawn cell."""
    rng = np.random.default_rng(0)
    cells = np.reshape(wafers(60, True, rng, side=240), (10, 6, 240, 240))
    sheet, margin = laminate(cells, Build())
    box = margin, margin, len(sheet) - margin, sheet.shape[1] - margin
    camera = Camera(2600, 0.9, (8, -6, 2), barrel=0.1, vignetting=0.3)
    return cv2.imencode(".jpg", photograph(sheet.T.copy(), box, camera, rng).image)[1].tobytes()


def cost(picture: bytes, count: int) -> Cost:
    with tempfile.TemporaryDirectory() as name:
        folder, out = Path(name), Path(name) / "out"
        for number in range(count):
            (folder / f"{number}.jpg").write_bytes(picture)
        started = time.perf_counter()
        run = subprocess.Popen([*COMMAND, folder, "--out", out], stdout=subprocess.DEVNULL)
        usage = os.wait4(run.pid, 0)[2]
        seconds = time.perf_counter() - started
        modules = json.loads((out / "inspections.json").read_text())["modules"]
        assert [len(module["cells"]) for module in modules] == [60] * count
        written = sum(file.stat().st_size for file in (out / "modules").iterdir())
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1e3, written / 1e6)


def main(count: int = 10) -> None:
    picture = module_photograph()
    one, few, many = (cost(picture, each) for each in (1, count, 10 * count))
    peer = float(subprocess.check_output([sys.executable, "-c", PEER]))
    further = Cost(*((more - less) / (9 * count) for more, less in zip(many, few, strict=True)))
    figures = {
        "seconds_for_one_module_with_start": one.seconds,
        "seconds_per_further_module": further.seconds,
        "core_seconds_per_further_module": further.core_seconds,
        "written_megabytes_per_module": further.written_megabytes,
        "peak_megabytes": many.megabytes,
        "speed_ratio_to_peer": peer / further.seconds,
        "ten_times_the_photographs_time_ratio": many.seconds / few.seconds,
        "ten_times_the_photographs_memory_ratio": many.megabytes / few.megabytes,
    }
    print(json.dumps({name: round(value, 2) for name, value in figures.items()}, indent=2))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
