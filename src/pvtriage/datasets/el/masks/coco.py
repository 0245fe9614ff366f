"""COCO: polygons and run lengths. An object with neither is a box."""

from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np

from pvtriage.datasets.el.masks import run_lengths
from pvtriage.datasets.el.masks.drawing import Drawing, Shape, box, checked_points, enclosed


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
            (int(image["height"]), int(image["width"])) if image.get("height") else None,
            shapes[image["id"]],
            declared,
        )
        for image in content["images"]
    ]


def _shape(item: dict[str, Any], name: str) -> Shape:
    segmentation = item.get("segmentation") or []
    if isinstance(segmentation, dict):
        return Shape(name, lambda size: run_lengths.decode(segmentation, size))
    # LabelMe writes a rectangle or a line as a polygon of two points.
    if any(len(checked_points(ring)) > 2 for ring in segmentation):
        return enclosed(name, segmentation)
    left, top, width, height = map(float, item["bbox"])
    turn = np.radians(item.get("attributes", {}).get("rotation", 0))  # CVAT's
    return box(name, [(left, top), (left + width - 1, top + height - 1)], turn)
