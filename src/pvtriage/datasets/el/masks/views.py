"""Whether an annotation saw its image as stored, or turned upright by its EXIF orientation."""

from pathlib import Path
from typing import NamedTuple

from pvtriage.datasets.el.masks.drawing import Size
from pvtriage.el.images import open_picture, orientation
from pvtriage.errors import InputError

SEGMENTED = ".mask.png"  # how `pvtriage el segment` names its masks, which are upright


class View(NamedTuple):
    size: Size
    orientation: int = 1  # still to be applied


def view_of_drawing(drawn_size: Size | None, image: Path, size: Size, stated: str | None) -> View:
    """`size` is the upright image's. Annotation tools show that, so it needs no stating."""
    views = _fitting(drawn_size, orientation(image), size)
    return views.get(stated or "upright") or next(iter(views.values()))


def view_of_mask(mask: Path, image: Path, size: Size, stated: str | None) -> View:
    tag = orientation(image)
    if tag == 1 or orientation(mask) > 1 or mask.name.endswith(SEGMENTED):
        return View(size)
    views = _fitting(open_picture(mask).size[::-1], tag, size)
    if len(views) == 1:
        return next(iter(views.values()))
    if not stated:
        raise InputError(
            mask,
            f"{image.name} has an EXIF rotation, which some programs apply and others do not. "
            "Say how the masks saw it, in set.yaml: `drawn_on: upright` or `drawn_on: stored`.",
        )
    return views[stated]


def _fitting(drawn_size: Size | None, tag: int, size: Size) -> dict[str, View]:
    views = {"upright": View(size), "stored": View(size[::-1] if tag > 4 else size, tag)}
    fitting = {name: view for name, view in views.items() if drawn_size in (None, view.size)}
    return fitting or {"upright": View(size)}
