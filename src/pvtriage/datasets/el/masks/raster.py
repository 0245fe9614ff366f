"""Masks that are images: class indices, colours, or black and white for a single class."""

from pathlib import Path

import numpy as np

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.datasets.el.masks.legend import Legend
from pvtriage.el.images import read_picture
from pvtriage.errors import InputError

_WHITE = 255
_SHOWN = 5
_8_TO_16_BITS = 257  # the factor by which editors widen 8 bits


def read_mask(path: Path, legend: Legend, shape: tuple[int, ...]) -> np.ndarray:
    """Indices into `legend.classes`, for an image of `shape`. 255 among indices is IGNORE."""
    picture = read_picture(path)
    if picture.format == "JPEG":
        raise InputError(path, "JPEG blurs a mask's values. Export the mask as PNG.")
    if picture.size != shape[::-1]:
        sizes = f"{picture.width}×{picture.height}, but its image is {shape[1]}×{shape[0]}"
        raise InputError(path, f"the mask is {sizes}. Export both at one size.")
    values = np.asarray(picture)
    if picture.mode.startswith("I"):
        was_widened = not (values % _8_TO_16_BITS).any()
        return _from_values(values // _8_TO_16_BITS if was_widened else values, legend, path)
    if picture.mode == "L" and values.max() <= max(legend.names):
        return _from_values(values, legend, path)
    rgb = np.asarray(picture.convert("RGBA"))
    rgb = rgb[..., :3] * (rgb[..., 3:] > 0)
    if picture.mode == "P":
        # An editor may renumber a palette, so colours that the legend knows outrank indices.
        by_colour = _from_colours(rgb, legend)
        if by_colour is not None:
            return by_colour
        return _from_values(values, legend, path)
    grey = rgb[..., 0]
    is_grey = (rgb == grey[..., None]).all()
    # Some of Pratt's colours are greys, such as the white of cracks.
    if not is_grey or not 0 < grey.max() <= max(legend.names):
        by_colour = _from_colours(rgb, legend)
        if by_colour is not None:
            return by_colour
    if is_grey:
        return _from_values(grey, legend, path)
    strangers = [c for c in _colours_in(rgb) if c not in legend.colours]
    listed = ", ".join(map(str, strangers[:_SHOWN]))
    raise InputError(
        path,
        f"{len(strangers)} colours are no class, such as {listed}. "
        "Add them to the class list, or export the mask without smoothing.",
    )


def _packed(rgb: np.ndarray) -> np.ndarray:
    return rgb.astype(np.int32) @ np.array([1 << 16, 1 << 8, 1], np.int32)


def _colours_in(rgb: np.ndarray) -> list[tuple[int, int, int]]:
    return [(code >> 16, code >> 8 & 255, code & 255) for code in np.unique(_packed(rgb)).tolist()]


def _from_colours(rgb: np.ndarray, legend: Legend) -> np.ndarray | None:
    """None unless every colour is a class."""
    codes = _packed(rgb)
    mask = np.zeros(codes.shape, np.uint8)
    for colour in _colours_in(rgb):
        if colour not in legend.colours:
            return None
        name = legend.names[legend.colours[colour]]
        mask[codes == _packed(np.array(colour))] = legend.classes.index(name)
    return mask


def _from_values(values: np.ndarray, legend: Legend, path: Path) -> np.ndarray:
    classes = legend.classes
    indices = {0: 0, IGNORE: IGNORE} | {v: classes.index(name) for v, name in legend.names.items()}
    present = np.flatnonzero(np.bincount(values.clip(0, 2**16).ravel())).tolist()
    if len(classes) == 2 and set(present) <= {0, _WHITE}:
        indices[_WHITE] = 1
    elif present == [0, _WHITE] and _WHITE not in legend.names:
        raise InputError(path, "black and white, but its folder has several classes. Name one.")
    if strangers := [value for value in present if value not in indices]:
        listed = ", ".join(map(str, strangers[:_SHOWN]))
        raise InputError(
            path,
            f"{len(strangers)} values are no class, such as {listed}. "
            "Add them to the class list, or export the mask without smoothing.",
        )
    return np.array([indices.get(value, 0) for value in range(256)], np.uint8)[values]
