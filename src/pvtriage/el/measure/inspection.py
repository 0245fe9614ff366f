"""Inspecting one module: what its cells lack beside each other, and what the network sees."""

from collections import Counter
from dataclasses import astuple, dataclass

import cv2
import numpy as np

from pvtriage.el.design_map import design_map
from pvtriage.el.grid.geometry import Grid
from pvtriage.el.images import gain_to_8_bits
from pvtriage.el.measure.layers import (
    CAUSE_OF_CLASS,
    LAYER_OF_CLASS,
    MARK_CLASSES,
    Layer,
    crack_length,
    defect_layers,
    line_lengths,
)
from pvtriage.el.measure.measures import DIGITS, CellMeasures, ModuleMeasures, Quality
from pvtriage.el.measure.picture_quality import quality_of
from pvtriage.el.measure.shortfalls import (
    CellLight,
    Shortfall,
    added_resistance,
    backed_by,
    shortfall_of,
)
from pvtriage.el.measure.survey import LIT_LEVEL, Survey, survey
from pvtriage.el.segmenter import Segmenter, defect_score

_SCORED_CLASSES = [name for name, layer in LAYER_OF_CLASS.items() if layer != Layer.GRIDLINE]
_SCORED_SHARE, _MARKED_SHARE = 0.001, 0.005  # of a cell: its most suspect part; a named mark
# From the network's odds to those of an expert's "defective". Fitted on ELPV's development modules.
_ODDS_FACTOR = 0.52
_UNEXPLAINED = 0.5  # the least score of a cell that lacks light, whatever the network says
# A mark counts if the network gives at least this probability to at least this share of it.
_SURE_LINE, _SURE_AREA = (0.75, 0.1), (0.65, 0.3)
_NAMED = 0.25  # of an uneven area, that the network must give one cause
# Shares of a sound cell's light, or of its area.
_NO_LIGHT = 0.05  # there is nothing to measure in such a cell
_LIT = 0.5  # a dimmer cell does not show its design
_SHUNTED = 0.68  # a dimmer cell fades towards one side, as if a ribbon were broken
_MORE_THAN_GRAIN = 0.05  # a smaller shortfall does not raise the score


@dataclass(frozen=True)
class Inspection:
    measures: ModuleMeasures
    picture: np.ndarray  # uint8: the module head on, as the network saw it
    layers: np.ndarray  # the Layer of each of its pixels, or 0


@dataclass(frozen=True)
class _Seen:
    """What the network sees in one cell, with the ribbons vertical."""

    labels: np.ndarray
    probability: np.ndarray  # of any damage but broken fingers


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
        cell, drawn = _measured(cell, surveyed.light_of(index), seen, segmenter.card.classes)
        layers[window] = surveyed.upright(drawn)
        cells.append(cell)
    quality = Quality(*(round(each, DIGITS) for each in astuple(quality_of(image, grid, surveyed))))
    corners = tuple((x, y) for x, y in grid.corners.round(1).tolist())
    return Inspection(ModuleMeasures(tuple(cells), corners, quality, grid.doubts), picture, layers)


