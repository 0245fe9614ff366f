"""Finding images of the same cell, however they were scaled, mirrored, exposed or compressed."""

from collections.abc import Sequence

import cv2
import numpy as np

_SIDE = 48
_BORDER = 4
_BLOCK = 1024  # rows of the correlation matrix held at once


def fingerprint(image: np.ndarray, cell_width: int) -> np.ndarray:
    """The fine texture of the middle cell, with unit norm. Ribbons must run vertically.

    Shading, ribbons and borders are taken out, since all cells of a type share them.
    """
    top, left = (max(side - cell_width, 0) // 2 for side in image.shape)
    middle = image[top : top + cell_width, left : left + cell_width].astype(np.float32)
    small = cv2.resize(middle, (_SIDE, _SIDE), interpolation=cv2.INTER_AREA)
    texture = (small - cv2.GaussianBlur(small, (0, 0), 2))[_BORDER:-_BORDER, _BORDER:-_BORDER]
    texture -= np.median(texture, axis=0)
    texture -= np.median(texture, axis=1, keepdims=True)
    # Solder pads and corners are shared too: the root keeps them from drowning the grain.
    texture = np.sign(texture) * np.sqrt(np.abs(texture))
    return texture / max(float(np.linalg.norm(texture)), 1e-6)


def find_duplicates(fingerprints: Sequence[np.ndarray], threshold: float) -> list[tuple[int, int]]:
    """The pairs (i, j), i < j, that correlate above `threshold` in any of the four flips."""
    prints = np.stack(fingerprints)
    flat = prints.reshape(len(prints), -1)
    pairs: set[tuple[int, int]] = set()
    for axes in ((), (1,), (2,), (1, 2)):
        flipped = np.flip(prints, axes).reshape(flat.shape)
        for start in range(0, len(flat), _BLOCK):
            alike = np.triu(flat[start : start + _BLOCK] @ flipped[start:].T > threshold, 1)
            pairs.update((i, j) for i, j in (np.argwhere(alike) + start).tolist())
    return sorted(pairs)
