"""Label Studio's own JSON: a list of tasks, with positions in percent of the image."""

import base64
import io
from typing import Any
from urllib.parse import unquote

import numpy as np

from pvtriage.datasets.el.masks.drawing import (
    Drawing,
    Shape,
    Size,
    bitmap,
    box,
    dots,
    ellipse,
    enclosed,
)

_CHANNELS = 4  # a brush is saved as RGBA
_HALF_OPAQUE = 128
_NAMELESS_TOOLS = {"bitmask", "brush", "ellipse", "keypoint", "magicwand", "polygon", "rectangle"}


def parse(tasks: list[dict[str, Any]]) -> list[Drawing]:
    """One drawing for each person who submitted the task. Predictions are left out."""
    return [
        _drawing(task["data"], annotation["result"])
        for task in tasks
        for annotation in task["annotations"]
        if not annotation.get("was_cancelled")
    ]


def _drawing(data: dict[str, Any], results: list[dict[str, Any]]) -> Drawing:
    address = data.get("image") or next(iter(data.values()), "")
    image = unquote(address).split("?d=")[-1].split("?")[0]
    # Choices, texts and relations say nothing of pixels.
    regions = [each for each in results if each["type"].endswith("labels")]
    # A tool without labels of its own is named by a second result with the same id.
    named = {each.get("id") for each in regions}
    if any(each["type"] in _NAMELESS_TOOLS and each.get("id") not in named for each in results):
        raise ValueError(f"a shape on {image} has no class name")
    size = _size(regions[0]) if regions else None
    return Drawing(image, size, [*map(_shape, regions)], opened=True)


def _size(region: dict[str, Any]) -> Size:
    return int(region["original_height"]), int(region["original_width"])


def _shape(region: dict[str, Any]) -> Shape:
    value = region["value"]
    name = (value[region["type"]] or [""])[0]
    pixel = np.array(_size(region)[::-1]) / 100
    if "rle" in value:
        return Shape(name, lambda size: _decode_brush(value["rle"], size))
    if "imageDataURL" in value:  # black on transparent
        png = base64.b64decode(value["imageDataURL"].partition(",")[2])
        return bitmap(name, png, (0, 0), _size(region))
    if "vertices" in value:
        raise ValueError(f"{name!r} is a vector, which is not read")
    if "points" in value:
        return enclosed(name, [np.reshape(value["points"], (-1, 2)) * pixel])
    origin, angle = pixel * (value["x"], value["y"]), np.radians(value.get("rotation", 0))
    if "radiusX" in value:
        return ellipse(name, origin - 0.5, pixel * (value["radiusX"], value["radiusY"]), angle)
    if "height" in value:
        far = origin + pixel * (value["width"], value["height"]) - 1
        return box(name, [origin, far], angle, pivot=origin)
    return dots(name, origin - 0.5)


def _decode_brush(packed: list[int], size: Size) -> np.ndarray:
    """A stream of bits: a header, then runs that either repeat one value or list their own."""
    bits = io.StringIO("".join(f"{byte:08b}" for byte in packed))

    def take(count: int) -> int:
        return int(bits.read(count), 2)

    if (total := take(32)) != size[0] * size[1] * _CHANNELS:
        raise ValueError("a brush stroke does not have its image's size")
    value_bits, length_bits = take(5) + 1, [take(4) + 1 for _ in range(4)]
    values, start = np.zeros(total, np.uint8), 0
    while start < total:
        repeats, length = take(1), take(length_bits[take(2)]) + 1
        values[start : start + length] = [take(value_bits) for _ in range(1 if repeats else length)]
        start += length
    return values.reshape(*size, _CHANNELS)[..., -1] >= _HALF_OPAQUE