def _measured(
    cell: CellMeasures, light: CellLight, seen: _Seen, classes: tuple[str, ...]
) -> tuple[CellMeasures, np.ndarray]:
    """The cell's measures, and the Layer of each of its pixels."""
    size = light.over_itself.shape[::-1]
    labels = cv2.resize(seen.labels, size, interpolation=cv2.INTER_NEAREST_EXACT)
    probability = cv2.resize(seen.probability, size, interpolation=cv2.INTER_AREA)
    areas = defect_layers(labels, classes)
    shortfall = shortfall_of(
        light,
        seen_inactive=_sure(areas == Layer.INACTIVE, probability, *_SURE_AREA),
        seen_uneven=_sure(areas == Layer.UNEVEN, probability, *_SURE_AREA),
    )
    cause = _cause(labels[shortfall.uneven], classes)
    if cause == "broken_ribbon" and cell.relative_brightness < _SHUNTED:
        cause = "uneven"
    inactive, uneven = float(shortfall.inactive.mean()), float(shortfall.uneven.mean())
    drawn = _drawn(shortfall, defect_layers(seen.labels, classes), seen.probability)
    cores = seen.labels == (classes.index("star") if "star" in classes else -1)
    least_score = _UNEXPLAINED * (inactive + uneven >= _MORE_THAN_GRAIN)
    measures = cell._replace(
        defect_score=round(max(_probability_of_damage(seen), least_score), DIGITS),
        crack_length=round(crack_length(drawn == Layer.CRACK, cores), DIGITS),
        inactive_share=round(inactive, DIGITS),
        gridline_faults=len(line_lengths(drawn == Layer.GRIDLINE)),
        uneven_share=round(uneven, DIGITS),
        uneven_cause=cause if uneven else None,
        crack_mode=shortfall.mode,
        marks=_marks(labels, classes),
        resistance=round(added_resistance(light, shortfall.uneven), 2 * DIGITS),
    )
    return measures, drawn


def _sure(marks: np.ndarray, probability: np.ndarray, least: float, share: float) -> np.ndarray:
    return backed_by(marks, probability > least, share)


def _probability_of_damage(seen: _Seen) -> float:
    raw = defect_score(seen.probability, _SCORED_SHARE)
    return _ODDS_FACTOR * raw / (_ODDS_FACTOR * raw + 1 - raw)


def _levelled(image: np.ndarray, surveyed: Survey) -> np.ndarray:
    if len(surveyed.windows) == 1:  # no other cell says how bright it should be
        gain = gain_to_8_bits(image)
    else:
        lit = np.median([surveyed.flat[surveyed.windows[each]].mean() for each in surveyed.probed])
        gain = LIT_LEVEL / max(float(lit) - surveyed.offset, 1)
    return cv2.convertScaleAbs((surveyed.flat - surveyed.offset).clip(0), alpha=gain)


def _segment(picture: np.ndarray, surveyed: Survey, segmenter: Segmenter) -> list[_Seen]:
    """Run the network with the ribbons vertical, as they are in most of its training images."""
    upright = surveyed.upright(picture)
    windows = [(x, y) if surveyed.turned else (y, x) for y, x in surveyed.windows]
    lit = surveyed.comparison.brightness > _LIT
    design = design_map(upright, windows, lit) if segmenter.card.siblings else None
    labels, probability = segmenter.segment(upright, _SCORED_CLASSES, design)
    return [_Seen(labels[window], probability[window]) for window in windows]


def _cause(labels: np.ndarray, classes: tuple[str, ...]) -> str:
    """The finding for an uneven area that has these labels."""
    pixels: Counter[str] = Counter()
    for name, count in zip(classes, np.bincount(labels).tolist(), strict=False):
        pixels[CAUSE_OF_CLASS.get(name, "")] += count
    named = (name for name, count in pixels.most_common() if name and count > _NAMED * labels.size)
    return next(named, "uneven")


def _marks(labels: np.ndarray, classes: tuple[str, ...]) -> tuple[str, ...]:
    shares = np.bincount(labels.ravel(), minlength=len(classes)) / labels.size
    named = zip(classes, shares, strict=True)
    return tuple(name for name, share in named if name in MARK_CLASSES and share > _MARKED_SHARE)


def _drawn(shortfall: Shortfall, seen: np.ndarray, probability: np.ndarray) -> np.ndarray:
    """The network's lines, on the areas that lack light."""
    layers = np.zeros_like(seen)
    for layer, area in ((Layer.INACTIVE, shortfall.inactive), (Layer.UNEVEN, shortfall.uneven)):
        if area.any():
            layers[cv2.resize(area.astype(np.float32), seen.shape[::-1]) > 0.5] = layer
    cracks = _sure(seen == Layer.CRACK, probability, *_SURE_LINE)
    return np.where(cracks | (seen == Layer.GRIDLINE), seen, layers)
