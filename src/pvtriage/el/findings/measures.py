"""What a cell's mask and brightness say about it."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import cv2
import numpy as np

from pvtriage.settings.inspection import Limits


class Layer(IntEnum):
    CRACK = 1
    INACTIVE = 2
    GRIDLINE = 3


# Under the names of either class scheme.
LAYER_OF_CLASS = {
    "crack": Layer.CRACK,
    **dict.fromkeys(("inactive", "dead_cell", "dark_zone"), Layer.INACTIVE),
    "gridline": Layer.GRIDLINE,
}
_BLACK = 0.25  # of a cell's brightest tenth
# In lengths of the cell's longer side.
_SPECK = 0.04  # a shorter mark is noise
_RIM, _CORNER, _WIDER_THAN_RIBBONS = 0.02, 0.2, 0.07


@dataclass(frozen=True)
class CellMeasures:
    row: int  # from 1, at the picture's top
    column: int
    box: tuple[int, int, int, int]  # left, top, right and bottom in the flattened picture
    defect_score: float
    crack_length: float  # in lengths of the cell's longer side
    inactive_share: float
    gridline_faults: int
    relative_brightness: float

    def findings(self, limits: Limits) -> list[str]:
        """The gravest first."""
        if self.relative_brightness < limits.min_brightness:
            return ["dark"]
        found = {
            "inactive": self.inactive_share >= limits.min_inactive_share
            or self.inactive_share > limits.max_inactive_share,
            "cracked": self.crack_length >= limits.min_crack_length,
            "gridline": self.gridline_faults >= limits.min_gridline_faults,
        }
        return [name for name, holds in found.items() if holds]


def defect_layers(labels: np.ndarray, classes: Sequence[str]) -> np.ndarray:
    """A model's labels as indices of Layer, with 0 for all else."""
    table = np.zeros(256, np.uint8)
    table[: len(classes)] = [LAYER_OF_CLASS.get(name, 0) for name in classes]
    return cv2.LUT(labels, table)


def line_lengths(mask: np.ndarray) -> list[float]:
    """The length of each thin, connected mark with its branches, in the mask's longer side."""
    mask = mask.astype(np.uint8)
    count, marks, stats, _ = cv2.connectedComponentsWithStats(mask)
    rounds = np.zeros(count)
    for outline in cv2.findContours(mask, cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)[0]:
        x, y = outline[0, 0]
        # Smoothed, since a staircase of pixels is longer than the line that it draws.
        rounds[marks[y, x]] += cv2.arcLength(cv2.approxPolyDP(outline, 1, True), True)
    # An outline runs along both sides of a line, and across both of its ends.
    widths = stats[1:, cv2.CC_STAT_AREA] / (rounds[1:] / 2 + 1)
    lengths = (rounds[1:] / 2 - widths + 1) / max(mask.shape)
    return lengths[lengths >= _SPECK].tolist()


def black_areas(cell: np.ndarray) -> np.ndarray:
    """Where a wide part of a lit cell gives next to no light. Its rim and corners do not count."""
    side = max(cell.shape)
    black = cv2.blur(cell, (3, 3)) < _BLACK * np.quantile(cell[::4, ::4], 0.9)
    down, across = (np.minimum(np.arange(n), np.arange(n)[::-1]) / side for n in cell.shape)
    black &= (np.minimum.outer(down, across) > _RIM) & (np.add.outer(down, across) > _CORNER)
    width = round(_WIDER_THAN_RIBBONS * side)
    return cv2.morphologyEx(black.view(np.uint8), cv2.MORPH_OPEN, np.ones((width, width))) > 0


def relative_brightness(means: np.ndarray) -> np.ndarray:
    """Each cell's mean above black, over the median of the lit cells'."""
    means = means.clip(1e-6)
    return means / np.median(means[means >= 0.4 * np.quantile(means, 0.9)])
