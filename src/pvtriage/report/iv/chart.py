"""The measured curve over the ideal one, laid out once for both PDF and SVG."""

import math
from dataclasses import dataclass

import numpy as np

from pvtriage.iv.diagnosis.findings import Diagnosis, Verdict
from pvtriage.report.iv.wording import Wording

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
    """In drawing units, from the top left."""

    width: float
    height: float
    left: float
    right: float
    top: float
    bottom: float
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    lines: dict[str, list[tuple[float, float]]]  # by COLOURS' names, in the order to draw them
    knee: tuple[float, float] | None  # the maximum power point


def chart_of(diagnosis: Diagnosis, words: Wording, width: float, height: float) -> Chart:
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

    left, right, top, bottom = _MARGINS[0], width - _MARGINS[1], _MARGINS[2], height - _MARGINS[3]
    volts, amps = (_ticks(np.concatenate(values)) for values in zip(*series.values(), strict=True))

    def place(voltage: np.ndarray, current: np.ndarray) -> list[tuple[float, float]]:
        x = np.interp(voltage, volts[[0, -1]], (left, right)).round(1)
        y = np.interp(current, amps[[0, -1]], (bottom, top)).round(1)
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
    return Chart(
        width, height, left, right, top, bottom,
        x_ticks=_labelled(volts, left, right, words),
        y_ticks=_labelled(amps, bottom, top, words),
        lines=lines,
        knee=place(np.array([vmp]), np.array([imp]))[0] if math.isfinite(vmp * imp) else None,
    )  # fmt: skip


def _ticks(values: np.ndarray) -> np.ndarray:
    """Round numbers from zero to just above `values`; below zero only if most lie there."""
    values = values[np.isfinite(values)]
    highest = max(float(values.max(initial=0)), 1e-3) * 1.03
    lowest = float(values.min()) if values.size and np.mean(values < 0) > 0.4 else 0.0
    rough = (highest - lowest) / 9
    decade = 10 ** math.floor(math.log10(rough))
    step = next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= rough)
    return step * np.arange(math.floor(lowest / step), math.ceil(highest / step) + 1)


def _labelled(
    ticks: np.ndarray, start: float, end: float, words: Wording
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
