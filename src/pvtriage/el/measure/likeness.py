"""For each cell, a sound one of the same module to hold it against."""

from collections.abc import Sequence

import cv2
import numpy as np

_SIDE = 48  # px


def typical_siblings(
    picture: np.ndarray, boxes: Sequence[tuple[int, int, int, int]], is_sound: Sequence[bool]
) -> list[tuple[int, bool] | None]:
    """The index of the sound cell that looks most like each, and whether it does so half turned."""
    cells = np.array(
        [
            cv2.resize(
                picture[top:bottom, left:right], (_SIDE, _SIDE), interpolation=cv2.INTER_AREA
            )
            for left, top, right, bottom in boxes
        ],
        np.float32,
    ).reshape(len(boxes), -1)
    cells -= cells.mean(1, keepdims=True)
    cells /= np.linalg.norm(cells, axis=1, keepdims=True) + 1e-6
    likeness = np.stack([cells @ cells.T, cells @ cells[:, ::-1].T - 0.02], 1)
    own = np.arange(len(cells))
    likeness[own, :, own] = likeness[:, :, ~np.array(is_sound)] = -np.inf
    best = (divmod(int(each.argmax()), len(cells)) for each in likeness)
    return [
        (index, bool(turned)) if np.isfinite(row[turned, index]) else None
        for row, (turned, index) in zip(likeness, best, strict=True)
    ]
