"""Inspecting one module: what its cells lack beside each other, and what the network sees."""

from dataclasses import astuple, dataclass, replace

import cv2
import numpy as np

from pvtriage.el.grid.geometry import Grid
from pvtriage.el.images import gain_to_8_bits
from pvtriage.el.measure.design_marks import without_design
from pvtriage.el.measure.layers import (
    CORROSION_CLASSES,
    LAYER_OF_CLASS,
    MARK_CLASSES,
    Layer,
    defect_layers,
    line_lengths,
)
from pvtriage.el.measure.measures import DIGITS, CellMeasures, ModuleMeasures, Quality
from pvtriage.el.measure.picture_quality import quality_of
from pvtriage.el.measure.shortfalls import Shortfall, added_resistance, explain
from pvtriage.el.measure.survey import Survey, survey
from pvtriage.el.segmenter import Segmenter, defect_score

_SCORED_CLASSES = [name for name, layer in LAYER_OF_CLASS.items() if layer != Layer.GRIDLINE]
_SCORED_SHARE = 0.005  # of a cell, as is the least that a named mark covers
_LIT_LEVEL = 170
# Shares of a sound cell's light, or of its area.
_NO_LIGHT = 0.05  # there is nothing to measure in such a cell
_SHUNTED = 0.68  # a dimmer cell fades towards one side, as if a ribbon were broken
_MORE_THAN_GRAIN = 0.05  # a smaller shortfall neither raises the score nor hides a line


@dataclass(frozen=True)
class Inspection:
    measures: ModuleMeasures
    picture: np.ndarray  # uint8: the module head on, as the network saw it
    layers: np.ndarray  # the Layer of each of its pixels, or 0


@dataclass(frozen=True)
class _Seen:
    """By the network, in one cell, with the ribbons vertical."""

    labels: np.ndarray
    probability: np.ndarray  # of a crack or an inactive area
    lines: np.ndarray  # the Layer of its cracks and gridline faults


def inspect_grid(image: np.ndarray, grid: Grid, segmenter: Segmenter) -> Inspection:
    surveyed = survey(image, grid)
    picture = _levelled(image, surveyed)
    layers, cells = np.zeros_like(picture), []
    for index, seen in enumerate(_segment(picture, surveyed, segmenter)):
        row, column = divmod(index, grid.shape[1])
        down, across = window = surveyed.windows[index]
        box = across.start, down.start, across.stop, down.stop
        brightness = round(float(surveyed.comparison.brightness[index]), DIGITS)
        cell = CellMeasures(row + 1, column + 1, box, relative_brightness=brightness)
        if brightness < _NO_LIGHT:
            cells.append(cell.blacked_out())
            continue
        light = surveyed.comparison.light[index]
        cell, drawn = _measured(cell, light, seen, segmenter.card.classes, surveyed)
        layers[window] = surveyed.upright(drawn)
        cells.append(cell)
    quality = Quality(*(round(each, DIGITS) for each in astuple(quality_of(image, grid, surveyed))))
    corners = tuple((x, y) for x, y in grid.corners.round(1).tolist())
    return Inspection(ModuleMeasures(tuple(cells), corners, quality, grid.doubts), picture, layers)


