"""CVAT for images: one annotations.xml for a whole task."""

from xml.etree.ElementTree import Element

import numpy as np

from pvtriage.datasets.el.masks.drawing import (
    Drawing,
    Shape,
    box,
    dots,
    ellipse,
    enclosed,
    line,
    patch,
)

_TO_CENTRES = 0.5  # CVAT's whole numbers lie between pixels


def parse(root: Element) -> list[Drawing]:
    if root.find("track") is not None:
        raise ValueError("it holds a video's tracks, where CVAT for images has none")
    declared = [
        label.findtext("name", "")
        for label in root.iterfind("meta/*/labels/label")
        if label.findtext("type") != "tag"
    ]
    return [
        Drawing(
            image.attrib["name"],
            (int(image.attrib["height"]), int(image.attrib["width"])),
            [_shape(item) for item in image if item.tag != "tag"],
            declared,
        )
        for image in root.iterfind("image")
    ]


def _shape(item: Element) -> Shape:
    def numbers(*keys: str) -> np.ndarray:
        return np.array([item.attrib[key] for key in keys], float)

    name, angle = item.attrib["label"], np.radians(float(item.get("rotation", 0)))
    if item.tag == "box":
        return box(name, numbers("xtl", "ytl", "xbr", "ybr") - (0, 0, 1, 1), angle)
    if item.tag == "ellipse":
        return ellipse(name, numbers("cx", "cy") - _TO_CENTRES, numbers("rx", "ry"), angle)
    if item.tag == "mask":
        counts = [int(count) for count in item.attrib["rle"].split(",")]
        height, width = numbers("height", "width").astype(int)
        if sum(counts) != height * width:
            raise ValueError("the run lengths of a mask do not add up to its size")
        pixels = np.repeat(np.arange(len(counts)) % 2 == 1, counts).reshape(height, width)
        return patch(name, pixels, numbers("left", "top"))
    if item.tag not in ("polygon", "polyline", "points"):
        raise ValueError(f"{name!r} is a {item.tag}, which is not read")
    points = np.array(item.attrib["points"].replace(";", ",").split(","), float)
    if item.tag == "polygon":
        return enclosed(name, [points])
    return (line if item.tag == "polyline" else dots)(name, points - _TO_CENTRES)
