"""Inspecting one photograph: the grid, the network, and each cell's measures."""

from dataclasses import dataclass

import cv2
import numpy as np

from pvtriage.el.findings.measures import (
    LAYER_OF_CLASS,
    CellMeasures,
    Layer,
    black_areas,
    defect_layers,
    line_lengths,
    relative_brightness,
)
from pvtriage.el.findings.picture_quality import Quality, blur_of, noise_of, saturated_share
from pvtriage.el.grid.geometry import FlatModule, Grid
from pvtriage.el.grid.view import Box
from pvtriage.el.images import to_uint8
from pvtriage.el.ribbons import ribbons_are_horizontal
from pvtriage.el.segmenter import Segmenter, defect_score
from pvtriage.settings.base import CELL_WIDTH
from pvtriage.settings.inspection import Limits

_MARGIN = 32
_SCORED_CLASSES = [name for name, layer in LAYER_OF_CLASS.items() if layer != Layer.GRIDLINE]
_SCORED_SHARE = 0.005
_LIT_LEVEL = 170
_MOST_CELLS_PROBED = 24  # for the picture's quality


@dataclass(frozen=True)
class Inspection:
    grid: Grid
    picture: np.ndarray  # uint8: the module head on, as the network saw it
    layers: np.ndarray  # the Layer of each of its pixels, or 0
    cells: list[CellMeasures]
    quality: Quality


def inspect_grid(image: np.ndarray, grid: Grid, segmenter: Segmenter, limits: Limits) -> Inspection:
    """`limits` only says which cells are dark: in them the network would see nothing but noise."""
    gain = _gain_to_8_bits(image)
    fills_picture = np.ptp(grid.corners, axis=0).prod() > 0.95 * image.size
    flat = grid.flatten(image, CELL_WIDTH, 0 if fills_picture else _MARGIN)
    windows = [window for *_, window in flat.cells()]
    means = np.array([_inner(flat.image[window]).mean() for window in windows])
    lit = float(np.quantile(means, 0.75))
    offset, black = _black_levels(image, lit)
    brightness = relative_brightness(means - black)
    is_lit = brightness >= min(limits.min_brightness, 1)

    # A lone cell has no others to say how bright it should be.
    levelling = (
        gain if len(windows) == 1 else _LIT_LEVEL / max(np.median(means[is_lit]) - offset, 1)
    )
    picture = cv2.convertScaleAbs((flat.image - offset).clip(0), alpha=levelling)
    probed = np.flatnonzero(is_lit)[:: is_lit.sum() // _MOST_CELLS_PROBED + 1]
    labels, probability = _segment(picture, [windows[each] for each in probed], segmenter)

    found, layers = defect_layers(labels, segmenter.card.classes), np.zeros_like(labels)
    cells = []
    for (row, column, window), relative in zip(flat.cells(), brightness.tolist(), strict=True):
        dark = relative < limits.min_brightness
        if not dark:
            # The network can take a piece that is quite black for the module's border.
            cut_off = black_areas(picture[window])
            layers[window] = np.where(cut_off, Layer.INACTIVE, found[window])
            probability[window][cut_off] = 1
        (down, across), marks = window, layers[window]
        cells.append(
            CellMeasures(
                row,
                column,
                box=(across.start, down.start, across.stop, down.stop),
                defect_score=1.0 if dark else defect_score(probability[window], _SCORED_SHARE),
                crack_length=float(sum(line_lengths(marks == Layer.CRACK))),
                inactive_share=1.0 if dark else float(np.mean(marks == Layer.INACTIVE)),
                gridline_faults=len(line_lengths(marks == Layer.GRIDLINE)),
                relative_brightness=relative,
            )
        )
    return Inspection(
        grid, picture, layers, cells, _quality(image, grid, flat, probed, black, gain)
    )


def _gain_to_8_bits(image: np.ndarray) -> float:
    sample = np.ascontiguousarray(image[::3, ::3])
    return float(to_uint8(sample).mean() / max(sample.mean(), 1e-6))


def _black_levels(image: np.ndarray, lit: float) -> tuple[float, float]:
    """What to take off before the network, and what no light looks like.

    The darkest pixels of a tight crop are only busbars, so they count in full only where they are
    so bright that the sensor must have an offset.
    """
    darkest = float(np.quantile(image[::5, ::5], 0.002))
    if 0.7 * lit < darkest < lit:
        return darkest - 0.2 * (lit - darkest), darkest
    return 0, min(darkest, 0.2 * lit)


def _inner(cell: np.ndarray) -> np.ndarray:
    down, across = (side // 10 for side in cell.shape)
    return cell[down : len(cell) - down, across : cell.shape[1] - across]


def _segment(
    picture: np.ndarray, windows: list[tuple[slice, slice]], segmenter: Segmenter
) -> tuple[np.ndarray, np.ndarray]:
    """With the ribbons vertical, as in most of the training images."""
    votes = [ribbons_are_horizontal(picture[window]) for window in windows[:5]]
    if np.mean(votes) <= 0.5:
        return segmenter.segment(picture, _SCORED_CLASSES)
    labels, probability = segmenter.segment(cv2.transpose(picture), _SCORED_CLASSES)
    return cv2.transpose(labels), cv2.transpose(probability)


def _quality(
    image: np.ndarray, grid: Grid, flat: FlatModule, probed: np.ndarray, black: float, gain: float
) -> Quality:
    """The median over some lit cells. Noise is taken from the photograph's own pixels."""
    side = max(grid.cell_size)
    binning, windows = max(round(side / CELL_WIDTH), 1), list(flat.cells())
    figures = []
    for row, column, window in (windows[each] for each in probed):
        (top, bottom), (left, right) = grid.rows[row - 1], grid.columns[column - 1]
        middle = grid.view.to_picture(Box(left, top, right, bottom).corners).mean()
        reach = binning * max(round(0.35 * min(grid.cell_size) / binning), 2)
        x, y = (max(round(at) - reach, 0) for at in (middle.real, middle.imag))
        patch: np.ndarray = image[y : y + 2 * reach, x : x + 2 * reach].astype(np.float32)
        if min(patch.shape) < 3 * binning:
            continue
        patch = cv2.resize(
            patch, None, fx=1 / binning, fy=1 / binning, interpolation=cv2.INTER_AREA
        )
        # Whole numbers have noise of their own, however clean the sensor.
        snr = (patch.mean() - black) / max(noise_of(patch), 0.5)
        with_gaps = flat.image[tuple(slice(max(at.start - 8, 0), at.stop + 8) for at in window)]
        figures.append((snr, blur_of(with_gaps), saturated_share(gain * flat.image[window])))
    return Quality(side, *np.median(figures or [(0, 0, 0)], axis=0).tolist())
