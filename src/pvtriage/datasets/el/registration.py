"""Bringing an image into register with its mask.

Drawn masks lie a fraction of a pixel beside their images, E-SCDD's right and below, and a few by
many pixels. A flip mirrors such an offset, so that a network learns a blur. An offset of half a
pixel is the one that a flip can keep exactly: the mask then moves by a whole pixel.
"""

import cv2
import numpy as np

from pvtriage.datasets.el.cells import Annotation

_KEPT_OFFSET = 0.5  # px
_NEGLIGIBLE = 0.3  # moving an image blurs it a little
_NEAR, _FAR = 3, 30
_CONVINCING = 2  # how much better a far offset must fit than any near one
_WHITE = 255
_LINE_CLASSES = ("crack", "gridline", "ribbons", "busbar", "sp_")


def registered(image: np.ndarray, drawn: Annotation, offset: float = _KEPT_OFFSET) -> np.ndarray:
    """The image, moved until its mask lies `offset` pixels right of and below it."""
    move = mask_offset(image, drawn) - offset
    move[np.abs(move) < _NEGLIGIBLE] = 0
    if not move.any():
        return image
    matrix, size = np.column_stack([np.eye(2), move]), image.shape[::-1]
    moved, nearest = (
        cv2.warpAffine(image, matrix, size, flags=how, borderMode=cv2.BORDER_REPLICATE)
        for how in (cv2.INTER_LANCZOS4, cv2.INTER_NEAREST)
    )
    return np.where(nearest == _WHITE, nearest, moved)


def mask_offset(image: np.ndarray, drawn: Annotation) -> np.ndarray:
    """x and y by which the drawn lines lie beside the dark ones. Without any, the kept offset."""
    indices = [n for n, name in enumerate(drawn.classes) if name.startswith(_LINE_CLASSES)]
    lines = np.isin(drawn.mask, indices).astype(np.float32)
    logs = cv2.GaussianBlur(np.log(image.astype(np.float32) + 10), (0, 0), 1)
    depths = cv2.morphologyEx(logs, cv2.MORPH_BLACKHAT, np.ones((15, 15), np.uint8))
    depths[cv2.dilate((image == _WHITE).view(np.uint8), np.ones((5, 5), np.uint8)) > 0] = 0
    if not (lines * depths).any():
        return np.full(2, _KEPT_OFFSET)
    fits = cv2.matchTemplate(np.pad(lines, _FAR), depths, cv2.TM_CCORR)
    near = fits[_FAR - _NEAR : _FAR + _NEAR + 1, _FAR - _NEAR : _FAR + _NEAR + 1]
    fits = fits if fits.max() > _CONVINCING * near.max() else near
    y, x = np.unravel_index(fits.argmax(), fits.shape)
    return np.array([_peak(fits[y], int(x)), _peak(fits[:, x], int(y))])


def _peak(fits: np.ndarray, best: int) -> float:
    """How far the best fit lies from the middle, by a parabola.

    Along straight ribbons there is no peak, and nothing moves.
    """
    if best in (0, len(fits) - 1):
        return _KEPT_OFFSET
    before, top, after = fits[best - 1 : best + 2].tolist()
    return best - len(fits) // 2 + (before - after) / (2 * (before - 2 * top + after) - 1e-9)
