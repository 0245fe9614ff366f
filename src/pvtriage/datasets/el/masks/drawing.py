"""Shapes drawn on one image, as every annotation tool's format is read into."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import cv2
import numpy as np

Size = tuple[int, ...]  # height, width

_LINE_WIDTH = 3 / 256  # of the image's longer side: a crack as people draw it
_SUBPIXEL_BITS = 8
_FARTHEST = 2**17


@dataclass(frozen=True)
class Shape:
    name: str
    paint: Callable[[Size], np.ndarray]  # its pixels in an image of that size
    is_box: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise ValueError("a shape has no class name")


@dataclass(frozen=True)
class Drawing:
    image: str  # the image's file name, as the tool recorded it
    size: Size | None
    shapes: list[Shape]
    declared: list[str] = field(default_factory=list)  # classes on offer, drawn or not
    tags: dict[str, Any] = field(default_factory=dict)


def polygon(name: str, outlines: Sequence[Any], holes: Sequence[Any] = ()) -> Shape:
    """Points are (x, y), with whole numbers at pixel centres. The outline's pixels are inside."""
    rings = [(_fixed_point(ring), 1) for ring in outlines]
    rings += [(_fixed_point(ring), 0) for ring in holes]

    def paint(size: Size) -> np.ndarray:
        canvas = np.zeros(size, np.uint8)
        for ring, value in rings:
            cv2.fillPoly(canvas, [ring], value, shift=_SUBPIXEL_BITS)
        return canvas > 0

    return Shape(name, paint)


def line(name: str, points: Any) -> Shape:
    path = _fixed_point(points).repeat(2, axis=0)  # so that a single point shows too

    def paint(size: Size) -> np.ndarray:
        canvas = cv2.polylines(np.ones(size, np.uint8), [path], False, 0, shift=_SUBPIXEL_BITS)
        distance = cv2.distanceTransform(canvas, cv2.DIST_L2, cv2.DIST_MASK_PRECISE)
        return distance <= _LINE_WIDTH * max(size) / 2

    return Shape(name, paint)


def box(name: str, corners: Any) -> Shape:
    points = checked_points(corners)
    (left, top), (right, bottom) = points.min(0), points.max(0)
    outline = [(left, top), (right, top), (right, bottom), (left, bottom)]
    return Shape(name, polygon(name, [outline]).paint, is_box=True)


def bitmap(name: str, png: bytes, origin: Sequence[float]) -> Shape:
    """A PNG whose top left pixel lies at (x, y). Its opaque or non-black pixels are inside."""
    pixels = cv2.imdecode(np.frombuffer(png, np.uint8), cv2.IMREAD_UNCHANGED) if png else None
    if pixels is None:
        raise ValueError(f"the bitmap of {name!r} is no PNG")
    patch = (np.atleast_3d(pixels)[..., -1] > 0).astype(np.uint8)
    shift = np.array([[1, 0, int(origin[0])], [0, 1, int(origin[1])]], float)
    return Shape(name, lambda size: cv2.warpAffine(patch, shift, size[::-1]) > 0)


def checked_points(points: Any) -> np.ndarray:
    pairs = np.reshape(np.asarray(points, float), (-1, 2))
    if not len(pairs) or not (np.abs(pairs) < _FARTHEST).all():
        raise ValueError("a shape has no points, or points far outside any image")
    return pairs


def _fixed_point(points: Any) -> np.ndarray:
    return np.rint(checked_points(points) * 2**_SUBPIXEL_BITS).astype(np.int32)
