"""Bringing one image and its masks from the camera to the pipeline's scale and direction."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import cv2
import numpy as np

from pvtriage.datasets.el.cells import IGNORE, Cell
from pvtriage.datasets.el.preprocessing.capture import Capture
from pvtriage.datasets.el.preprocessing.corrections import (
    correct_sensor,
    find_corners,
    rectification,
)
from pvtriage.datasets.el.preprocessing.snr_and_contrast import signal_to_noise
from pvtriage.el.images import read_image, to_uint8
from pvtriage.el.ribbons import ribbons_are_horizontal
from pvtriage.errors import InputError

Transform = Callable[[np.ndarray], np.ndarray]

# A set's calibration frames serve one image after another.
_read_frame = lru_cache(maxsize=4)(read_image)


def to_standard_view(cell: Cell, capture: Capture, cell_width: int) -> Cell:
    """Correct sensor, background and perspective, then scale, and turn the ribbons vertical."""
    cell = replace(cell, image=to_uint8(_corrected(cell.image, capture), capture.bits))
    if capture.prepared:
        return cell
    if capture.corners is not None:
        cell = _rectified(cell, capture)
    cell = _scaled(cell, cell_width / (capture.cell_width or max(cell.image.shape)))
    if capture.ribbons == "horizontal" or (
        capture.ribbons == "auto" and ribbons_are_horizontal(cell.image)
    ):
        return _transformed(cell, _turned_clockwise, _turned_clockwise)
    return cell


def capture_snr(image: np.ndarray, capture: Capture) -> float:
    """NaN unless the capture has both a repeated frame and a background frame."""
    if capture.repeat is None or capture.background is None:
        return math.nan
    return signal_to_noise(image, _read_frame(capture.repeat), _read_frame(capture.background))


def _frame(path: Path | None) -> np.ndarray | None:
    return None if path is None else _read_frame(path)


def _corrected(image: np.ndarray, capture: Capture) -> np.ndarray:
    dark, flat, background = map(_frame, (capture.dark, capture.flat, capture.background))
    if dark is None and flat is None and background is None:
        return image
    signal = correct_sensor(image, dark, flat)
    if background is not None:
        signal -= correct_sensor(background, dark, flat)
    return np.rint(signal).clip(0, np.iinfo(image.dtype).max).astype(image.dtype)


def _rectified(cell: Cell, capture: Capture) -> Cell:
    corners = find_corners(cell.image) if capture.corners == "auto" else np.array(capture.corners)
    if corners is None:
        raise InputError(cell.id, "no lit cell to take corners from. List them in set.yaml.")
    matrix, size = rectification(corners)
    return _transformed(
        cell,
        lambda image: cv2.warpPerspective(image, matrix, size),
        lambda mask: cv2.warpPerspective(
            mask, matrix, size, flags=cv2.INTER_NEAREST, borderValue=(IGNORE,)
        ),
    )


def _scaled(cell: Cell, factor: float) -> Cell:
    size = [max(round(side * factor), 1) for side in cell.image.shape[::-1]]
    # Bilinear shrinking skips pixels, and with them thin cracks.
    smooth = cv2.INTER_AREA if factor < 1 else cv2.INTER_LINEAR
    return _transformed(
        cell,
        lambda image: cv2.resize(image, size, interpolation=smooth),
        lambda mask: cv2.resize(mask, size, interpolation=cv2.INTER_NEAREST_EXACT),
    )


def _turned_clockwise(pixels: np.ndarray) -> np.ndarray:
    return cv2.rotate(pixels, cv2.ROTATE_90_CLOCKWISE)


def _transformed(cell: Cell, of_image: Transform, of_mask: Transform) -> Cell:
    annotations = {
        name: replace(annotation, mask=of_mask(annotation.mask))
        for name, annotation in cell.annotations.items()
    }
    return replace(cell, image=of_image(cell.image), annotations=annotations)
