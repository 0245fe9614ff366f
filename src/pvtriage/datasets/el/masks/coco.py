"""COCO: polygons and run lengths. An object with neither is a box."""

from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np
from pycocotools import mask as run_lengths

from pvtriage.datasets.el.masks.drawing import Drawing, Shape, Size, box, checked_points


def parse(content: dict[str, Any], path: Path) -> list[Drawing]:
    names = {category["id"]: category["name"] for category in content["categories"]}
    shapes = defaultdict(list)
    for item in content["annotations"]:
        shapes[item["image_id"]].append(_shape(item, names[item["category_id"]]))
    if orphans := set(shapes) - {image["id"] for image in content["images"]}:
        raise ValueError(f"annotations refer to the unlisted image {orphans.pop()!r}")
    # Roboflow lists the project itself as a parent category that nothing belongs to.
    parents = {category.get("supercategory") for category in content["categories"]}
    leaves = [c["name"] for c in content["categories"] if c.get("supercategory") == c["name"]]
    declared = [name for name in names.values() if name not in parents or name in leaves]
    return [
        Drawing(
            image["file_name"],
            (int(image["height"]), int(image["width"])),
            shapes[image["id"]],
            declared,
        )
        for image in content["images"]
    ]


def _shape(item: dict[str, Any], name: str) -> Shape:
    segmentation = item.get("segmentation")
    if not segmentation:
        left, top, width, height = map(float, item["bbox"])
        return box(name, [(left, top), (left + width - 1, top + height - 1)])
    if isinstance(segmentation, dict):
        return Shape(name, lambda size: _decode_runs(segmentation, size))
    rings = [checked_points(ring).ravel().tolist() for ring in segmentation]
    return Shape(name, lambda size: _fill([ring for ring in rings if len(ring) >= 6], size))


def _fill(rings: list[list[float]], size: Size) -> np.ndarray:
    if not rings:
        return np.zeros(size, bool)
    return _decode_runs(run_lengths.merge(run_lengths.frPyObjects(rings, *size)), size)


def _decode_runs(runs: dict[str, Any], size: Size) -> np.ndarray:
    """Not by pycocotools, which fills in whatever a damaged mask lacks."""
    counts = runs["counts"]
    if not isinstance(counts, list):
        counts = _unpack(counts.encode() if isinstance(counts, str) else counts)
    if tuple(runs["size"]) != size or sum(counts) != size[0] * size[1]:
        raise ValueError("the run lengths of a mask do not add up to its image's size")
    return np.repeat(np.arange(len(counts)) % 2 == 1, counts).reshape(size, order="F")


def _unpack(text: bytes) -> list[int]:
    """Signed numbers in groups of five bits; from the fourth on, the change from two before."""
    counts: list[int] = []
    number = shift = 0
    for group in (character - ord("0") for character in text):
        number |= (group & 0b11111) << shift
        shift += 5
        if not group & 0b100000:
            number -= bool(group & 0b10000) << shift
            counts.append(number + (counts[-2] if len(counts) > 2 else 0))
            number = shift = 0
    return counts
