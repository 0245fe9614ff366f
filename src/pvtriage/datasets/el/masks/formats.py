"""Telling an annotation file's format by its content, and turning its shapes into a mask."""

import json
from collections.abc import Sequence
from pathlib import Path
from xml.etree.ElementTree import fromstring

import numpy as np

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.datasets.el.masks import coco, cvat, label_studio, labelme, supervisely, voc
from pvtriage.datasets.el.masks.blame import blaming
from pvtriage.datasets.el.masks.drawing import Drawing, Size
from pvtriage.decoding import read_text
from pvtriage.errors import InputError
from pvtriage.settings.el_classes import ClassMaps

DRAWING_SUFFIXES = frozenset({".json", ".xml"})
_PARSERS = {"objects": supervisely.parse, "annotations": coco.parse, "shapes": labelme.parse}


def read_drawings(path: Path) -> list[Drawing]:
    with blaming(path):
        if path.suffix.lower() == ".xml":
            root = fromstring(read_text(path))
            return cvat.parse(root) if root.tag == "annotations" else voc.parse(root, path)
        content = json.loads(read_text(path))
        if isinstance(content, list) and content and {"data", "annotations"} <= set(content[0]):
            return label_studio.parse(content)
        for key, parse in _PARSERS.items():
            if isinstance(content, dict) and key in content:
                return parse(content, path)
    cause = "neither Supervisely, COCO, LabelMe nor Label Studio's full JSON"
    raise InputError(path, f"{cause}. Export it as one of them, or move it away.")


def flatten(drawing: Drawing, size: Size, classes: Sequence[str], maps: ClassMaps) -> np.ndarray:
    """Indices into `classes`, stacked by the layer priority and else the small over the large.

    A box only says that its class lies somewhere within, so what no shape covers there is IGNORE.
    """
    mask = np.zeros(size, np.uint8)
    painted: dict[str, np.ndarray] = {}
    for shape in drawing.shapes:
        if shape.is_box:
            mask[shape.paint(size)] = IGNORE
        else:
            painted[shape.name] = painted.get(shape.name, False) | shape.paint(size)
    for name in sorted(painted, key=lambda name: (-maps.depth(name), -painted[name].sum(), name)):
        mask[painted[name]] = classes.index(name)
    for shape in drawing.ignored:
        mask[shape.paint(size)] = IGNORE
    return mask
