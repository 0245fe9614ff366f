"""A user's photograph: its light, what the camera noted, and what was done to read it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from functools import partial
from pathlib import Path

import cv2
import numpy as np
from PIL import ExifTags, Image

from pvtriage.el import false_colour
from pvtriage.el.images import (
    MAX_PIXELS,
    checked_pixels,
    open_picture,
    read_image,
    read_picture,
    to_uint8,
)
from pvtriage.errors import InputError

RAW_SUFFIXES = frozenset(
    {".arw", ".cr2", ".cr3", ".crw", ".dng", ".nef", ".nrw", ".orf", ".pef", ".raf", ".rw2", ".srw"}
)
_GLANCE = 64  # px: enough to tell false colour


class Notice(StrEnum):
    FALSE_COLOUR = "false_colour"
    UNKNOWN_COLOURS = "unknown_colours"  # the only one that withholds a verdict
    MORE_PAGES = "more_pages"
    MORE_MODULES = "more_modules"
    FAINT_STRINGS = "faint_strings"
    LOW_CURRENT = "low_current"


@dataclass(frozen=True)
class Photograph:
    light: np.ndarray  # as from `read_image`
    taken: datetime | None = None  # by the camera's clock
    camera: str | None = None
    notices: tuple[Notice, ...] = ()


def read_photograph(path: Path) -> Photograph:
    if path.suffix.lower() in RAW_SUFFIXES:
        return _read_raw(path)
    picture, notices = open_picture(path), []
    taken, camera = _noted(picture)
    with suppress(OSError, ValueError, TypeError, SyntaxError, EOFError):
        # A JPEG's further frames are previews.
        if picture.format != "MPO" and getattr(picture, "n_frames", 1) > 1:
            notices.append(Notice.MORE_PAGES)
    light, of_colours = _light(picture, partial(read_picture, path), partial(read_image, path))
    return Photograph(light, taken, camera, (*notices, *of_colours))


def photograph_of(array: np.ndarray, name: Path) -> Photograph:
    """The photograph that a file with these pixels would give. `name` is for messages."""
    pixels = checked_pixels(array, name)
    if pixels.ndim == 2:
        return Photograph(pixels)
    picture = Image.fromarray(to_uint8(pixels))
    light, notices = _light(
        picture, picture.copy, partial(cv2.cvtColor, pixels, cv2.COLOR_RGB2GRAY)
    )
    return Photograph(light, notices=notices)


def _light(
    picture: Image.Image, in_colour: Callable[[], Image.Image], in_grey: Callable[[], np.ndarray]
) -> tuple[np.ndarray, tuple[Notice, ...]]:
    """A glance at the picture tells in which of the two ways it must be read."""
    if (glance := _colours_of(picture)) is not None:
        if (colours := false_colour.fitting_map(glance)) is not None:
            light = false_colour.undo(np.asarray(in_colour().convert("RGB")), colours)
            return light, (Notice.FALSE_COLOUR,)
        if false_colour.has_many_hues(glance):
            return in_grey(), (Notice.UNKNOWN_COLOURS,)
    return in_grey(), ()


def _colours_of(picture: Image.Image) -> np.ndarray | None:
    """A sample of its pixels, unless it is grey."""
    if picture.mode not in ("RGB", "RGBA", "P", "CMYK"):
        return None
    try:
        picture.draft("RGB", (_GLANCE, _GLANCE))
        picture.info.pop("transparency", None)
        return np.array(picture.resize((_GLANCE, _GLANCE), Image.Resampling.NEAREST).convert("RGB"))
    except (OSError, ValueError, SyntaxError, EOFError):
        return None  # reading it will say what is wrong


def _noted(picture: Image.Image) -> tuple[datetime | None, str | None]:
    """When it was taken, and with what. Damaged tags cost only themselves."""
    tags, taken = ExifTags.Base, None
    try:
        exif = Image.Image.getexif(picture)  # a PNG's own method would decode the pixels
        noted = {**exif, **exif.get_ifd(ExifTags.IFD.Exif)}
    except (OSError, ValueError, TypeError, SyntaxError, KeyError):
        return None, None
    original, saved, make, model = (
        each.strip("\0 ") if isinstance(each := noted.get(tag), str) else ""
        for tag in (tags.DateTimeOriginal, tags.DateTime, tags.Make, tags.Model)
    )
    with suppress(ValueError):
        taken = datetime.strptime(original or saved, "%Y:%m:%d %H:%M:%S")
    repeats_make = make and model.casefold().startswith(make.split()[0].casefold())
    return taken, (model if repeats_make else f"{make} {model}".strip()) or None


def _read_raw(path: Path) -> Photograph:
    """Read a raw file in proportion to the light.

    Infrared passes all colour filters, so the colours are summed.
    """
    try:
        import rawpy
    except ImportError:
        cause = 'a camera raw file. Run `pip install "pvtriage[raw]"`, or export it as TIFF.'
        raise InputError(path, cause) from None
    try:
        with path.open("rb") as file, rawpy.imread(file) as raw:
            if raw.sizes.width * raw.sizes.height > MAX_PIXELS:
                raise InputError(path, f"more than {MAX_PIXELS // 10**6} megapixels.")
            colours = raw.postprocess(
                demosaic_algorithm=rawpy.DemosaicAlgorithm.LINEAR,
                output_color=rawpy.ColorSpace.raw,
                user_wb=[1, 1, 1, 1],
                gamma=(1, 1),
                no_auto_bright=True,
                output_bps=16,
            )
    except OSError as error:
        raise InputError(path, f"cannot be read ({error.strerror}).") from None
    except rawpy.LibRawError:
        raise InputError(
            path, "not a whole raw file of a known camera. Export it as TIFF."
        ) from None
    channels = np.atleast_3d(colours).shape[2]
    light = cv2.transform(colours, np.full((1, channels), 1 / channels)).reshape(colours.shape[:2])
    try:  # most raw formats keep their tags as a TIFF does
        return Photograph(light, *_noted(Image.open(path, formats=["TIFF"])))
    except (OSError, ValueError):
        return Photograph(light)
