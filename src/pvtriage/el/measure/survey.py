"""A module's cells, cut out and compared with each other. This needs no network."""

from dataclasses import dataclass

import cv2
import numpy as np

from pvtriage.el.grid.geometry import Grid
from pvtriage.el.grid.snapping import Window, snapped_windows
from pvtriage.el.measure.shortfalls import Yardstick
from pvtriage.el.measure.siblings import SIDE, Comparison, compare
from pvtriage.el.ribbons import ribbon_places, ribbons_are_horizontal
from pvtriage.settings.base import CELL_WIDTH

_MARGIN = 32  # px
_GREYEST_BLACK = 0.5  # of a sound cell
_MOST_PROBED = 24  # cells


@dataclass(frozen=True)
class Survey:
    flat: np.ndarray  # float32: the module head on
    windows: list[Window]  # of its cells, row by row
    black: float  # what the sensor gives for no light
    offset: float  # the part of that which is no light at all, and would mislead the network
    turned: bool  # the ribbons are horizontal, so the cells below are transposed
    cells: np.ndarray  # at half size, each over its own brightness
    comparison: Comparison
    yardstick: Yardstick
    probed: np.ndarray  # the indices of some lit cells

    def upright(self, picture: np.ndarray) -> np.ndarray:
        """Between the photograph's way up and vertical ribbons, in either direction."""
        return cv2.transpose(picture) if self.turned else picture


def survey(image: np.ndarray, grid: Grid) -> Survey:
    fills_picture = np.ptp(grid.corners, axis=0).prod() > 0.95 * image.size
    flat = grid.flatten(image, CELL_WIDTH, 0 if fills_picture else _MARGIN)
    windows = snapped_windows(flat)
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
    if turned:
        halves, usual, comparison = halves.swapaxes(1, 2), usual.T, comparison.transposed()
    width = comparison.light.shape[2]
    yardstick = Yardstick(
        comparison.short,
        _own_black(flat.image, [windows[each] for each in probed], black),
        (ribbon_places(usual.clip(0)) * width).astype(int),
    )
    cells = np.ascontiguousarray(halves / (means - black).clip(1e-3)[:, None, None])
    return Survey(flat.image, windows, black, offset, turned, cells, comparison, yardstick, probed)


def shrunk(cell: np.ndarray, side: int) -> np.ndarray:
    """To `side` px along its longer side."""
    size = [max(round(length * side / max(cell.shape)), 4) for length in cell.shape[::-1]]
    return cv2.resize(cell, size, interpolation=cv2.INTER_AREA)


def _black_levels(image: np.ndarray, lit: float) -> tuple[float, float]:
    """The darkest pixels of a tight crop are only ribbons.

    So they count in full only where they are so bright that the sensor must have an offset.
    """
    darkest = float(np.quantile(image[::5, ::5], 0.002))
    if 0.7 * lit < darkest < lit:
        return darkest - 0.2 * (lit - darkest), darkest
    return 0, min(darkest, 0.2 * lit)


def _own_black(flat: np.ndarray, windows: list[Window], black: float) -> float:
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
