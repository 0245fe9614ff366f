"""Segmenting a user's image files into mask files."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

from pvtriage.discovery import UniqueNames, find_files
from pvtriage.el.images import IMAGE_SUFFIXES, read_image, to_uint8
from pvtriage.errors import InputError
from pvtriage.files import write_bytes, write_json
from pvtriage.models.segmenter import Segmenter
from pvtriage.progress import track
from pvtriage.report.el.palette import class_colours, overlay

_MASK, _OVERLAY = ".mask.png", ".overlay.jpg"
_CELL_SIZE = 256  # px, as the models were trained
_USUAL_SIDES = range(160, 700)  # from one cell to one among its neighbours
_MAX_SCALED_PIXELS = 200e6


@dataclass(frozen=True)
class Segmented:
    mask: Path | None  # None if the input could not be used
    message: str = ""


def segment_files(
    paths: Sequence[Path], out: Path, segmenter: Segmenter, cell_size: int | None, overlays: bool
) -> Iterator[Segmented]:
    """Write `<stem>.mask.png` for every image under `paths`; a bad file stops no other."""
    files: list[Path] = []
    for path in paths:
        found = find_files([path], IMAGE_SUFFIXES)
        found = [
            file for file in found if file == path or not file.name.endswith((_MASK, _OVERLAY))
        ]
        if not found:
            yield Segmented(None, f"{path}: no PNG, TIFF or JPEG image in this folder.")
        files += found
    files = find_files(files, IMAGE_SUFFIXES)
    inputs, names = {file.resolve() for file in files}, UniqueNames()
    colours = class_colours(segmenter.card.classes) if overlays else None

    def segment(file: Path, name: str) -> Segmented:
        mask, picture = out / f"{name}{_MASK}", out / f"{name}{_OVERLAY}"
        try:
            if {mask.resolve(), picture.resolve()} & inputs:
                raise InputError(file, "its output would replace an input. Choose another --out.")
            image = to_uint8(read_image(file))
            labels = _labels_at_scale(segmenter, image, cell_size, file)
        except InputError as error:
            return Segmented(None, str(error))
        write_bytes(cv2.imencode(".png", labels)[1].tobytes(), mask)
        if colours is not None:
            tinted = overlay(image, labels, colours)[..., ::-1]
            write_bytes(cv2.imencode(".jpg", tinted)[1].tobytes(), picture)
        notes = [] if name == file.stem else [f"written as {mask.name}."]
        if cell_size is None and max(image.shape) not in _USUAL_SIDES:
            notes.append(f"taken to show cells of about {_CELL_SIZE} px; else pass --cell-size.")
        return Segmented(mask, "\n".join(f"{file}: {note}" for note in notes))

    write_json(dict(enumerate(segmenter.card.classes)), out / "classes.json")
    # Two at a time: one is decoded or written while the other is in the network.
    pool = ThreadPoolExecutor(2)
    try:
        results = pool.map(segment, files, [names.claim(file.stem) for file in files])
        yield from track(results, "segmenting", len(files))
    finally:
        pool.shutdown(cancel_futures=True)


def _labels_at_scale(
    segmenter: Segmenter, image: np.ndarray, cell_size: int | None, file: Path
) -> np.ndarray:
    if cell_size is None:
        return segmenter.labels(image)
    scale = _CELL_SIZE / cell_size
    if image.size * scale**2 > _MAX_SCALED_PIXELS:
        raise InputError(file, f"too large for cells of {cell_size} px. Check --cell-size.")
    size = [max(round(side * scale), 1) for side in image.shape[::-1]]
    scaled = cv2.resize(image, size, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC)
    labels = segmenter.labels(scaled)
    return cv2.resize(labels, image.shape[::-1], interpolation=cv2.INTER_NEAREST_EXACT)
