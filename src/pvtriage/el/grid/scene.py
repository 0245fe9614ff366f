"""A photograph as the search for its grid sees it."""

from dataclasses import replace

import cv2
import numpy as np

from pvtriage.el.grid.geometry import Grid

_LARGEST_SIDE = 2400  # px: no finer detail helps
_PADDING = 0.98  # of full scale: a brighter border was added by an editor
_DARKEST, _BRIGHTEST = 0.002, 0.99  # quantiles of the pixels
_MOST_BLACK = 0.8  # of the brightest cells, for a picture that has nothing dark in it
_BLACK_TAKEN = 0.9  # of the black level: the rest stays, so that the noise is not clipped
_LIT = 0.25  # of the brightest cells
_LIT_POINTS = 160  # along the picture's longer side


class Scene:
    """`light` is smaller than the photograph, and runs from 0 for black to 1 for bright cells."""

    def __init__(self, image: np.ndarray, padded: bool = True) -> None:
        image, self._origin = _without_padding(image) if padded else (image, 0j)
        self.step = -(-max(image.shape) // _LARGEST_SIDE)
        self.light = _normalized(image, self.step)

    def in_photograph(self, grid: Grid) -> Grid:
        view = grid.view.enlarged(self.step, self._origin)
        return replace(
            grid, view=view, rows=self.step * grid.rows, columns=self.step * grid.columns
        )


def lit_points(light: np.ndarray) -> np.ndarray:
    """Those points of a coarse lattice over a scene's light that are lit, as x + iy."""
    step = max(max(light.shape) // _LIT_POINTS, 1)
    size = [max(side // step, 1) for side in light.shape[::-1]]
    small = cv2.medianBlur(cv2.resize(light, size, interpolation=cv2.INTER_AREA), 3)
    rows, columns = np.nonzero(small > _LIT)
    return (columns + 0.5) * light.shape[1] / size[0] + 1j * (rows + 0.5) * len(light) / size[1]


def _without_padding(image: np.ndarray) -> tuple[np.ndarray, complex]:
    """The picture without the white that data sets and editors put around it, and where it starts.

    White on only some sides turns black instead, which keeps a centred cell in the middle.
    """
    white = _PADDING * np.iinfo(image.dtype).max
    shown_rows, shown_columns = image.min(1) < white, image.min(0) < white
    if not shown_rows.any() or (shown_rows[[0, -1]].all() and shown_columns[[0, -1]].all()):
        return image, 0
    rows, columns = np.flatnonzero(shown_rows), np.flatnonzero(shown_columns)
    window = np.s_[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    if not (shown_rows[[0, -1]].any() or shown_columns[[0, -1]].any()):
        return image[window], complex(columns[0], rows[0])
    blackened = np.zeros_like(image)
    blackened[window] = image[window]
    return blackened, 0


def _normalized(image: np.ndarray, step: int) -> np.ndarray:
    """Shrunk by `step`, with black as 0 and the brightest cells as 1."""
    height, width = (max(side // step, 1) for side in image.shape)
    part = image[: height * step, : width * step]
    light = cv2.resize(part, (width, height), interpolation=cv2.INTER_AREA).astype(np.float32)
    black, bright = np.quantile(light[::5, ::5], [_DARKEST, _BRIGHTEST]).tolist()
    black = _BLACK_TAKEN * min(black, _MOST_BLACK * bright)
    light -= black
    light /= max(bright - black, 1)
    return np.maximum(light, 0, out=light)
