"""Shapes drawn on one image, as every annotation tool's format is read into."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import cv2
import numpy as np
import pycocotools.mask

from pvtriage.datasets.el.masks.run_lengths import decode

Size = tuple[int, ...]  # height, width

_LINE_WIDTH = 3 / 256  # of the image's longer side: a crack as people draw it
_SUBPIXEL_BITS = 8
_FARTHEST = 2**17
_CIRCLE = np.linspace(0, 2 * np.pi, 64, endpoint=False)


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
    ignored: list[Shape] = field(default_factory=list)  # areas that count for no class
    # Most tools export every frame of a task, so one without shapes may never have been opened.
    opened: bool = False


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


def enclosed(name: str, outlines: Sequence[Any]) -> Shape:
    """Polygons with whole numbers between pixels, filled as COCO does."""
    rings = [ring.ravel().tolist() for ring in map(checked_points, outlines) if len(ring) > 2]

    def paint(size: Size) -> np.ndarray:
        if not rings:
            return np.zeros(size, bool)
        return decode(pycocotools.mask.merge(pycocotools.mask.frPyObjects(rings, *size)), size)

    return Shape(name, paint)


def ellipse(name: str, centre: Any, radii: Any, angle: float = 0) -> Shape:
    outline = np.add(centre, np.c_[np.cos(_CIRCLE), np.sin(_CIRCLE)] * radii)
    return polygon(name, [_turned(outline, angle, centre)])


def line(name: str, points: Any) -> Shape:
    return _strokes(name, [_fixed_point(points)])


def dots(name: str, points: Any) -> Shape:
    return _strokes(name, _fixed_point(points)[:, None])


def box(name: str, corners: Any, angle: float = 0, pivot: Any = None) -> Shape:
    """Turned clockwise by `angle` radians, about its centre unless `pivot` is given."""
    points = checked_points(corners)
    (left, top), (right, bottom) = points.min(0), points.max(0)
    outline = np.array([(left, top), (right, top), (right, bottom), (left, bottom)])
    outline = _turned(outline, angle, outline.mean(0) if pivot is None else pivot)
    return replace(polygon(name, [outline]), is_box=True)


def bitmap(name: str, png: bytes, origin: Any, size: Size | None = None) -> Shape:
    """Its opaque or non-black pixels are inside. It must have `size`, if one is given."""
    pixels = cv2.imdecode(np.frombuffer(png, np.uint8), cv2.IMREAD_UNCHANGED) if png else None
    if pixels is None:
        raise ValueError(f"the bitmap of {name!r} is no PNG")
    if size not in (None, pixels.shape[:2]):
        raise ValueError(f"the bitmap of {name!r} does not have its image's size")
    return patch(name, np.atleast_3d(pixels)[..., -1] > 0, origin)


def patch(name: str, inside: np.ndarray, origin: Any) -> Shape:
    """Pixels whose top left one lies at (x, y)."""
    shift = np.array([[1, 0, int(origin[0])], [0, 1, int(origin[1])]], float)
    return Shape(name, lambda size: cv2.warpAffine(inside.view(np.uint8), shift, size[::-1]) > 0)


def checked_points(points: Any) -> np.ndarray:
    pairs = np.reshape(np.asarray(points, float), (-1, 2))
    if not len(pairs) or not (np.abs(pairs) < _FARTHEST).all():
        raise ValueError("a shape has no points, or points far outside any image")
    return pairs


def _strokes(name: str, paths: Iterable[np.ndarray]) -> Shape:
    doubled = [path.repeat(2, axis=0) for path in paths]  # so that a single point shows too

    def paint(size: Size) -> np.ndarray:
        canvas = cv2.polylines(np.ones(size, np.uint8), doubled, False, 0, shift=_SUBPIXEL_BITS)
        distance = cv2.distanceTransform(canvas, cv2.DIST_L2, cv2.DIST_MASK_PRECISE)
        return distance <= _LINE_WIDTH * max(size) / 2

    return Shape(name, paint)


def _turned(points: np.ndarray, angle: float, pivot: Any) -> np.ndarray:
    cos, sin = np.cos(angle), np.sin(angle)
    return (points - pivot) @ [[cos, sin], [-sin, cos]] + pivot


def _fixed_point(points: Any) -> np.ndarray:
    return np.rint(checked_points(points) * 2**_SUBPIXEL_BITS).astype(np.int32)
