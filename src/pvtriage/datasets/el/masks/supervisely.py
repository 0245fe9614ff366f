"""Supervisely's project format, in and out: meta.json, then DATASET/img and DATASET/ann."""

import base64
import io
import json
import zipfile
import zlib
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from PIL import Image

from pvtriage.datasets.el.masks.blame import blaming
from pvtriage.datasets.el.masks.drawing import Drawing, Shape, bitmap, box, line, polygon
from pvtriage.datasets.el.masks.round_trip import CHECKED, PRELABEL
from pvtriage.decoding import read_text
from pvtriage.files import atomic_file

META = "meta.json"
_NESTED = "datasets"  # the folder in which a data set keeps others
_PNG_START = b"\x89PNG"
_GOLDEN_ANGLE = 69  # in OpenCV's hue, 0 to 180: neighbouring classes get distant colours


def parse(content: dict[str, Any], path: Path) -> list[Drawing]:
    dataset = path.parent.parent
    while dataset.parent.name == _NESTED:
        dataset = dataset.parents[1]
    project = [
        each / META for each in (*path.parents[:3], dataset.parent) if (each / META).is_file()
    ]
    declared = _declared(project[0]) if project else []
    size = int(content["size"]["height"]), int(content["size"]["width"])
    shapes = [_shape(each) for each in content["objects"]]
    tags = {tag["name"]: tag.get("value") for tag in content.get("tags", [])}
    # A pre-label's digest tells later whether someone has deleted its shapes.
    opened = not tags.keys().isdisjoint({CHECKED, PRELABEL})
    return [Drawing(path.stem, size, shapes, declared, tags, opened=opened)]


def _declared(meta: Path) -> list[str]:
    with blaming(meta):
        return [each["title"] for each in json.loads(read_text(meta))["classes"]]


def _shape(item: dict[str, Any]) -> Shape:
    name, kind = item["classTitle"], item.get("geometryType")
    if item.get("bitmap"):
        data = base64.b64decode(item["bitmap"]["data"])
        png = data if data.startswith(_PNG_START) else zlib.decompress(data)
        return bitmap(name, png, item["bitmap"]["origin"])
    if kind == "polygon":
        return polygon(name, [item["points"]["exterior"]], item["points"].get("interior", []))
    if kind == "multipolygon":
        parts = [
            polygon(name, [each["exterior"]], each.get("interior", [])) for each in item["parts"]
        ]
        return Shape(
            name,
            lambda size: np.logical_or.reduce([each.paint(size) for each in parts], initial=False),
        )
    if kind == "oriented_bbox":
        points = item["points"]
        return box(name, points["exterior"] if isinstance(points, dict) else points, item["angle"])
    if kind in ("line", "point"):
        return line(name, item["points"]["exterior"])
    if kind == "rectangle":
        return box(name, item["points"]["exterior"])
    raise ValueError(f"{name!r} is a {kind}, which is not read")


def write_project(
    items: Iterable[tuple[str, np.ndarray, np.ndarray, Mapping[str, str]]],
    classes: Sequence[str],
    tags: Mapping[str, str],
    path: Path,
) -> None:
    """Zip (name, image, mask of indices into `classes`, tags). `tags` gives each tag's type."""
    meta = {
        "classes": [
            {"title": name, "shape": "bitmap", "color": _colour(index)}
            for index, name in enumerate(classes[1:])
        ],
        "tags": [
            {"name": name, "value_type": kind, "color": _colour(index)}
            for index, (name, kind) in enumerate(tags.items())
        ],
        "projectType": "images",
    }
    with atomic_file(path) as draft, zipfile.ZipFile(draft, "w") as project:

        def add(member: str, data: str | bytes) -> None:
            project.writestr(zipfile.ZipInfo(f"prelabels/{member}"), data)

        add(META, json.dumps(meta, indent=2))
        for name, image, mask, values in items:
            present = [index for index in range(1, len(classes)) if index in mask]
            annotation = {
                "description": "",
                "tags": [{"name": tag, "value": value} for tag, value in values.items()],
                "size": {"height": image.shape[0], "width": image.shape[1]},
                "objects": [_bitmap_object(classes[index], mask == index) for index in present],
            }
            add(f"cells/img/{name}.png", cv2.imencode(".png", image)[1].tobytes())
            add(f"cells/ann/{name}.png.json", json.dumps(annotation))


def _bitmap_object(name: str, pixels: np.ndarray) -> dict[str, Any]:
    left, top, width, height = cv2.boundingRect(pixels.astype(np.uint8))
    patch = Image.fromarray(pixels[top : top + height, left : left + width].astype(np.uint8))
    patch.putpalette([0, 0, 0, 255, 255, 255])
    png = io.BytesIO()
    patch.save(png, "PNG", transparency=0)
    data = base64.b64encode(zlib.compress(png.getvalue())).decode()
    return {
        "classTitle": name,
        "description": "",
        "geometryType": "bitmap",
        "tags": [],
        "bitmap": {"data": data, "origin": [left, top]},
    }


def _colour(index: int) -> str:
    hsv = np.array([[[index * _GOLDEN_ANGLE % 180, 230, 255]]], np.uint8)
    return "#" + cv2.cvtColor(hsv, cv2.COLOR_HSV2RGB).tobytes().hex().upper()
