"""Checks of a fetched set. They judge content, so a copy that was saved again still passes."""

import csv
import hashlib
import io
from collections.abc import Callable, Mapping
from pathlib import Path

from pvtriage.datasets.el.masks.legend import read_legend
from pvtriage.datasets.el.masks.raster import read_mask
from pvtriage.datasets.el.sources.escdd import LATER_FOLDER, LEGEND, ORIGINAL, mask_of
from pvtriage.decoding import read_text
from pvtriage.el.images import read_image
from pvtriage.errors import InputError

Check = Callable[[Path], list[str]]  # raises InputError, or returns remarks for the user

_DIGEST_LENGTH = 16
_DIFFERS = "differs from the published data. Use an unchanged copy."
_ESCDD_IMAGES = {"train": 552, "val": 70, "test": 71}
_ESCDD_LATER_IMAGES = 117
_ESCDD_PIXELS = {"val": "8d3c20ce9e23582f", "test": "5fd8869bec450439"}


def texts(digests: Mapping[str, str]) -> Check:
    """Files whose text, whatever its line ends, has these digests."""

    def check(folder: Path) -> list[str]:
        for name, expected in digests.items():
            if text_digest("\n".join(read_text(folder / name).splitlines())) != expected:
                raise InputError(folder / name, _DIFFERS)
        return []

    return check


def column(name: str, header: str, expected: str) -> Check:
    """A table that was converted, and so is judged by the one column that must be exact."""

    def check(folder: Path) -> list[str]:
        rows = csv.DictReader(io.StringIO(read_text(folder / name)))
        if text_digest("\n".join(row.get(header) or "" for row in rows)) != expected:
            raise InputError(folder / name, _DIFFERS)
        return []

    return check


def images(*names: str) -> Check:
    def check(folder: Path) -> list[str]:
        for name in names:
            read_image(folder / name)
        return []

    return check


def photographs(count: int) -> Check:
    """A check that there are at least `count` JPEG files, and that all can be read."""

    def check(folder: Path) -> list[str]:
        names = [path.name for path in folder.glob("*.jpg")]
        if len(names) < count:
            raise InputError(
                folder, f"holds {len(names)} of {count} photographs. Use a whole copy."
            )
        return images(*names)(folder)

    return check


def escdd(folder: Path) -> list[str]:
    """Every image has a mask of known classes, and whole held-out splits have their pixels."""
    legend = read_legend(folder / LEGEND)
    remarks = []
    for split, published in _ESCDD_IMAGES.items():
        pictures, masks = folder / f"el_images_{split}", folder / f"el_masks_{split}"
        names = sorted(path.name for path in pictures.glob("*") if ORIGINAL.fullmatch(path.name))
        if not names:
            raise InputError(pictures, "holds no image. Use a copy with all three splits.")
        pixels = hashlib.sha256()
        for name in names:
            image = read_image(pictures / name)
            pixels.update(image.tobytes() + read_mask(masks / name, legend, image.shape).tobytes())
        if len(names) != published:
            remarks.append(f"{pictures.name} holds {len(names)} images of {published} published.")
        elif not pixels.hexdigest().startswith(_ESCDD_PIXELS.get(split, "")):
            raise InputError(pictures, f"with its masks, {_DIFFERS}")
    later = sorted((folder / LATER_FOLDER).glob("el_images_*/*.png"))
    for path in later:
        read_mask(mask_of(path), legend, read_image(path).shape)
    if len(later) != _ESCDD_LATER_IMAGES:
        remarks.append(
            f"{LATER_FOLDER} holds {len(later)} images of {_ESCDD_LATER_IMAGES} published."
        )
    return remarks


def text_digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:_DIGEST_LENGTH]
