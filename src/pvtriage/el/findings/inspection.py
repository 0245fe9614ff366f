"""Inspecting one module: what its cells lack beside each other, and what the network sees."""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from pvtriage.el.findings.design_marks import without_design
from pvtriage.el.findings.measures import (
    CORROSION_CLASSES,
    LAYER_OF_CLASS,
    MARK_CLASSES,
    CellMeasures,
    Layer,
    defect_layers,
    line_lengths,
)
from pvtriage.el.findings.picture_quality import Quality, quality_of
from pvtriage.el.findings.power import added_resistance
from pvtriage.el.findings.shortfalls import Shortfall, explain
from pvtriage.el.findings.survey import Survey, survey
from pvtriage.el.grid.geometry import Grid
from pvtriage.el.images import gain_to_8_bits
from pvtriage.el.segmenter import Segmenter, defect_score
from pvtriage.settings.inspection import Limits

_SCORED_CLASSES = [name for name, layer in LAYER_OF_CLASS.items() if layer != Layer.GRIDLINE]
_SCORED_SHARE = 0.005  # of a cell, as is the least that a named mark covers
_LIT_LEVEL = 170


@dataclass(frozen=True)
class Inspection:
    grid: Grid
    picture: np.ndarray  # uint8: the module head on, as the network saw it
    layers: np.ndarray  # the Layer of each of its pixels, or 0
    cells: list[CellMeasures]
    quality: Quality


@dataclass(frozen=True)
class _Seen:
    """By the network, in one cell, with the ribbons vertical."""

    labels: np.ndarray
    probability: np.ndarray  # of a crack or an inactive area
    lines: np.ndarray  # the Layer of its cracks and gridline faults


def inspect_grid(image: np.ndarray, grid: Grid, segmenter: Segmenter, limits: Limits) -> Inspection:
    """`limits` says which cells are dark, and which shortfalls are worth drawing."""
    surveyed = survey(image, grid)
    picture = _levelled(image, surveyed)
    layers, cells = np.zeros_like(picture), []
    for index, seen in enumerate(_segment(picture, surveyed, segmenter)):
        row, column = divmod(index, grid.shape[1])
        down, across = window = surveyed.windows[index]
        place = row + 1, column + 1, (across.start, down.start, across.stop, down.stop)
        brightness = float(surveyed.comparison.brightness[index])
        if brightness < limits.min_brightness:  # all that shows in it is noise
            cells.append(CellMeasures(*place, 1, 0, 1, 0, brightness))
            continue
        light = surveyed.comparison.light[index]
        shortfall, marks = _shortfall(light, seen, segmenter.card.classes, surveyed)
        if shortfall.cause == "broken_ribbon" and brightness < limits.dim_brightness:
            shortfall = replace(shortfall, cause="uneven")  # a shunted cell fades towards one side
        drawn = _drawn(shortfall, seen.lines, limits)
        layers[window] = surveyed.upright(drawn)
        crack_length = float(sum(line_lengths(drawn == Layer.CRACK)))
        probability = np.where(np.isin(drawn, (Layer.INACTIVE, Layer.UNEVEN)), 1, seen.probability)
        cells.append(
            CellMeasures(
                *place,
                defect_score=defect_score(probability, _SCORED_SHARE),
                crack_length=crack_length,
                inactive_share=float(shortfall.inactive.mean()),
                gridline_faults=len(line_lengths(drawn == Layer.GRIDLINE)),
                relative_brightness=brightness,
                uneven_share=float(shortfall.uneven.mean()),
                uneven_cause=shortfall.cause if shortfall.uneven.any() else None,
                crack_mode=shortfall.mode if crack_length >= limits.min_crack_length else None,
                marks=marks,
                resistance=added_resistance(light, shortfall.uneven, surveyed.yardstick.black),
            )
        )
    return Inspection(grid, picture, layers, cells, quality_of(image, grid, surveyed))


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


def _drawn(shortfall: Shortfall, lines: np.ndarray, limits: Limits) -> np.ndarray:
    layers = np.zeros_like(lines)
    areas = {Layer.INACTIVE: shortfall.inactive}
    if shortfall.uneven.mean() >= limits.min_uneven_share:
        areas[Layer.UNEVEN] = shortfall.uneven
    for layer, area in areas.items():
        if area.any():
            layers[cv2.resize(area.astype(np.float32), lines.shape[::-1]) > 0.5] = layer
    # The dark around a corroded ribbon frays along the fingers, which looks like cracks.
    frayed = (layers == Layer.UNEVEN) & (shortfall.cause != "uneven")
    near = cv2.dilate(frayed.view(np.uint8), np.ones((9, 9))) > 0
    return np.where((lines > 0) & ~near, lines, layers)
