"""The measured curve over the ideal one, laid out once for both PDF and SVG."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from pvtriage.iv.diagnosis.findings import Diagnosis, Verdict
from pvtriage.report.iv.wording import CurveWording

COLOURS = {
    "measured": "#1d4f91",
    "ideal": "#8a94a3",
    "corrected": "#2f9e8f",
    Verdict.FAULTY: "#b3261e",
    Verdict.MEASURE_AGAIN: "#a15c00",
    Verdict.UNCLASSIFIED: "#5f6b7a",
    Verdict.NO_FAULT_FOUND: "#1f6f8b",
    Verdict.SOUND: "#1e7a46",
}
_MARGINS = (48, 10, 22, 32)  # left, right, top, bottom
_MOST_POINTS = 240


@dataclass(frozen=True)
class Chart:
    """All that a chart of curves shows, in drawing units from the top left."""

    width: float
    height: float
    left: float
    right: float
    top: float
    bottom: float
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    spans: tuple[tuple[float, float], tuple[float, float]]  # of the axes, in V and A
    # By COLOURS' names, in the order to draw them.
    lines: dict[str, list[tuple[float, float]]] = field(default_factory=dict)
    knee: tuple[float, float] | None = None  # the maximum power point

    def place(self, voltage: np.ndarray, current: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        x = np.interp(voltage, self.spans[0], (self.left, self.right))
        return x.round(1), np.interp(current, self.spans[1], (self.bottom, self.top)).round(1)


def chart_of(diagnosis: Diagnosis, words: CurveWording, width: float, height: float) -> Chart:
    curve = diagnosis.curve
    series = {}
    if diagnosis.ideal:
        series["ideal"] = diagnosis.ideal.voltage, diagnosis.ideal.current
    # A flasher's curve would only be drawn over itself.
    if diagnosis.corrected and not math.isclose(
        diagnosis.corrected.points.pmp, diagnosis.measured.pmp, rel_tol=0.005
    ):
        series["corrected"] = diagnosis.corrected.voltage, diagnosis.corrected.current
    # The tracer's order shows how a sweep failed; otherwise it would only tangle the line.
    failed = diagnosis.verdict == Verdict.MEASURE_AGAIN
    order = slice(None) if failed else np.lexsort((-curve.current, curve.voltage))
    series["measured"] = curve.voltage[order], curve.current[order]

    volts, amps = (ticks_for(np.concatenate(each)) for each in zip(*series.values(), strict=True))
    frame = frame_of(volts, amps, words, width, height)

    def place(voltage: np.ndarray, current: np.ndarray) -> list[tuple[float, float]]:
        x, y = frame.place(voltage, current)
        return list(zip(x.tolist(), y.tolist(), strict=True))

    lines = {}
    for name, (voltage, current) in series.items():
        shown = _thinned(
            current,
            (voltage >= volts[0] - 0.1 * volts[1])
            & (current >= amps[0] - 0.5 * (amps[1] - amps[0])),
        )
        lines[name] = place(voltage[shown], current[shown])
    vmp, imp = diagnosis.measured.vmp, diagnosis.measured.imp
    knee = place(np.array([vmp]), np.array([imp]))[0] if math.isfinite(vmp * imp) else None
    return replace(frame, lines=lines, knee=knee)


def frame_of(
    volts: np.ndarray, amps: np.ndarray, words: CurveWording, width: float, height: float
) -> Chart:
    """An empty chart with those ticks."""
    left, right, top, bottom = _MARGINS[0], width - _MARGINS[1], _MARGINS[2], height - _MARGINS[3]
    return Chart(
        width, height, left, right, top, bottom,
        x_ticks=labelled(volts, left, right, words),
        y_ticks=labelled(amps, bottom, top, words),
        spans=((volts[0], volts[-1]), (amps[0], amps[-1])),
    )  # fmt: skip


def ticks_for(values: np.ndarray) -> np.ndarray:
    """Round numbers from zero to just above `values`; below zero only if most lie there."""
    values = values[np.isfinite(values)]
    highest = max(float(values.max(initial=0)), 1e-3) * 1.03
    lowest = float(values.min()) if values.size and np.mean(values < 0) > 0.4 else 0.0
    rough = (highest - lowest) / 9
    decade = 10 ** math.floor(math.log10(rough))
    step = next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= rough)
    return step * np.arange(math.floor(lowest / step), math.ceil(highest / step) + 1)


def labelled(
    ticks: np.ndarray, start: float, end: float, words: CurveWording
) -> list[tuple[float, str]]:
    decimals = max(0, -math.floor(math.log10(ticks[1] - ticks[0]) + 1e-9))
    places = np.linspace(start, end, ticks.size).round(1).tolist()
    return [(at, words.number(tick, decimals)) for at, tick in zip(places, ticks, strict=True)]


def _thinned(current: np.ndarray, inside: np.ndarray) -> np.ndarray:
    """The points to draw. Each stretch keeps its extremes, so that no jump is smoothed away."""
    indices = np.flatnonzero(inside)
    if indices.size <= _MOST_POINTS:
        return indices
    stretches = np.array_split(indices, _MOST_POINTS // 2)
    return np.unique(
        [(part[current[part].argmin()], part[current[part].argmax()]) for part in stretches]
    )
