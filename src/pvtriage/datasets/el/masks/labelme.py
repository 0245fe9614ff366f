"""LabelMe: one JSON file an image."""

import base64
from pathlib import Path
from typing import Any

import numpy as np

from pvtriage.datasets.el.masks.drawing import Drawing, Shape, bitmap, box, line, polygon

_CIRCLE = np.exp(2j * np.pi * np.arange(64) / 64)


def parse(content: dict[str, Any], path: Path) -> list[Drawing]:
    height, width = content.get("imageHeight"), content.get("imageWidth")
    size = (int(height), int(width)) if height and width else None
    return [Drawing(content.get("imagePath") or path.stem, size, [*map(_shape, content["shapes"])])]


def _shape(item: dict[str, Any]) -> Shape:
    name, points, kind = item["label"], item["points"], item.get("shape_type") or "polygon"
    if kind == "polygon":
        return polygon(name, [points])
    if kind in ("line", "linestrip", "point"):
        return line(name, points)
    if kind == "rectangle":
        return box(name, points)
    if kind == "circle":
        centre, rim = (complex(*point) for point in points)
        outline = centre + abs(rim - centre) * _CIRCLE
        return polygon(name, [np.c_[outline.real, outline.imag]])
    if kind == "mask":
        return bitmap(name, base64.b64decode(item["mask"]), points[0])
    raise ValueError(f"{name!r} is a {kind}, which is not read")
