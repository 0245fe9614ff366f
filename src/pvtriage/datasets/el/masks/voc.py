"""Pascal VOC, as PVEL-AD uses it: boxes only."""

from pathlib import Path
from xml.etree import ElementTree

from pvtriage.datasets.el.masks.drawing import Drawing, Shape, box

_EDGES = ("xmin", "ymin", "xmax", "ymax")


def parse(root: ElementTree.Element, path: Path) -> list[Drawing]:
    if root.tag != "annotation":
        raise ValueError(f"its root is <{root.tag}>, where VOC has <annotation>")
    size = tuple(int(float(root.findtext(f"size/{side}") or 0)) for side in ("height", "width"))
    # The recorded file name is often stale, since VOC pairs files by their own names.
    return [Drawing(path.stem, size if all(size) else None, [*map(_box, root.findall("object"))])]


def _box(item: ElementTree.Element) -> Shape:
    if item.find("bndbox") is None:
        raise ValueError("an object has no <bndbox>, as in formats other than VOC. Export as COCO")
    edges = [float(item.findtext(f"bndbox/{edge}", "")) - 1 for edge in _EDGES]  # VOC counts from 1
    return box(item.findtext("name", ""), edges)
