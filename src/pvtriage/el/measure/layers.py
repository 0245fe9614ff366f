"""The layers of defects that are marked in a picture, and the length of its lines."""

from collections.abc import Sequence
from enum import IntEnum

import cv2
import numpy as np


class Layer(IntEnum):
    CRACK = 1
    INACTIVE = 2
    GRIDLINE = 3
    UNEVEN = 4


# The finding that an uneven area of each class gets.
CAUSE_OF_CLASS = {
    **dict.fromkeys(("corrosion_rbn", "corrosion_cell"), "corrosion"),
    "broken_ribbon": "broken_ribbon",
    "blotch": "uneven",
}
# Under the names of any class scheme.
LAYER_OF_CLASS = {
    **dict.fromkeys(("crack", "star"), Layer.CRACK),  # a star is the core of an impact
    **dict.fromkeys(("inactive", "dead_cell", "dark_zone"), Layer.INACTIVE),
    "gridline": Layer.GRIDLINE,
    **dict.fromkeys(CAUSE_OF_CLASS, Layer.UNEVEN),
}
# Classes that are worth naming, but by themselves cost no power.
MARK_CLASSES = (
    *("crack_rbn_edge", "rings", "material", "belt_mark"),
    *("edge_dark", "scuff", "brightening", "star"),
)
_SPECK = 0.04  # in lengths of the cell's longer side: a shorter mark is noise
_LEAST_IMPACT, _IMPACT_LENGTH = 100, 0.1  # a core of so many pixels is a crack of that length


def defect_layers(labels: np.ndarray, classes: Sequence[str]) -> np.ndarray:
    """A model's labels as indices of Layer, with 0 for all else."""
    table = np.zeros(256, np.uint8)
    table[: len(classes)] = [LAYER_OF_CLASS.get(name, 0) for name in classes]
    return cv2.LUT(labels, table)


def crack_length(cracks: np.ndarray, cores: np.ndarray) -> float:
    """The length of one cell's cracks. An impact is a crack, even if only its core can be seen."""
    has_impact = np.count_nonzero(cracks & cores) >= _LEAST_IMPACT
    return float(max(sum(line_lengths(cracks)), _IMPACT_LENGTH * has_impact))


def line_lengths(mask: np.ndarray) -> list[float]:
    """The length of each thin, connected mark with its branches, in the mask's longer side."""
    if not mask.any():
        return []
    pixels = mask.astype(np.uint8)
    count, marks = cv2.connectedComponents(pixels)
    rounds = np.zeros(count)
    for outline in cv2.findContours(pixels, cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)[0]:
        x, y = outline[0, 0]
        # Smoothed, since a staircase of pixels is longer than the line that it draws.
        rounds[marks[y, x]] += cv2.arcLength(cv2.approxPolyDP(outline, 1, True), True)
    # An outline runs along both sides of a line, and across both of its ends.
    widths = np.bincount(marks[pixels > 0])[1:] / (rounds[1:] / 2 + 1)
    lengths = (rounds[1:] / 2 - widths + 1) / max(mask.shape)
    return lengths[lengths >= _SPECK].tolist()
