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
    UNEVEN = 4


# Under the names of either class scheme.
LAYER_OF_CLASS = {
    "crack": Layer.CRACK,
    **dict.fromkeys(("inactive", "dead_cell", "dark_zone"), Layer.INACTIVE),
    "gridline": Layer.GRIDLINE,
}
CORROSION_CLASSES = ("corrosion_rbn", "corrosion_cell")
# Classes that are worth naming, but by themselves cost no power.
MARK_CLASSES = (
    *("crack_rbn_edge", "rings", "material", "belt_mark"),
    *("edge_dark", "scuff", "brightening", "star"),
)
# The gravest first. The degraded ones are those that no crack has made.
FINDINGS = (
    "dark",
    "inactive",
    "broken_ribbon",
    "corrosion",
    "dim",
    "cracked",
    "uneven",
    "gridline",
)
DEGRADED = frozenset({"broken_ribbon", "corrosion", "dim", "uneven"})
_SPECK = 0.04  # in lengths of the cell's longer side: a shorter mark is noise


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
    uneven_share: float = 0
    uneven_cause: str | None = None  # broken_ribbon, corrosion, or uneven if it has no name
    crack_mode: str | None = None  # A, B or C
    marks: tuple[str, ...] = ()
    resistance: float = 0  # that the uneven part adds, in a sound cell's Voc over its Isc

    def findings(self, limits: Limits) -> list[str]:
        """The gravest first."""
        if self.relative_brightness < limits.min_brightness:
            return ["dark"]
        found = {
            "inactive": self.inactive_share >= limits.min_inactive_share
            or self.inactive_share > limits.max_inactive_share,
            self.uneven_cause: self.uneven_share >= limits.min_uneven_share
            or self.uneven_share > limits.max_uneven_share,
            "dim": self.relative_brightness < limits.dim_brightness * (1 - self.inactive_share),
            "cracked": self.crack_length >= limits.min_crack_length,
            "gridline": self.gridline_faults >= limits.min_gridline_faults,
        }
        return [name for name in FINDINGS if found.get(name)]


def defect_layers(labels: np.ndarray, classes: Sequence[str]) -> np.ndarray:
    """A model's labels as indices of Layer, with 0 for all else."""
    table = np.zeros(256, np.uint8)
    table[: len(classes)] = [LAYER_OF_CLASS.get(name, 0) for name in classes]
    return cv2.LUT(labels, table)


def line_lengths(mask: np.ndarray) -> list[float]:
    """The length of each thin, connected mark with its branches, in the mask's longer side."""
    if not mask.any():
        return []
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
