"""The user's own images and annotations, in the layouts that docs/el-data.md describes."""

from pathlib import Path
from typing import Any

import numpy as np
import yaml

from pvtriage.datasets.el.cells import FIXED_SPLIT, Cell
from pvtriage.datasets.el.preprocessing.capture import Capture
from pvtriage.datasets.el.sources.photographs import cut_into_cells, module_grid
from pvtriage.datasets.el.sources.raw_annotations import SetAnnotations
from pvtriage.datasets.el.sources.raw_folders import (
    ByName,
    Layout,
    composed,
    description_in,
    find_sets,
    module_of,
    split_in_path,
)
from pvtriage.datasets.el.sources.source import Context, Shots
from pvtriage.decoding import read_text, read_yaml
from pvtriage.discovery import UniqueNames
from pvtriage.el.images import orientation, read_image
from pvtriage.errors import InputError
from pvtriage.settings.base import validate
from pvtriage.settings.el_set import ImageSet

_PRATT_LAYOUT = {"ribbons": "vertical", "cell_width": 256}


def read(context: Context) -> Shots:
    names = UniqueNames()
    for layout in find_sets(context.raw):
        context.problems.extend(layout.problems())
        described = ImageSet()
        with context.noting_problems():
            described = _description(layout)
        yield from _read_set(layout, described, names, context)


def _description(layout: Layout) -> ImageSet:
    path = description_in(layout.folder)
    stated = _stated_in(path) if path else {}
    if any(layout.folder.glob("el_images_*")):
        stated = _PRATT_LAYOUT | stated
    described = validate(ImageSet, stated, path)
    listed = described.corners if isinstance(described.corners, dict) else {}
    if strangers := sorted(set(listed) - {composed(image.stem) for image in layout.images}):
        cause = f"corners names {', '.join(strangers)}, but no image has that stem."
        raise InputError(str(path), cause)
    return described


def _stated_in(path: Path) -> dict[str, Any]:
    if not isinstance(read_yaml(path) or {}, dict):
        raise InputError(path, "must hold lines such as `ribbons: vertical`.")
    # As text, for `validate` to convert: to YAML, an image's stem 20240105_1200 is a number.
    stated = yaml.load(composed(read_text(path)), yaml.BaseLoader) or {}
    return {key: value for key, value in stated.items() if value not in ("", "~", "null")}


def _read_set(layout: Layout, described: ImageSet, names: UniqueNames, context: Context) -> Shots:
    drawn = SetAnnotations(layout, context.classes, described, context.noting_problems)
    frames = _Frames(layout)
    for path in layout.images:
        with context.noting_problems():
            image = read_image(path)
            annotations = drawn.of(path, image.shape)
            if not drawn.is_prelabelled(path):
                capture = _capture(path, described, frames.of(path, image))
            elif annotations:
                capture = Capture(prepared=True)
            else:
                continue
            module = composed(f"raw-{_module(path, layout, described)}")
            fixed = described.keep_split
            cell = Cell(
                id=names.claim("_".join(["raw", layout.name, *layout.folders_of(path), path.stem])),
                source="raw",
                module=module,
                split=split_in_path(path, layout) if fixed else context.split_of(module),
                image=image,
                annotations=annotations,
                grade=0.0 if described.sound else None,
                tags=frozenset([FIXED_SPLIT] if fixed else []),
            )
            if grid := module_grid(path, image, capture, described):
                yield from cut_into_cells(cell, capture, grid)
            else:
                yield cell, capture


def _module(path: Path, layout: Layout, described: ImageSet) -> str:
    if described.module is None:
        return module_of(path, layout)
    found = described.module.search(composed(path.relative_to(layout.folder).as_posix()))
    if not found:
        raise InputError(path, "the pattern `module` in set.yaml does not match this path.")
    return found[1]


def _capture(path: Path, described: ImageSet, frames: dict[str, Any]) -> Capture:
    corners = described.corners
    return Capture(
        ribbons=described.ribbons,
        cell_width=described.cell_width,
        bits=described.bits,
        corners=corners.get(composed(path.stem)) if isinstance(corners, dict) else corners,
        **frames,
    )


class _Frames:
    """calibration/{dark,flat,background} serve a set; background/ and repeat/ one image each."""

    def __init__(self, layout: Layout) -> None:
        def within(folder: str) -> ByName:
            return ByName(
                path for path in layout.frames if folder in map(str.lower, layout.folders_of(path))
            )

        self._shared = within("calibration")
        self._own = {role: within(role) for role in ("background", "repeat")}
        self._formats: dict[Path, str] = {}

    def of(self, path: Path, image: np.ndarray) -> dict[str, Path]:
        found = [(role, self._shared.find(role, path)) for role in ("dark", "flat", "background")]
        found += [(role, files.find(path.name, path)) for role, files in self._own.items()]
        frames = {role: frame for role, frame in found if frame}
        for frame in frames.values():
            if frame not in self._formats:
                self._formats[frame] = _format(frame, read_image(frame))
            if self._formats[frame] != (own := _format(path, image)):
                cause = f"{own}, but {frame} is {self._formats[frame]}"
                raise InputError(path, f"{cause}. Take both with the same camera settings.")
        return frames


def _format(path: Path, image: np.ndarray) -> str:
    # A frame belongs to the sensor's pixels, so it must be turned as its image is.
    turned = f" and EXIF orientation {tag}" if (tag := orientation(path)) > 1 else ""
    return f"{image.shape[1]}×{image.shape[0]} with {8 * image.itemsize} bits{turned}"
