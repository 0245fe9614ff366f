"""Speed of segmentation models as a ratio to a peer in the same run.

    python benchmarks/el_speed.py IMAGE_FOLDER [MODEL ...] > speed.json

A model's time covers all of `el segment`: reading, the network and writing. The peer's covers
only the forward pass of smp's ResNet-18 U-Net in float32, on an image of the same size.
"""

import json
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import torch
from segmentation_models_pytorch import Unet

from pvtriage.discovery import find_files
from pvtriage.el.images import IMAGE_SUFFIXES, read_image
from pvtriage.el.segmenter import SHIPPED, Segmenter
from pvtriage.output.folder import OutputFolder
from pvtriage.triage.segment import segment_files

IMAGES, ROUNDS = 12, 3


def seconds(work: Callable[..., object], *arguments: object) -> float:
    started = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - started


def segment(model: Path, files: list[Path]) -> None:
    with tempfile.TemporaryDirectory() as path, OutputFolder(Path(path)) as out:
        assert all(each.mask for each in segment_files(files, out, model, None, False))


def main(folder: Path, *paths: Path) -> None:
    files = find_files([folder], IMAGE_SUFFIXES)[:IMAGES]
    fastest = {"memory_format": torch.channels_last}
    peer = Unet("resnet18", encoder_weights=None).eval().requires_grad_(False).to(**fastest)
    image = torch.rand(1, 3, *read_image(files[0]).shape).to(**fastest)
    peer(image)
    results = {}
    for model in (SHIPPED, *paths):
        segment(model, files[:2])
        rounds = [
            (
                seconds(segment, model, files) / len(files),
                min(seconds(peer, image) for _ in range(2)),
            )
            for _ in range(ROUNDS)
        ]
        results[Segmenter(model).card.network] = {
            "milliseconds": round(1000 * statistics.median(ours for ours, _ in rounds)),
            "speed_ratio": round(statistics.median(theirs / ours for ours, theirs in rounds), 1),
        }
    print(json.dumps(results, indent=2))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
