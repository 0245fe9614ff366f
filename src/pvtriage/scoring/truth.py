"""From a mask of many classes to the two that an anomaly map is about."""

from collections.abc import Collection

import cv2
import numpy as np

from pvtriage.el.cells import IGNORE, Annotation


def defect_mask(
    drawn: Annotation, defects: Collection[str], ignored: Collection[str] = ()
) -> np.ndarray:
    """1 on `defects`, IGNORE on the other `ignored` classes and on what was not drawn, else 0."""
    table = np.full(256, IGNORE, np.uint8)
    table[: len(drawn.classes)] = [
        1 if name in defects else IGNORE if name in ignored else 0 for name in drawn.classes
    ]
    return cv2.LUT(drawn.mask, table)
