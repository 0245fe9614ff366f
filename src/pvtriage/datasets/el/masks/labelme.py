"""LabelMe: one JSON file for each image that someone saved."""

import base64
import math
from dataclasses import replace
from pathlib import Path
from typing import Any

from pvtriage.datasets.el.masks.drawing import (
    Drawing,
    Shape,
    bitmap,
    box,
    dots,
    ellipse,
    line,
    polygon,
)


def parse(content: dict[str, Any], path: Path) -> list[Drawing]:
    height, width = content.get("imageHeight"), content.get("imageWidth")
    size = (int(height), int(width)) if height and width else None
    shapes = [_shape(each) for each in content["shapes"]]
    return [Drawing(content.get("imagePath") or path.stem, size, shapes, opened=True)]


def _shape(item: dict[str, Any]) -> Shape:
    name, points, kind = item["label"], item["points"], item.get("shape_type") or "polygon"
    if kind == "polygon":
        return polygon(name, [points])
    if kind in ("line", "linestrip"):
        return line(name, points)
    if kind in ("point", "points"):
        return dots(name, points)
    if kind == "oriented_rectangle":
        return replace(polygon(name, [points]), is_box=True)
    if kind == "rectangle":
        return box(name, points)
    if kind == "circle":
        return ellipse(name, points[0], math.dist(*points))
    if kind == "mask":
        return bitmap(name, base64.b64decode(item["mask"]), points[0])
    raise ValueError(f"{name!r} is a {kind}, which is not read")
