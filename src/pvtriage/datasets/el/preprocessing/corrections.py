"""The camera corrections of Gómez-López et al., each on plain arrays."""

import cv2
import numpy as np

_DEAD_PIXEL_RESPONSE = 0.05  # of the mean
_MIN_LIT_SHARE = 0.1


def correct_sensor(
    image: np.ndarray, dark: np.ndarray | None, flat: np.ndarray | None
) -> np.ndarray:
    """Two-point non-uniformity correction, (I − D) · mean(F − D) / (F − D), as float32.

    A pixel that hardly responds to the flat frame takes the median of its neighbours.
    """
    offset = np.float32(0) if dark is None else dark.astype(np.float32)
    signal = image.astype(np.float32) - offset
    if flat is None:
        return signal
    response = flat.astype(np.float32) - offset
    dead = response <= _DEAD_PIXEL_RESPONSE * response.mean()
    signal *= response[~dead].mean() / np.where(dead, np.float32(1), response)
    return np.where(dead, cv2.medianBlur(signal, 3), signal)


def find_corners(image: np.ndarray) -> np.ndarray | None:
    """The corners of the one lit quadrilateral in an 8-bit image, or None if there is none.

    Its sides are extended, so that a mono cell's cut corners do not count.
    """
    smooth = cv2.GaussianBlur(image, (0, 0), max(image.shape) / 500)
    lit = cv2.threshold(smooth, 0, 1, cv2.THRESH_BINARY + cv2.THRESH_OTSU)[1]
    lit = cv2.morphologyEx(lit, cv2.MORPH_OPEN, np.ones((5, 5), np.uint8))
    if lit.mean() < _MIN_LIT_SHARE:
        return None
    hull = cv2.convexHull(cv2.findNonZero(lit))
    if len(hull) < 4:
        return None
    return cv2.approxPolyN(hull.astype(np.float32), 4).reshape(4, 2)


def rectification(corners: np.ndarray) -> tuple[np.ndarray, tuple[int, int]]:
    """The homography that makes four (x, y) corners a rectangle, and its (width, height)."""
    offsets = corners - corners.mean(0)
    clockwise = corners[np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))]
    ordered = np.roll(clockwise, -int(clockwise.sum(1).argmin()), 0).astype(np.float32)
    top, right, bottom, left = np.linalg.norm(ordered - np.roll(ordered, -1, 0), axis=1)
    x, y = round((top + bottom) / 2), round((left + right) / 2)
    target = np.array([(0, 0), (x, 0), (x, y), (0, y)], np.float32)
    return cv2.getPerspectiveTransform(ordered, target), (x + 1, y + 1)
