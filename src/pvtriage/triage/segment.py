"""Segmenting a user's image files into mask files."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import cv2
import numpy as np

from pvtriage.discovery import UniqueNames
from pvtriage.el.images import to_uint8
from pvtriage.el.photograph import read_photograph
from pvtriage.el.segmenter import Segmenter
from pvtriage.errors import InputError
from pvtriage.files import write_json
from pvtriage.progress import track
from pvtriage.report.el.palette import class_colours, overlay
from pvtriage.settings.base import CELL_WIDTH
from pvtriage.triage.batch.jobs import Done, Job, fingerprint
from pvtriage.triage.batch.running import run_jobs
from pvtriage.triage.image_files import Inputs, find_images, refuse_to_replace
from pvtriage.triage.model_cache import load_segmenter, model_fingerprint

_USUAL_SIDES = range(160, 700)  # from one cell to one among its neighbours
_MAX_SCALED_PIXELS = 200e6


@dataclass(frozen=True)
class Segmented:
    mask: Path | None  # None if the input could not be used
    message: str = ""


def segment(
    path: str | Path, *, model: str | Path | None = None, cell_size: int | None = None
) -> tuple[np.ndarray, tuple[str, ...]]:
    """The mask that `pvtriage el segment` writes for one image, and the name of each index."""
    file, segmenter = Path(path), load_segmenter(Path(model) if model else None)
    labels = _labels_at_scale(segmenter, to_uint8(read_photograph(file).light), cell_size, file)
    return labels, segmenter.card.classes


def segment_files(
    paths: Sequence[Path],
    out: Path,
    model: Path | None,
    cell_size: int | None,
    overlays: bool,
    ray: str | None = None,
) -> Iterator[Segmented]:
    """Write `<stem>.mask.png` for every image under `paths`; a bad file stops no other."""
    classes = load_segmenter(model).card.classes
    files, errors = find_images(paths)
    yield from (Segmented(None, str(error)) for error in errors)
    names, inputs = UniqueNames(), Inputs(files)
    setup = model_fingerprint(model), cell_size, overlays

    def job(file: Path) -> Job:
        name = names.claim(file.stem)
        clash = inputs.replaced_by(out / name)
        work = partial(
            _segment, file.absolute(), name, model and model.absolute(), cell_size, overlays
        )
        refusal = partial(refuse_to_replace, file)
        return Job(
            f"segment {name}", file, fingerprint(file, setup, clash), refusal if clash else work
        )

    write_json(dict(enumerate(classes)), out / "classes.json")
    outcomes = track(run_jobs(map(job, files), out, ray), "segmenting", len(files))
    for outcome, file in zip(outcomes, files, strict=True):
        if isinstance(outcome, InputError):
            yield Segmented(None, str(outcome))
        else:
            notes = (f"{file}: {note}" for note in outcome["notes"])
            yield Segmented(out / outcome["mask"], "\n".join(notes))


def _segment(
    file: Path, name: str, model: Path | None, cell_size: int | None, overlays: bool
) -> Done:
    segmenter, image = load_segmenter(model), to_uint8(read_photograph(file).light)
    labels, mask = _labels_at_scale(segmenter, image, cell_size, file), f"{name}.mask.png"
    files = {mask: cv2.imencode(".png", labels)[1].tobytes()}
    if overlays:
        tinted = overlay(image, labels, class_colours(segmenter.card.classes))[..., ::-1]
        files[f"{name}.overlay.jpg"] = cv2.imencode(".jpg", tinted)[1].tobytes()
    notes = [] if name == file.stem else [f"written as {mask}."]
    if cell_size is None and max(image.shape) not in _USUAL_SIDES:
        notes.append(f"taken to show cells of about {CELL_WIDTH} px; else pass --cell-size.")
    return Done({"mask": mask, "notes": notes}, files)


def _labels_at_scale(
    segmenter: Segmenter, image: np.ndarray, cell_size: int | None, file: Path
) -> np.ndarray:
    if cell_size is None:
        return segmenter.labels(image)
    scale = CELL_WIDTH / cell_size
    if image.size * scale**2 > _MAX_SCALED_PIXELS:
        raise InputError(file, f"too large for cells of {cell_size} px. Check --cell-size.")
    size = [max(round(side * scale), 1) for side in image.shape[::-1]]
    scaled = cv2.resize(image, size, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC)
    labels = segmenter.labels(scaled)
    return cv2.resize(labels, image.shape[::-1], interpolation=cv2.INTER_NEAREST_EXACT)
