"""What light each cell should give, going by the other cells of its module."""

from dataclasses import dataclass, replace
from typing import Self

import cv2
import numpy as np
from scipy.ndimage import distance_transform_edt

from pvtriage.el.measure.vignetting import falloff

SIDE = 64  # px along a cell's longer side: areas need no more
_THIN = np.ones((3, 3), np.uint8)  # ribbons, cracks and grain are narrower
_RIM, _LARGEST_CHAMFER = 0.045, 0.16  # in lengths of the longer side
_TYPICAL = 0.65  # the quantile over the cells
_BRIGHT = 0.8  # the quantile within a cell
_MOST_CROWDED = 1.15  # what is left of a broken cell shines brighter than a whole one
_LEAST_TYPICAL = 0.55  # a typical cell that is dimmer than this somewhere is itself faulty there
SHORT, _LEAST_SHORT = 0.75, 0.52  # for smooth cells, and for the grainiest
_GRAINS = 16
_FEW = 4  # cells
_UNLIT = 0.25  # of the bright cells


@dataclass(frozen=True)
class Comparison:
    brightness: np.ndarray  # of each cell, over that of the module's sound ones
    light: np.ndarray  # (cells, height, width): over what a sound cell gives there, without lines
    own_light: np.ndarray  # the same, over the bright parts of the cell itself
    short: float  # less light than this is a shortfall

    def transposed(self) -> Self:
        light, own = (np.ascontiguousarray(x.swapaxes(1, 2)) for x in (self.light, self.own_light))
        return replace(self, light=light, own_light=own)


def compare(cells: np.ndarray, places: np.ndarray) -> Comparison:
    """`cells` is (rows, columns, height, width), above black. `places` is as for `falloff`."""
    shape = cells.shape[2:]
    wide = np.array([_without_lines(cell) for cell in cells.reshape(-1, *shape)]).clip(1e-3)
    gain = _gain(wide.reshape(cells.shape), places).reshape(wide.shape)
    wide /= gain
    inside = _distances(shape)[0] >= 0.1 * min(shape)
    brightness = relative_brightness((cells.reshape(wide.shape) / gain)[:, inside].mean(1))

    levels = np.quantile(wide[:, inside], _BRIGHT, axis=1)
    lit = brightness >= min(_UNLIT, brightness.max())
    levels = np.minimum(levels, _MOST_CROWDED * np.quantile(levels[lit], 0.75))
    scaled = wide / levels[:, None, None].astype(np.float32)
    scaled = _within_outline(scaled, _chamfer(scaled[lit]))
    typical = _typical(scaled[lit])
    short = _shortfall_beyond_grain(scaled[lit] / typical, inside)
    return Comparison(brightness, scaled / np.maximum(typical, _LEAST_TYPICAL), scaled, short)


def relative_brightness(means: np.ndarray) -> np.ndarray:
    """Each cell's brightness over the median of the lit cells.

    If most cells are dim, it is over nearly the brightest ones instead.
    """
    means = means.clip(1e-6)
    median, bright = np.quantile(means[means >= 0.4 * np.quantile(means, 0.9)], [0.5, 0.8])
    return means / max(median, 0.87 * bright)


def _without_lines(cell: np.ndarray) -> np.ndarray:
    return cv2.morphologyEx(cv2.GaussianBlur(cell, (3, 3), 0.5), cv2.MORPH_CLOSE, _THIN)


def _gain(cells: np.ndarray, places: np.ndarray) -> np.ndarray:
    rows, columns, height, width = cells.shape
    if rows * columns == 1:
        return np.ones_like(cells)
    even = cells[..., : height // 2 * 2, : width // 2 * 2]
    quarters = even.reshape(rows, columns, 2, height // 2, 2, width // 2)[:, :, :, ::2, :, ::2]
    levels = np.quantile(quarters, 0.6, axis=(3, 5)).swapaxes(1, 2).reshape(places.shape)
    levels[levels < 0.1 * np.quantile(levels, 0.9)] = np.nan
    gain = cv2.resize(falloff(places, levels), (columns * width, rows * height))
    return gain.reshape(rows, height, columns, width).swapaxes(1, 2)


def _mirrored(cells: np.ndarray) -> np.ndarray:
    return np.concatenate([cells, cells[:, ::-1], cells[:, :, ::-1], cells[:, ::-1, ::-1]])


def _typical(cells: np.ndarray) -> np.ndarray:
    """Where there are too few cells, their mirror images stand in for more."""
    typical = np.quantile(_mirrored(cells) if len(cells) < _FEW else cells, _TYPICAL, axis=0)
    return typical.astype(np.float32).clip(1e-3)


def _shortfall_beyond_grain(departures: np.ndarray, inside: np.ndarray) -> float:
    """The dislocations of cast silicon are dark too, so the finer a usual cell is mottled, the
    darker an area must be. Faults are wider, and add little to the mottle."""
    some = departures[:: len(departures) // 24 + 1]
    mottle = [
        np.median(np.abs(cell - cv2.GaussianBlur(cell, (0, 0), 2.5))[inside]) for cell in some
    ]
    return float(np.clip(1 - _GRAINS * np.quantile(mottle, 0.35), _LEAST_SHORT, SHORT))


def _chamfer(cells: np.ndarray) -> int:
    """How many pixels of its diagonal a wafer's corner lacks. A cut cell has one or two such."""
    steps = np.arange(round(_LARGEST_CHAMFER * max(cells.shape[1:]))).clip(
        0, min(cells.shape[1:]) // 2
    )
    dark = _mirrored(cells)[:, steps, steps] < SHORT
    lacking = np.cumprod(dark, axis=1).sum(1)
    return int(np.quantile(lacking, 0.6 if len(cells) < _FEW else 0.82, method="lower"))


def _within_outline(cells: np.ndarray, chamfer: int) -> np.ndarray:
    """A cell's rim dims, and is never quite where the grid says. It takes the light beside it."""
    from_side, from_corner = _distances(cells.shape[1:])
    rim = min(round(_RIM * max(cells.shape[1:])), from_side.max())
    outside = (from_side < rim) | (from_corner < 2 * chamfer + rim)
    outside &= from_corner < from_corner.max()
    down, across = distance_transform_edt(outside, return_distances=False, return_indices=True)
    return np.ascontiguousarray(cells[:, down, across])


def _distances(shape: tuple[int, ...]) -> tuple[np.ndarray, np.ndarray]:
    """Each pixel's distance from the nearest side, and along the sides from the nearest corner."""
    down, across = (np.minimum(np.arange(n), np.arange(n)[::-1]) for n in shape)
    return np.minimum.outer(down, across), np.add.outer(down, across)
