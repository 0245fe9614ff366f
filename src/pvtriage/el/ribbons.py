"""Finding a cell's ribbons (busbars) without a network: they are long, thin, dark lines."""

from collections.abc import Iterator

import cv2
import numpy as np

from pvtriage.peaks import find_peaks

_MARGIN = 0.06  # of the side: cell borders are dark lines too
_MIN_DEPTH = 0.06  # of the surrounding brightness
_GRAIN = 0.01  # a shallower dip is no line
_WIDEST = 0.08  # of the side


def ribbons_are_horizontal(image: np.ndarray) -> bool:
    """Whether the dark lines across outweigh those down."""
    return _weight_of_lines(image.T) > _weight_of_lines(image)


def find_ribbons(image: np.ndarray) -> np.ndarray:
    """A mask of the vertical ribbons of one cell, each as wide as its dip at half depth."""
    height, width = image.shape
    darkness = cv2.blur(_darkness(image), (1, height // 8 + 1))
    columns, rows = np.arange(width), np.arange(height)
    mask = np.zeros(image.shape, bool)
    for peak, breadth in _dips(_line_depths(image)):
        # A ribbon is straight, but seldom quite parallel to the image's edge.
        near = np.abs(columns - peak) <= breadth
        weights = np.square(darkness[:, near]) + 1e-9
        centres = weights @ columns[near] / weights.sum(1)
        line = np.polyval(np.polyfit(rows, centres, 1, w=np.sqrt(weights.sum(1))), rows)
        mask |= np.abs(columns - line[:, None]) <= max(breadth / 2, 1)
    return mask


def _weight_of_lines(image: np.ndarray) -> float:
    """Depths add up unsquared, so that many faint ribbons outweigh a few gaps between cells."""
    depths = np.median(_darkness(image), axis=0)
    margin = round(_MARGIN * len(depths))
    return sum(
        line.prominence for line in find_peaks(depths[margin : len(depths) - margin], _GRAIN)
    )


def _dips(depths: np.ndarray) -> Iterator[tuple[int, int]]:
    """The column and the width at half depth of each deep line, the deepest first."""
    floor, left = max(_MIN_DEPTH, 0.4 * depths.max()), depths.copy()
    while left.max() >= floor:
        peak = int(left.argmax())
        shallow = np.flatnonzero(left < left[peak] / 2)
        start, end = shallow[shallow < peak][-1], shallow[shallow > peak][0]
        breadth = int(end - start - 1)
        yield peak, breadth
        left[max(start - breadth, 0) : end + breadth] = 0


def _darkness(image: np.ndarray) -> np.ndarray:
    """How far each pixel lies below its left and right surroundings, as a share of them."""
    span = 2 * round(_WIDEST * max(image.shape) / 2) + 1
    pixels = cv2.blur(np.ascontiguousarray(image, np.float32), (1, span))
    surroundings = cv2.morphologyEx(pixels, cv2.MORPH_CLOSE, np.ones((1, span), np.uint8))
    return 1 - (pixels + 1) / (surroundings + 1)


def _line_depths(image: np.ndarray) -> np.ndarray:
    depths = np.median(_darkness(image), axis=0)
    margin = max(round(_MARGIN * len(depths)), 1)
    depths[:margin] = depths[-margin:] = 0
    return depths