def _measured(
    cell: CellMeasures, light: np.ndarray, seen: _Seen, classes: tuple[str, ...], surveyed: Survey
) -> tuple[CellMeasures, np.ndarray]:
    """With the Layer of each of its pixels."""
    shortfall, marks = _shortfall(light, seen, classes, surveyed)
    if shortfall.cause == "broken_ribbon" and cell.relative_brightness < _SHUNTED:
        shortfall = replace(shortfall, cause="uneven")
    uneven = float(shortfall.uneven.mean())
    drawn = _drawn(shortfall, seen.lines, uneven >= _MORE_THAN_GRAIN)
    lost = (drawn == Layer.INACTIVE) | ((drawn == Layer.UNEVEN) & (uneven >= _MORE_THAN_GRAIN))
    resistance = added_resistance(light, shortfall.uneven, surveyed.yardstick.black)
    measures = cell._replace(
        defect_score=round(
            defect_score(np.where(lost, 1, seen.probability), _SCORED_SHARE), DIGITS
        ),
        crack_length=round(float(sum(line_lengths(drawn == Layer.CRACK))), DIGITS),
        inactive_share=round(float(shortfall.inactive.mean()), DIGITS),
        gridline_faults=len(line_lengths(drawn == Layer.GRIDLINE)),
        uneven_share=round(uneven, DIGITS),
        uneven_cause=shortfall.cause if uneven else None,
        crack_mode=shortfall.mode,
        marks=marks,
        resistance=round(resistance, 2 * DIGITS),
    )
    return measures, drawn


def _levelled(image: np.ndarray, surveyed: Survey) -> np.ndarray:
    if len(surveyed.windows) == 1:  # no other cell says how bright it should be
        gain = gain_to_8_bits(image)
    else:
        lit = np.median([surveyed.flat[surveyed.windows[each]].mean() for each in surveyed.probed])
        gain = _LIT_LEVEL / max(float(lit) - surveyed.offset, 1)
    return cv2.convertScaleAbs((surveyed.flat - surveyed.offset).clip(0), alpha=gain)


def _segment(picture: np.ndarray, surveyed: Survey, segmenter: Segmenter) -> list[_Seen]:
    """With the ribbons vertical, as in most of the training images."""
    whole = segmenter.segment(surveyed.upright(picture), _SCORED_CLASSES)
    windows = [window[:: -1 if surveyed.turned else 1] for window in surveyed.windows]
    labels, probability = (np.array([each[window] for window in windows]) for each in whole)
    layers = np.array([defect_layers(each, segmenter.card.classes) for each in labels])
    lines = (layers == Layer.CRACK) | (layers == Layer.GRIDLINE)
    kept = without_design(lines, surveyed.cells, surveyed.comparison.brightness > 0.5)
    for design, chance in zip(lines & ~kept, probability, strict=True):
        chance[cv2.dilate(design.view(np.uint8), np.ones((7, 7))) > 0] = 0
    return list(map(_Seen, labels, probability, layers * kept))


def _shortfall(
    light: np.ndarray, seen: _Seen, classes: tuple[str, ...], surveyed: Survey
) -> tuple[Shortfall, tuple[str, ...]]:
    """With the names of the other marks that the network sees."""
    labels = cv2.resize(seen.labels, light.shape[::-1], interpolation=cv2.INTER_NEAREST_EXACT)
    corroded = np.array([name in CORROSION_CLASSES for name in classes])[labels.astype(int)]
    inactive = defect_layers(labels, classes) == Layer.INACTIVE
    shares = np.bincount(labels.ravel(), minlength=len(classes)) / labels.size
    named = zip(classes, shares, strict=True)
    marks = tuple(name for name, share in named if name in MARK_CLASSES and share > _SCORED_SHARE)
    return explain(light, inactive, corroded, surveyed.yardstick), marks


def _drawn(shortfall: Shortfall, lines: np.ndarray, may_fray: bool) -> np.ndarray:
    layers = np.zeros_like(lines)
    for layer, area in ((Layer.INACTIVE, shortfall.inactive), (Layer.UNEVEN, shortfall.uneven)):
        if area.any():
            layers[cv2.resize(area.astype(np.float32), lines.shape[::-1]) > 0.5] = layer
    # The dark around a corroded ribbon frays along the fingers, which looks like cracks.
    frayed = (layers == Layer.UNEVEN) & (may_fray and shortfall.cause != "uneven")
    near = cv2.dilate(frayed.view(np.uint8), np.ones((9, 9))) > 0
    return np.where((lines > 0) & ~near, lines, layers)
