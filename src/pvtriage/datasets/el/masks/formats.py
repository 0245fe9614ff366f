"""Telling an annotation file's format by its content, and turning its shapes into a mask."""

import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from xml.etree.ElementTree import ParseError

import numpy as np

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.datasets.el.masks import coco, labelme, supervisely, voc
from pvtriage.datasets.el.masks.drawing import Drawing, Shape, Size
from pvtriage.datasets.el.masks.text import read_json
from pvtriage.errors import InputError
from pvtriage.settings.el_classes import ClassMaps

DRAWING_SUFFIXES = frozenset({".json", ".xml"})
_PARSERS = {"objects": supervisely.parse, "annotations": coco.parse, "shapes": labelme.parse}


def read_drawings(path: Path) -> list[Drawing]:
    with blaming(path):
        if path.suffix.lower() == ".xml":
            return voc.parse(path.read_bytes(), path)
        content = read_json(path)
        for key, parse in _PARSERS.items():
            if isinstance(content, dict) and key in content:
                return parse(content, path)
    raise InputError(path, "neither Supervisely, COCO nor LabelMe. Convert it, or move it away.")


def flatten(
    shapes: Sequence[Shape], size: Size, classes: Sequence[str], maps: ClassMaps
) -> np.ndarray:
    """Indices into `classes`, stacked by the layer priority and else the small over the large.

    A box only says that its class lies somewhere within, so what no shape covers there is IGNORE.
    """
    mask = np.zeros(size, np.uint8)
    painted: dict[str, np.ndarray] = {}
    for shape in shapes:
        if shape.is_box:
            mask[shape.paint(size)] = IGNORE
        else:
            painted[shape.name] = painted.get(shape.name, False) | shape.paint(size)
    for name in sorted(painted, key=lambda name: (-maps.depth(name), -painted[name].sum(), name)):
        mask[painted[name]] = classes.index(name)
    return mask


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """Turn what a malformed annotation raises into an error that names its file."""
    try:
        yield
    except KeyError as error:
        raise InputError(path, f"the entry {error} is missing. Export it again.") from None
    except (
        ArithmeticError,
        AttributeError,
        LookupError,
        OSError,
        ParseError,
        TypeError,
        ValueError,
        zlib.error,
    ) as error:
        raise InputError(path, f"cannot be read as an annotation: {error}.") from None
