"""The lines that a cell shares with its siblings, as a second input of the network.

However like cracks they look, they are of its design. A picture without siblings has an empty map.
"""

from collections.abc import Sequence

import cv2
import numpy as np

Window = tuple[slice, slice]
_FEWEST, _SIBLINGS = 6, 11  # lit cells in a module; and those whose median is taken
# In pixels at half size:
_MARGIN = 4  # around a cell, for its gaps
_INSIDE = np.s_[7:-7, 7:-7]  # without them, which would only tell the cells at the edge apart
_ROUGH, _FINE = 12, 3  # how far a cell may lie off the usual cell, and then off its siblings
_RELUCTANCE = 0.1  # what the furthest move costs, of a perfect match
_LINE = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (7, 7))
_GAIN = 1.5 * 255  # the deepest lines are not the doubtful ones
_FAINT = 10  # of that: no line, but noise


def line_depths(picture: np.ndarray) -> np.ndarray:
    """How much darker each thin, dark mark is than the light beside it.

    The result is uint8, and has half the picture's size.
    """
    half = cv2.pyrDown(picture)
    around = cv2.morphologyEx(half, cv2.MORPH_CLOSE, _LINE)
    return cv2.divide(cv2.subtract(around, half), cv2.add(around, 8), scale=_GAIN)


def shared_lines(own: np.ndarray, typical: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """Which of a cell's lines its siblings have too: 255 where theirs are at least as deep.

    `own` and `typical` come from `line_depths`. The result has the full size, `shape`.
    """
    shared = cv2.min(own, cv2.dilate(typical, np.ones((3, 3), np.uint8)))
    share = cv2.divide(shared, cv2.add(own, _FAINT), scale=255)
    return cv2.pyrUp(share)[: shape[0], : shape[1]]


def design_map(picture: np.ndarray, windows: Sequence[Window], lit: np.ndarray) -> np.ndarray:
    """The design map of a module that is seen head on.

    The cells' `windows` all have one size, and `lit` says which of them give light.
    """
    if lit.sum() < _FEWEST:
        return np.zeros_like(picture)
    room = _MARGIN + _ROUGH + _FINE + 2
    depths = np.pad(line_depths(picture), room)
    size = [(each.stop - each.start) // 2 + 2 * _MARGIN for each in windows[0]]
    places = [_window([at.start // 2 + room - _MARGIN for at in each], size) for each in windows]
    usual = np.array([depths[place] for place in places])[lit].mean(0).astype(np.uint8)
    places = [_registered(usual, depths, place, _ROUGH) for place in places]

    design = np.zeros_like(depths)
    for place, siblings in zip(
        places, _siblings(np.array([depths[at] for at in places]), lit), strict=True
    ):
        typical = _median(siblings)
        part = design[_registered(typical, depths, place, _FINE)]
        np.maximum(part, typical, out=part)
    shown = np.s_[room:-room, room:-room]
    return shared_lines(depths[shown], design[shown], picture.shape)


def _siblings(cells: np.ndarray, lit: np.ndarray) -> list[np.ndarray]:
    """For each cell, the other lit ones that look most like it, as they are or half turned."""
    both = np.concatenate([cells[lit], cells[lit, ::-1, ::-1]])
    # What all have, either way round, tells none from another.
    own, others = (
        np.array([cv2.pyrDown(each[_INSIDE]) for each in stack], np.float32).reshape(len(stack), -1)
        for stack in (cells, both)
    )
    own, others = own - others.mean(0), others - others.mean(0)
    likeness = (own @ others.T / np.linalg.norm(others, axis=1).clip(1)).reshape(len(cells), 2, -1)
    likeness[lit, :, np.arange(lit.sum())] = -np.inf
    count = min(_SIBLINGS, (lit.sum() - 2) // 2 * 2 + 1)
    nearest = np.argsort(-likeness.max(1))[:, :count]
    return list(both[nearest + lit.sum() * np.take_along_axis(likeness.argmax(1), nearest, 1)])


def _median(stack: np.ndarray) -> np.ndarray:
    """The median picture. Comparing whole pictures is ten times as quick as sorting each pixel."""
    for top in range(len(stack) // 2 + 1):
        for other in range(top + 1, len(stack)):
            larger = np.maximum(stack[top], stack[other])
            np.minimum(stack[top], stack[other], out=stack[other])
            stack[top] = larger
    return stack[len(stack) // 2]


def _registered(pattern: np.ndarray, depths: np.ndarray, place: Window, reach: int) -> Window:
    """The window near `place` in which the pattern fits best."""
    around = depths[tuple(slice(at.start - reach, at.stop + reach) for at in place)]
    fit = cv2.matchTemplate(around, pattern, cv2.TM_CCORR)
    # Along its ribbons a cell is the same everywhere, so the least move wins a tie.
    fit = (
        fit / max(fit.max(), 1) - _RELUCTANCE * np.hypot(*(np.indices(fit.shape) / reach - 1)) ** 2
    )
    move = np.array(np.unravel_index(fit.argmax(), fit.shape)) - reach
    return _window([place[0].start + move[0], place[1].start + move[1]], pattern.shape)


def _window(corner: Sequence[int], size: Sequence[int]) -> Window:
    return slice(corner[0], corner[0] + size[0]), slice(corner[1], corner[1] + size[1])
