"""One EL image of a cell, with its masks and its place in the data."""

from collections.abc import Collection
from dataclasses import dataclass, field

import cv2
import numpy as np

from pvtriage.provenance import Origin, Split

IGNORE = 255  # the mask value of pixels that no loss or score may count

LATER_SOURCE = "escdd_later"

# The tags that a cell can carry.
ELPV_COPY = "elpv_copy"  # an ELPV cell in another set, so under ELPV's non-commercial terms
FIXED_SPLIT = "fixed_split"  # its source chose the split, and other sources give way to it
SHARES_MODULE = "shares_module"  # held out, but its module also occurs in training
HALF_CUT, CHAMFERED = "half_cut", "chamfered"  # by the gaps in its mask
MONO = "mono"
POLY = "poly"


@dataclass(frozen=True)
class Annotation:
    """A mask of class indices. Class 0 is the background.

    A class outside `known` was never drawn on this image: its background may hold that class.
    """

    mask: np.ndarray  # uint8, the image's size
    classes: tuple[str, ...]
    known: frozenset[str]
    origin: Origin

    @property
    def known_flags(self) -> np.ndarray:
        """Whether each class is known, the background always."""
        return np.array([True, *(name in self.known for name in self.classes[1:])])


@dataclass(frozen=True)
class Cell:
    """`annotations` is keyed by annotation set before the merge, and by class scheme after it."""

    id: str  # unique among all sources
    source: str
    module: str
    split: Split
    image: np.ndarray  # grey; uint8, or before preprocessing also uint16
    enhanced: np.ndarray | None = None  # `image` after CLAHE
    annotations: dict[str, Annotation] = field(default_factory=dict)
    grade: float | None = None  # an expert's probability that the cell is defective
    tags: frozenset[str] = frozenset()


def defect_mask(
    drawn: Annotation, defects: Collection[str], ignored: Collection[str] = ()
) -> np.ndarray:
    """1 on `defects`, IGNORE on the other `ignored` classes and on what was not drawn, else 0."""
    table = np.full(256, IGNORE, np.uint8)
    table[: len(drawn.classes)] = [
        1 if name in defects else IGNORE if name in ignored else 0 for name in drawn.classes
    ]
    return cv2.LUT(drawn.mask, table)
