"""The colour of each class in an overlay."""

from collections.abc import Sequence

import cv2
import numpy as np

_RED, _BLUE, _GREEN = (255, 40, 40), (40, 110, 255), (60, 200, 120)
_FIXED = {
    "crack": _RED,
    "dark_zone": _BLUE,
    "inactive": _BLUE,
    "busbar": _GREEN,
    "ribbons": _GREEN,
    "gridline": (255, 190, 0),
    "uneven": (255, 120, 30),
}
_OPACITY = 0.7


def class_colours(classes: Sequence[str]) -> np.ndarray:
    """(classes, 3) in RGB. A class has one colour under either of its names."""
    if set(classes[1:]) <= _FIXED.keys():
        return np.array([_FIXED.get(name, (0, 0, 0)) for name in classes], np.uint8)
    from matplotlib import colormaps  # slow to import, and masks alone need no colours

    others = colormaps["tab20b"](np.arange(len(classes)) * 7 % 20, bytes=True)[:, :3]
    return np.array([_FIXED.get(*pair) for pair in zip(classes, others, strict=True)], np.uint8)


def overlay(image: np.ndarray, labels: np.ndarray, colours: np.ndarray) -> np.ndarray:
    """`image` in RGB, tinted wherever `labels` names a colour other than the first."""
    tinted = cv2.cvtColor(image, cv2.COLOR_GRAY2RGB)
    marked = np.flatnonzero((labels > 0) & (labels < len(colours)))
    pixels = tinted.reshape(-1, 3)
    pixels[marked] = (1 - _OPACITY) * pixels[marked] + _OPACITY * colours[labels.flat[marked]]
    return tinted
