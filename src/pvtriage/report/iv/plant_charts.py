"""All curves of a plant in one plot, and its histograms, laid out once for both PDF and SVG."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pvtriage.iv.diagnosis.findings import UNJUDGED, URGENCY, Diagnosis, Verdict
from pvtriage.report.iv.chart import Chart, frame_of, labelled, ticks_for
from pvtriage.report.iv.results import Result
from pvtriage.report.iv.wording import CurveWording

_POINTS = np.linspace(0, 1, 40)
_MOST_LINES = 250  # of one verdict
_MOSTLY = 0.9
_BINS = 30
_LEAST_BAR = 2.0  # so that one odd string shows beside thousands
_TITLE, _AXIS, _SIDE = 16, 16, 14  # margins of a histogram


class Overlay(NamedTuple):
    frame: Chart
    lines: dict[Verdict, list[list[list[float]]]]  # each a list of [x, y]; in the order to draw
    caption: str


class Bar(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    faulty: bool


class Histogram(NamedTuple):
    title: str
    width: float
    height: float
    bottom: float
    ticks: list[tuple[float, str]]
    bars: list[Bar]


def overlay_of(
    results: Sequence[Result], words: CurveWording, width: float, height: float
) -> Overlay:
    found = [result.diagnosis for result in results]
    at_stc = _mostly_corrected(found)
    traces = np.array([_trace(each, at_stc) for each in found]).reshape(-1, 2, _POINTS.size)
    verdicts = np.array([each.verdict.value for each in found])
    # A failed sweep may lie anywhere, and must not squeeze the others into a corner.
    judged = ~np.isin(verdicts, UNJUDGED)
    ends = traces[judged if judged.any() else slice(None)].max(axis=2, initial=0)
    frame = frame_of(ticks_for(ends[:, 0]), ticks_for(ends[:, 1]), words, width, height)
    placed = np.stack(frame.place(traces[:, 0], traces[:, 1]), axis=2)
    lines = {
        verdict: _distinct(placed[verdicts == verdict.value]).tolist()
        for verdict in reversed(URGENCY)
        if verdict.value in verdicts
    }
    return Overlay(frame, lines, words.labels["all_at_stc" if at_stc else "all_as_measured"])


def _mostly_corrected(found: list[Diagnosis]) -> bool:
    corrected = [each.corrected is not None for each in found if each.verdict not in UNJUDGED]
    return bool(corrected) and sum(corrected) >= _MOSTLY * len(corrected)


def _trace(diagnosis: Diagnosis, at_stc: bool) -> np.ndarray:
    """Voltages and currents, at even steps along the curve."""
    source = diagnosis.corrected if at_stc and diagnosis.corrected else diagnosis.curve
    points = np.array([source.voltage, source.current], float)
    points = points[:, np.isfinite(points).all(axis=0)].clip(0)
    if not points.size:
        return np.zeros((2, _POINTS.size))
    way = points[0] / (points[0].max() or 1) - 0.5 * points[1] / (points[1].max() or 1)
    order = np.argsort(way)
    places = way.min() + np.ptp(way) * _POINTS
    return np.array([np.interp(places, way[order], values[order]) for values in points])


def _distinct(lines: np.ndarray) -> np.ndarray:
    """One for all that nearly cover each other, so the odd ones stay among any number."""
    kept, grain = lines, 1.0
    while len(kept) > _MOST_LINES:
        coarse = (kept[:, 3::9] // grain).reshape(len(kept), -1)
        kept = kept[np.sort(np.unique(coarse, axis=0, return_index=True)[1])]
        grain *= 1.3
    return kept


def histograms_of(
    results: Sequence[Result], words: CurveWording, width: float, height: float
) -> list[Histogram]:
    """Histograms of Voc, Isc, the fill factor and the performance, if any curve has them."""
    found = [each.diagnosis for each in results if each.diagnosis.verdict not in UNJUDGED]
    at_stc = _mostly_corrected(found)
    found = [each for each in found if each.corrected or not at_stc]
    points = [
        each.corrected.points if each.corrected and at_stc else each.measured for each in found
    ]
    series = {
        "Voc (V)": [each.voc for each in points],
        "Isc (A)": [each.isc for each in points],
        words.labels["fill_factor"]: [each.fill_factor for each in points],
        f"{words.labels['performance']} (%)": [
            100 * each.performance.factor
            if each.performance and not each.loss_is_least
            else math.nan
            for each in found
        ],
    }
    faulty = np.array([each.verdict == Verdict.FAULTY for each in found], bool)
    return [
        _histogram(title, np.array(values), faulty, words, width, height)
        for title, values in series.items()
        if np.isfinite(values).any()
    ]


def _histogram(
    title: str,
    values: np.ndarray,
    faulty: np.ndarray,
    words: CurveWording,
    width: float,
    height: float,
) -> Histogram:
    known = np.isfinite(values)
    values, faulty = values[known], faulty[known]
    ticks, bottom = _ticks_around(values), height - _AXIS
    edges = np.linspace(ticks[0], ticks[-1], _BINS + 1)
    counts = np.array([np.histogram(values[each], edges)[0] for each in (faulty, ~faulty)])
    scale = (bottom - _TITLE - _LEAST_BAR) / max(counts.sum(axis=0).max(), 1)
    heights = np.where(counts, np.maximum(counts * scale, _LEAST_BAR), 0)
    tops, stride = bottom - heights.cumsum(axis=0), (width - 2 * _SIDE) / _BINS
    bars = [
        Bar(_SIDE + at * stride, tops[row, at], 0.85 * stride, heights[row, at], faulty=not row)
        for row, at in np.argwhere(counts).tolist()
    ]
    marks = labelled(ticks, _SIDE, width - _SIDE, words)
    return Histogram(title, width, height, bottom, marks[:: 1 + (len(marks) > 5)], bars)


def _ticks_around(values: np.ndarray) -> np.ndarray:
    """A few round numbers, over at least a twentieth of the values' size."""
    margin = max(0.05 * abs(values).max() - np.ptp(values), 1e-6) / 2
    low, high = values.min() - margin, values.max() + margin
    decade = 10.0 ** math.floor(math.log10((high - low) / 4))
    step = next(decade * factor for factor in (1, 2, 5, 10) if 4 * decade * factor >= high - low)
    return step * np.arange(math.floor(low / step), math.ceil(high / step) + 1)
