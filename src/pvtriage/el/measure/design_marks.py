"""Lines that recur at one place in the cells are their design, however like cracks they look."""

import cv2
import numpy as np

_FEWEST = 4  # cells
_RECURRING = 0.35  # the share of the cells: half cells have their marks at either end
_FAINTEST = 0.03  # a line's depth, as a share of the light beside it
_DEEPER = 2  # a line this much deeper than the design's is a crack along it
_LINE, _SLACK, _BRIDGE = (
    cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (side, side)) for side in (7, 5, 9)
)
_STUB = 10  # px at half size: a shorter mark is no crack of its own


def without_design(marks: np.ndarray, cells: np.ndarray, lit: np.ndarray) -> np.ndarray:
    """`marks` is a mask for each of `cells`, which are half as large and of like brightness."""
    if lit.sum() < _FEWEST or not marks.any():
        return marks
    darker = np.quantile(cells[lit], _RECURRING, axis=0, method="higher")
    design = cv2.dilate(_line_depths(darker), _SLACK)
    halved = np.array([_resized(mask, design.shape, cv2.INTER_AREA) > 0 for mask in marks])
    near = np.array([cv2.dilate(mask.view(np.uint8), _SLACK) for mask in halved[lit]])
    in_most = near.mean(0) > 0.5
    kept = np.zeros_like(marks)
    for index in np.flatnonzero(halved.any((1, 2))):
        own = cv2.dilate(_line_depths(cells[index]), None)  # type: ignore[call-overload]
        explained = ((design > _FAINTEST) | in_most) & (own < _DEEPER * design.clip(_FAINTEST))
        # Where a crack crosses a ribbon or a mark, it is still a crack.
        cracks = cv2.dilate(_without_stubs(halved[index] & ~explained, halved[index]), _BRIDGE)
        kept[index] = marks[index] & (_resized(cracks, marks.shape[1:], cv2.INTER_NEAREST) > 0)
    return kept


def _without_stubs(left: np.ndarray, before: np.ndarray) -> np.ndarray:
    """What is left of the marks, but for the fringes of those that the design mostly explains."""
    count, labels = cv2.connectedComponents(before.view(np.uint8))
    whole, rest = (np.bincount(labels[mask], minlength=count) for mask in (before, left))
    real = (rest > 0.4 * whole) | (rest > 4 * _STUB)
    return (left & real[labels.astype(int)]).view(np.uint8)


def _line_depths(cell: np.ndarray) -> np.ndarray:
    smooth = cv2.GaussianBlur(cell.astype(np.float32), (3, 3), 0.6).clip(0) + 0.02
    return 1 - smooth / cv2.morphologyEx(smooth, cv2.MORPH_CLOSE, _LINE)


def _resized(mask: np.ndarray, shape: tuple[int, ...], how: int) -> np.ndarray:
    return cv2.resize(mask.astype(np.uint8) * 255, shape[::-1], interpolation=how)
