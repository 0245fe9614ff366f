"""Segmenting a user's image files into mask files."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, overload

import cv2
import numpy as np
from pydantic import Field

from pvtriage.discovery import UniqueNames
from pvtriage.el.images import to_uint8
from pvtriage.el.photograph import read_photograph
from pvtriage.el.segmenter import Segmenter
from pvtriage.errors import InputError
from pvtriage.files import write_json
from pvtriage.output.folder import OutputFolder
from pvtriage.output.journal import Done
from pvtriage.progress import track
from pvtriage.report.el.palette import class_colours, overlay
from pvtriage.settings.base import CELL_WIDTH, Settings
from pvtriage.triage.arguments import Source, SourceLike, checked, name_of, read_source, sources_in
from pvtriage.triage.batch.running import Runner
from pvtriage.triage.batch.tasks import Task, fingerprint
from pvtriage.triage.image_files import find_images
from pvtriage.triage.model_cache import load_segmenter, model_hash

Mask = tuple[np.ndarray, tuple[str, ...]]  # class indices, and the name of each

_USUAL_SIDES = range(160, 700)  # from one cell to one among its neighbours
_MAX_SCALED_PIXELS = 200e6


@dataclass(frozen=True)
class Segmented:
    mask: Path | None  # None if the input could not be used
    message: str = ""


class _Keywords(Settings):
    model: Path | None
    cell_size: int | None = Field(ge=32)


@overload
def segment(path: SourceLike, **options: Any) -> Mask: ...
@overload
def segment(path: Iterable[SourceLike], **options: Any) -> list[Mask]: ...
def segment(
    path: SourceLike | Iterable[SourceLike],
    *,
    model: str | Path | None = None,
    cell_size: int | None = None,
    **unknown: Any,
) -> Mask | list[Mask]:
    """The mask that `pvtriage el segment` writes for one image, and the name of each index.

    `path` may also be the image as a grey or RGB array. A list of paths or arrays gives a list.
    """
    chosen = checked(_Keywords, {"model": model, "cell_size": cell_size, **unknown}, "segment")
    sources, is_list = sources_in(path, "segment")
    with Runner() as runner:
        masks = list(runner.each(partial(_mask_of, source, chosen) for source in sources))
    return masks if is_list else masks[0]


def _mask_of(source: Source, chosen: _Keywords) -> Done:
    segmenter, image = load_segmenter(chosen.model), to_uint8(read_source(source).light)
    labels = _labels_at_scale(segmenter, image, chosen.cell_size, name_of(source))
    return Done((labels, segmenter.card.classes))


def segment_files(
    paths: Sequence[Path],
    out: OutputFolder,
    model: Path | None,
    cell_size: int | None,
    overlays: bool,
    runner: Runner,
) -> Iterator[Segmented]:
    """Write `<stem>.mask.png` for every image under `paths`; a bad file stops no other."""
    classes = load_segmenter(model).card.classes
    files, errors = find_images(paths)
    yield from (Segmented(None, str(error)) for error in errors)
    names = UniqueNames()
    setup = model_hash(model), cell_size, overlays

    def task(file: Path) -> Task:
        name = names.claim(file.stem)
        work = partial(
            _segment, file.absolute(), name, model and model.absolute(), cell_size, overlays
        )
        return Task(file, work, f"segment {name}", fingerprint(file, setup))

    with out.draft("classes.json") as draft:
        write_json(dict(enumerate(classes)), draft)
    outcomes = track(runner.run(map(task, files), out), "segmenting", len(files))
    for outcome, file in zip(outcomes, files, strict=True):
        if isinstance(outcome, InputError):
            yield Segmented(None, str(outcome))
        else:
            notes = (f"{file}: {note}" for note in outcome["notes"])
            yield Segmented(out.path_of(outcome["mask"]), "\n".join(notes))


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
