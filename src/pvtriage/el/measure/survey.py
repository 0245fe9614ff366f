"""A module's cells, cut out and compared with each other. This needs no network."""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from pvtriage.el.grid.cell_pictures import is_black_cell
from pvtriage.el.grid.geometry import Grid
from pvtriage.el.grid.snapping import Window, snapped_windows
from pvtriage.el.images import to_uint8
from pvtriage.el.measure.shortfalls import CellLight
from pvtriage.el.measure.siblings import SIDE, Comparison, compare
from pvtriage.el.ribbons import ribbons_are_horizontal
from pvtriage.settings.base import CELL_WIDTH

_MARGIN = 32  # px
_GREYEST_BLACK = 0.5  # of a sound cell
_MOST_PROBED = 24  # cells
LIT_LEVEL = 170  # of 255: a sound cell, in a well exposed picture
_DARK = 0.3  # of that, or of a lone cell's neighbours


@dataclass(frozen=True)
class Survey:
    flat: np.ndarray  # float32: the module head on
    windows: list[Window]  # of its cells, row by row
    black: float  # what the sensor gives for no light
    offset: float  # the part of that which is no light at all, and would mislead the network
    turned: bool  # the ribbons are horizontal, so the comparison's cells are transposed
    comparison: Comparison
    glare: float  # the share of a cell's light that its gaps and corners have too
    probed: np.ndarray  # the indices of some lit cells

    def light_of(self, index: int) -> CellLight:
        cells = self.comparison
        return CellLight(cells.light[index], cells.own_light[index], cells.short, self.glare)

    def upright(self, picture: np.ndarray) -> np.ndarray:
        """The picture with its ribbons vertical. Applied again, it gives the first one back."""
        return cv2.transpose(picture) if self.turned else picture


def survey(image: np.ndarray, grid: Grid) -> Survey:
    fills_picture = np.ptp(grid.corners, axis=0).prod() > 0.95 * image.size
    flat = grid.flatten(image, CELL_WIDTH, 0 if fills_picture else _MARGIN, outside=np.nan)
    unseen = np.isnan(flat.image)
    flat.image[unseen] = 0
    windows = snapped_windows(flat)
    _fill_in_unseen(flat.image, unseen, windows)
    halves = np.array([shrunk(flat.image[window], CELL_WIDTH // 2) for window in windows])
    means = halves.mean((1, 2))
    lit = float(np.quantile(means, 0.75))
    offset, black = _black_levels(image, lit)
    probed = np.flatnonzero(means - black >= min(0.5 * (lit - black), means.max() - black))
    probed = probed[:: len(probed) // _MOST_PROBED + 1]
    halves -= black
    usual = np.median(halves[probed], axis=0)
    turned = ribbons_are_horizontal(usual.clip(0))

    small = np.array([shrunk(cell, SIDE) for cell in halves])
    small, places = small.reshape(*grid.shape, *small.shape[1:]), _quarter_places(image, grid)
    comparison = compare(small, places)
    comparison = comparison.transposed() if turned else comparison
    if len(windows) == 1:
        comparison = replace(comparison, brightness=np.array([_lone_brightness(image, lit)]))
    glare = _glare(flat.image, [windows[each] for each in probed], black)
    return Survey(flat.image, windows, black, offset, turned, comparison, glare, probed)


def shrunk(cell: np.ndarray, side: int) -> np.ndarray:
    """The picture, resized to `side` px along its longer side."""
    size = [max(round(length * side / max(cell.shape)), 4) for length in cell.shape[::-1]]
    return cv2.resize(cell, size, interpolation=cv2.INTER_AREA)


def _fill_in_unseen(flat: np.ndarray, unseen: np.ndarray, windows: list[Window]) -> None:
    """The part of a cell that lies beyond the picture gets the cell's usual light, not none."""
    for window in (each for each in windows if unseen[each].any()):
        part = np.s_[:, :] if unseen[window].mean() > 0.9 else window
        flat[window][unseen[window]] = np.median(flat[part][~unseen[part]][::7])


def _lone_brightness(image: np.ndarray, level: float) -> float:
    """Without siblings, a cell is either plainly dark or taken to be as bright as it should."""
    if is_black_cell(image):
        return float(to_uint8(image).mean()) / LIT_LEVEL
    sample = image[::3, ::3]
    unpadded = sample[sample < 0.98 * np.iinfo(image.dtype).max]
    share = level / max(np.quantile(unpadded, 0.9), 1) if unpadded.size else 1
    return float(share) if share < _DARK else 1.0


def _black_levels(image: np.ndarray, lit: float) -> tuple[float, float]:
    """The darkest pixels of a tight crop are only ribbons.

    So they count in full only where they are so bright that the sensor must have an offset.
    """
    darkest = float(np.quantile(image[::5, ::5], 0.002))
    if 0.7 * lit < darkest < lit:
        return darkest - 0.2 * (lit - darkest), darkest
    return 0, min(darkest, 0.2 * lit)


def _glare(flat: np.ndarray, windows: list[Window], black: float) -> float:
    """The darkest that a cell's gaps and corners get, as a share of the cell."""
    shares = []
    for window in windows:
        around = flat[tuple(slice(max(at.start - 6, 0), at.stop + 6) for at in window)][::2, ::2]
        darkest, usual = np.quantile(around, [0.003, 0.6]) - black
        shares.append(darkest / max(usual, 1e-3))
    return float(np.clip(np.quantile(shares, 0.7), 0, _GREYEST_BLACK))


def _quarter_places(image: np.ndarray, grid: Grid) -> np.ndarray:
    y, x = ((spans @ [[0.75, 0.25], [0.25, 0.75]]).ravel() for spans in (grid.rows, grid.columns))
    middle = complex(*image.shape[::-1]) / 2
    return (grid.view.to_picture(x + 1j * y[:, None]) - middle) / abs(middle)
