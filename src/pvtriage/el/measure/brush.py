"""A cell's marks as a person repaints them, and its measures then."""

from collections.abc import Sequence
from typing import Annotated

import cv2
import numpy as np
from pydantic import Field

from pvtriage.el.measure.layers import Layer, crack_length, line_lengths
from pvtriage.el.measure.measures import DIGITS, CellMeasures, Drawn
from pvtriage.settings.base import Settings

_Coordinate = Annotated[float, Field(ge=-1e4, le=1e5)]
_MEASURES = dict(zip(Layer, Drawn._fields, strict=True))
_WIDER_THAN_CRACK = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (7, 7))


class Stroke(Settings):
    layer: Layer | None  # None erases
    radius: float = Field(ge=0.5, le=128)
    points: Annotated[list[tuple[_Coordinate, _Coordinate]], Field(min_length=1, max_length=10_000)]


def repainted(
    layers: np.ndarray, box: tuple[int, int, int, int], strokes: Sequence[Stroke]
) -> np.ndarray:
    """The part of a module's `layers` within `box`. The strokes are in the module's pixels."""
    left, top, right, bottom = box
    cell = layers[top:bottom, left:right].copy()
    for stroke in strokes:
        points = np.rint(np.subtract([*stroke.points, stroke.points[-1]], (left, top))).astype(
            np.int32
        )
        cv2.polylines(
            cell, [points], False, (int(stroke.layer or 0),), max(round(2 * stroke.radius), 1)
        )
    return cell


def measures_of(layers: np.ndarray) -> Drawn:
    """The measures of one cell's marks. A dot among its cracks is the core of an impact."""
    cracks = layers == Layer.CRACK
    cores = cv2.morphologyEx(cracks.view(np.uint8), cv2.MORPH_OPEN, _WIDER_THAN_CRACK).view(bool)
    return Drawn(
        crack_length=round(crack_length(cracks, cores), DIGITS),
        inactive_share=round(float(np.mean(layers == Layer.INACTIVE)), DIGITS),
        gridline_faults=len(line_lengths(layers == Layer.GRIDLINE)),
        uneven_share=round(float(np.mean(layers == Layer.UNEVEN)), DIGITS),
    )


def measures_after(cell: CellMeasures, before: np.ndarray, after: np.ndarray) -> Drawn:
    """A layer that no stroke has changed keeps its measure, which knew more than its marks."""
    kept = {
        name: getattr(cell, name)
        for layer, name in _MEASURES.items()
        if (before == layer).any() and np.array_equal(before == layer, after == layer)
    }
    return measures_of(after)._replace(**kept)
