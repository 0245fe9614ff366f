"""All annotations of one set of a user's images, whatever their formats."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import cache
from itertools import chain, count, filterfalse
from pathlib import Path, PureWindowsPath

import numpy as np

from pvtriage.datasets.el.cells import IGNORE, Annotation
from pvtriage.datasets.el.masks.blame import blaming
from pvtriage.datasets.el.masks.drawing import Drawing, Size
from pvtriage.datasets.el.masks.formats import flatten, read_drawings
from pvtriage.datasets.el.masks.legend import IGNORED, Legend, masks_every_frame, read_legend
from pvtriage.datasets.el.masks.raster import read_mask
from pvtriage.datasets.el.masks.round_trip import PRELABEL, is_untouched
from pvtriage.datasets.el.masks.views import SEGMENTED, view_of_drawing, view_of_mask
from pvtriage.datasets.el.merge import BOXES
from pvtriage.datasets.el.sources.raw_exports import name_before_upload
from pvtriage.datasets.el.sources.raw_folders import ByName, Layout, class_in_name, masked_stem
from pvtriage.el.images import upright
from pvtriage.errors import InputError
from pvtriage.provenance import Origin
from pvtriage.settings.el_classes import BACKGROUND, ClassMaps, class_name
from pvtriage.settings.el_set import ImageSet


class SetAnnotations:
    """Pairs annotation files with images up front, and paints their masks on demand.

    A layer is one person's or tool's pass over the set, named after the folders that it does
    not share with the images: `rooftop/masks`.
    """

    def __init__(
        self,
        layout: Layout,
        maps: ClassMaps,
        described: ImageSet,
        noting_problems: Callable[[], AbstractContextManager[None]],
    ) -> None:
        self._layout, self._maps, self._noting = layout, maps, noting_problems
        self._origin, self._drawn_on = described.origin, described.drawn_on
        self._finished = described.finished
        self._images = ByName(layout.images)
        self._read_legend = cache(read_legend)
        self._masks: dict[Path, list[Path]] = defaultdict(list)
        self._drawings: dict[Path, list[tuple[Path, Drawing]]] = defaultdict(list)
        self._drawn: dict[str, set[str]] = defaultdict(set)  # classes by layer
        self._boxed: dict[str, set[str]] = defaultdict(set)
        for path in layout.masks:
            with self._noting():
                self._masks[self._image_of(path, masked_stem(path))].append(path)
        for path in layout.drawings:
            with self._noting(), blaming(path):
                for drawing in read_drawings(path):
                    if drawing.shapes or drawing.opened or self._finished:
                        with self._noting():
                            self._add(path, drawing)

    def of(self, image: Path, size: Size) -> dict[str, Annotation]:
        """The image's annotations, by layer.

        An untouched pre-label is no annotation, nor is a frame that nobody opened.
        """
        found: list[tuple[Path, str, Annotation]] = []
        for path in self._masks[image]:
            with self._noting():
                if annotation := self._from_mask(path, image, size):
                    found.append((path, "", annotation))
        for path, drawing in self._drawings[image]:
            with self._noting(), blaming(path):
                layer = self._layer(path, image)
                annotation = self._from_drawing(drawing, layer, image, size)
                if not is_untouched(drawing.tags, annotation.mask, annotation.classes):
                    found.append((path, BOXES if self._only_boxes(layer) else "", annotation))
        annotations: dict[str, Annotation] = {}
        for path, mark, annotation in found:
            layer = self._layer(path, image)
            names = chain([layer, f"{layer}/{path.name}"], (f"{layer}/{n}" for n in count(3)))
            name = next(name for name in names if name + mark not in annotations)
            annotations[name + mark] = annotation
        return annotations

    def is_prelabelled(self, image: Path) -> bool:
        return any(PRELABEL in drawing.tags for _, drawing in self._drawings[image])

    def _add(self, path: Path, drawing: Drawing) -> None:
        # Files get renamed in pairs, which leaves the name recorded inside stale.
        image = self._image_of(path, drawing.image, path.stem)
        named = [replace(shape, name=self._renamed(shape.name)) for shape in drawing.shapes]
        shapes = [shape for shape in named if not self._is_ignored(shape.name)]
        ignored = [shape for shape in named if self._is_ignored(shape.name)]
        declared = list(filterfalse(self._is_ignored, map(self._renamed, drawing.declared)))
        drawing = replace(drawing, shapes=shapes, declared=declared, ignored=ignored)
        self._drawings[image].append((path, drawing))
        layer = self._layer(path, image)
        for shape in shapes:
            (self._boxed if shape.is_box else self._drawn)[layer].add(shape.name)
        self._check_classes(shape.name for shape in shapes if not shape.is_box)

    def _image_of(self, path: Path, *names: str) -> Path:
        for name in (*names, name_before_upload(PureWindowsPath(names[0]).name)):
            if image := self._images.find(name, path):
                return image
        raise InputError(path, f"annotates {names[0]!r}, but its set has no such image. Add it.")

    def _layer(self, path: Path, image: Path) -> str:
        shared = self._layout.folders_of(image)
        own = [name for name in self._layout.folders_of(path) if name not in shared]
        return "/".join([self._layout.name, *own])

    def _only_boxes(self, layer: str) -> bool:
        return bool(self._boxed[layer] and not self._drawn[layer])

    def _renamed(self, text: str) -> str:
        name = class_name(text)
        return self._maps.rename.get(self._layout.name, {}).get(name, name)

    def _is_ignored(self, name: str) -> bool:
        return name == IGNORED and name not in self._maps.names()

    def _check_classes(self, names: Iterable[str]) -> None:
        for name in sorted(set(names) - self._maps.names()):
            with self._noting():
                raise InputError(
                    self._layout.folder,
                    f"the class {name!r} is in no scheme. Map it in params.yaml: el.classes.rename:"
                    f" {{{self._layout.name}: {{{name}: crack}}}}, or to background to drop it.",
                )

    def _from_drawing(self, drawing: Drawing, layer: str, image: Path, size: Size) -> Annotation:
        canvas, turn = view_of_drawing(drawing.size, image, size, self._drawn_on)
        if drawing.size not in (None, canvas):
            raise ValueError(f"it was drawn on {drawing.size} pixels, but its image has {size}")
        drawn, boxed = self._drawn[layer], self._boxed[layer]
        own = {shape.name for shape in drawing.shapes if not shape.is_box}
        known = (set(drawing.declared) | own) if drawing.declared else drawn
        known = boxed if self._only_boxes(layer) else known - (boxed - drawn)
        classes = (BACKGROUND, *sorted(known - {BACKGROUND}))
        mask = upright(flatten(drawing, canvas, classes, self._maps), turn)
        return Annotation(mask, classes, frozenset(classes[1:]), self._origin or Origin.PEOPLE)

    def _from_mask(self, path: Path, image: Path, size: Size) -> Annotation | None:
        legend, of_every_frame = self._legend_of(path)
        canvas, turn = view_of_mask(path, image, size, self._drawn_on)
        mask = upright(read_mask(path, legend, canvas), turn)
        if of_every_frame and not self._finished and not mask.any():
            return None
        names = [self._renamed(name) for name in legend.classes]
        for index in np.flatnonzero([*map(self._is_ignored, names)]):
            mask[mask == index], names[index] = IGNORE, BACKGROUND
        self._check_classes(names[index] for index in np.unique(mask) if index != IGNORE)
        origin = Origin.MODEL if path.name.endswith(SEGMENTED) else Origin.PEOPLE
        known = frozenset(names) - {BACKGROUND}
        return Annotation(mask, tuple(names), known, self._origin or origin)

    def _legend_of(self, mask: Path) -> tuple[Legend, bool]:
        """The mask's legend, and whether its tool exports a mask of every frame."""
        for name in map(class_in_name, self._layout.folders_of(mask)):
            if self._renamed(name) in self._maps.names():
                return Legend({1: name}), False
        above = [path for path in self._layout.legends if path.parent in mask.parents]
        if not above:
            raise InputError(
                mask.parent,
                "nothing says what these masks' values mean. Add a classes.json such as "
                '{"0": "background", "1": "crack"}, or for one class name the folder masks_crack.',
            )
        nearest = max(above, key=lambda at: (len(at.parts), at.suffix != ".txt"))
        return self._read_legend(nearest), masks_every_frame(nearest)
