"""Moving each cell's window onto the cell: no lens model and no laminate is quite regular."""

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pvtriage.el.grid.geometry import FlatModule

Window = tuple[slice, slice]

_REACH = 0.09  # in lengths of the cell's longer side
_STEEP = 0.04  # of the light, a pixel: a steeper edge counts no more
_RELUCTANCE = 0.25  # what the furthest move costs, of a perfect match
_FEWEST = 4  # cells
_LIT, _GOOD_MATCH = 0.7, 0.7  # quantiles: of the light, and of the cells' best matches
_OWN_SAY = 0.3  # of a cell in where it moves; its neighbours have the rest
_SYMMETRIC = 0.5  # the correlation of a cell with its mirror image, from which it is centred


def snapped_windows(flat: FlatModule) -> list[Window]:
    """Row by row, and all of one size."""
    height, width = (int(np.diff(spans).min()) for spans in (flat.rows, flat.columns))
    reach = round(_REACH * max(height, width))
    lefts = _starts(flat.image, flat.rows, flat.columns[:, 0], width, reach)
    tops = _starts(flat.image.T, flat.columns, flat.rows[:, 0], height, reach).T
    return [
        (slice(top, top + height), slice(left, left + width))
        for top, left in zip(tops.ravel().tolist(), lefts.ravel().tolist(), strict=True)
    ]


def _starts(
    image: np.ndarray, rows: np.ndarray, starts: np.ndarray, width: int, reach: int
) -> np.ndarray:
    """(rows, columns): where each cell's edges best match those of the others."""
    moves = np.zeros((len(rows), len(starts)), int)
    if moves.size >= _FEWEST:
        profiles = np.array([image[top:bottom:4].mean(0) for top, bottom in rows])
        edges = np.pad(_edges(profiles), ((0, 0), (2 * reach, 2 * reach)))
        around = edges[:, starts[:, None] + np.arange(width + 4 * reach)]
        moved = sliding_window_view(around, width + 2 * reach, axis=2)
        cost = _RELUCTANCE * np.linspace(-1, 1, 2 * reach + 1) ** 2
        usual, middle = moved[:, :, reach].mean((0, 1)), width // 2 + reach
        for _ in range(2):
            # Both halves must match, or the edge of a broken piece would pass for the cell's.
            halves = [moved[..., part] @ usual[part] for part in (np.s_[:middle], np.s_[middle:])]
            match = np.minimum(*halves) + np.mean(halves, axis=0) / 2
            match /= np.quantile(match.max(2), _GOOD_MATCH) + 1e-9
            # The cells of a column stray together, which carries a dark or broken one along.
            together = cv2.blur(match.reshape(len(rows), -1), (1, 5)).reshape(match.shape)
            best = (_OWN_SAY * match + (1 - _OWN_SAY) * together - cost).argmax(2)
            usual = np.take_along_axis(moved, best[..., None, None], 2).mean((0, 1, 2))
        moves = (best - reach + _off_centre(usual, reach)).clip(-reach, reach)
    return (starts + moves).clip(0, image.shape[1] - width)


def _edges(profiles: np.ndarray) -> np.ndarray:
    """Unlike lines, these are the same at a thin gap, at a wide one and at the module's end."""
    slopes = np.gradient(cv2.GaussianBlur(profiles, (13, 1), 2), axis=1)
    return np.tanh(slopes / (_STEEP * np.quantile(profiles, _LIT) + 1e-6))


def _off_centre(usual: np.ndarray, reach: int) -> int:
    """A cell is its own mirror image, about its true middle."""
    usual = usual - usual.mean()
    match = -np.convolve(usual, usual)[len(usual) - 1 - 2 * reach :][: 4 * reach + 1]
    match = match / (usual @ usual + 1e-9) - _RELUCTANCE * np.linspace(-1, 1, len(match)) ** 2
    return round(int(match.argmax()) / 2 - reach) if match.max() > _SYMMETRIC else 0
