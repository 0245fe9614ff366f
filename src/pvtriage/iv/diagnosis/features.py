"""The physical features of one sweep.

Those of shape are shares of the curve's own Isc and Voc, so a lost substring or lost current
leaves them as they were.
"""

import math
from dataclasses import dataclass

import numpy as np

from pvtriage.iv.diagnosis.steps import Step, find_steps
from pvtriage.iv.physics.cleaning import Sweep, median
from pvtriage.iv.physics.keypoints import (
    USUAL_THERMAL_SHARE,
    KeyPoints,
    Line,
    extrapolated_ends,
    fit_line,
    key_points,
    maximum_power,
    open_circuit,
    short_circuit,
)

# The series resistance is read this far up the plateau's current. So near the knee, a datasheet
# pins the sound curve down whatever the parameters of its fit; at Voc it does not.
SHOULDER = 0.8
_KNEE_WIDTH = 0.2  # of Voc: this far before the knee the diode's current is negligible


@dataclass(frozen=True, slots=True)
class Features:
    sweep: Sweep
    points: KeyPoints
    steps: list[Step]
    resistance_at_isc: float
    resistance_at_voc: float
    plateau_width: float  # the share of Voc over which `leak` was measured
    leak: float  # the share of Isc that the flattest plateau's slope would take away by Voc
    leak_error: float  # its standard error
    last_level: float  # A: the plateau that ends in the knee, drawn back to 0 V
    last_leak: float  # as `leak`, for that plateau and as a share of that level
    series_drop: float  # the share of Voc that the series resistance takes at Isc
    shoulder_resistance: float  # Ω, of the chord from the shoulder to Voc


def measure(sweep: Sweep) -> Features:
    """The features of a sweep that `sweep_errors.is_sweep` accepts."""
    voltage, current, noise = sweep
    end = float(voltage[-1])
    steps = find_steps(sweep)
    start, level = (steps[-1].end, steps[-1].current) if steps else (0.0, current.max())
    past = int(np.searchsorted(voltage, start))
    knee = float(voltage[past + (voltage[past:] / (end - start) + current[past:] / level).argmax()])
    starts = [float(voltage[0]), *(step.end for step in steps)]
    ends = [*(step.start for step in steps), knee - _KNEE_WIDTH * (end - start)]
    plateaus = [_plateau(sweep, *span) for span in zip(starts, ends, strict=True)]

    isc = short_circuit(sweep, ends[0])
    if not current[0] / 2 < isc < 2 * current[0]:  # only a broken sweep has so steep a start
        isc = float(current.max())
    voc, resistance_at_voc = open_circuit(sweep, plateaus[-1])
    vmp, pmp = maximum_power(sweep)
    shoulder = shoulder_of(voltage, current, plateaus[-1])
    span = end if math.isnan(voc) else voc
    widths = [(stop - begin) / span for begin, stop in zip(starts, ends, strict=True)]
    width = max(*widths, 0.01)
    slopes = [line.slope for line, wide in zip(plateaus, widths, strict=True) if wide >= width / 2]
    if steps:  # a shunt tilts every part, while mismatch leaves some part flat
        slopes.append(_flattest_chord(sweep, ends[-1]))
    count = max(int(np.searchsorted(voltage, starts[0] + width * span)), 2)
    return Features(
        sweep=sweep,
        points=key_points(isc, voc, vmp, pmp, extrapolated_ends(sweep, isc, voc)),
        steps=steps,
        resistance_at_isc=-1 / plateaus[0].slope if plateaus[0].slope < 0 else math.inf,
        resistance_at_voc=resistance_at_voc,
        plateau_width=width,
        leak=-max(slopes, default=0.0) * span / isc,
        leak_error=noise / isc * math.sqrt(12 / count) / width,
        last_level=plateaus[-1].intercept,
        last_leak=-plateaus[-1].slope * span / plateaus[-1].intercept,
        series_drop=series_drop(*shoulder, plateaus[-1].intercept, voc),
        shoulder_resistance=(voc - shoulder[0]) / shoulder[1],
    )


def shoulder_of(voltage: np.ndarray, current: np.ndarray, plateau: Line) -> tuple[float, float]:
    """Where the curve falls through `SHOULDER` of its plateau's line, in V and A."""
    excess = current - SHOULDER * (plateau.intercept + plateau.slope * voltage)
    above = np.flatnonzero((excess > 0) & (current > 0.1 * plateau.intercept))
    if not above.size or above[-1] == voltage.size - 1 or excess[above[-1] + 1] > 0:
        return math.nan, math.nan
    at = above[-1]
    share = excess[at] / (excess[at] - excess[at + 1])
    return (
        float(voltage[at] + share * (voltage[at + 1] - voltage[at])),
        float(current[at] + share * (current[at + 1] - current[at])),
    )


def series_drop(voltage: float, current: float, isc: float, voc: float) -> float:
    """Isc·Rs / Voc: the voltage between shoulder and Voc, less what a usual diode takes of it."""
    if not current > 0:
        return math.nan
    diode = -USUAL_THERMAL_SHARE * math.log(1 - SHOULDER)
    return (1 - voltage / voc - diode) * isc / current


def _flattest_chord(sweep: Sweep, end: float) -> float:
    """The slope of the flattest tenth of Voc before `end`, allowing for noise. Never rising."""
    width = 0.1 * float(sweep.voltage[-1])
    starts = np.linspace(sweep.voltage[0], max(end - width, sweep.voltage[0]), 20)
    left, right = np.interp([starts, starts + width], sweep.voltage, sweep.current)
    return min(float((right - left).max()) - 3 * sweep.noise, 0.0) / width


def _plateau(sweep: Sweep, start: float, end: float) -> Line:
    """The plateau's line, never rising."""
    first, last = np.searchsorted(sweep.voltage, (start, end))
    first = min(first, sweep.voltage.size - 2)
    last = max(last, first + 2)
    voltage, current = sweep.voltage[first:last], sweep.current[first:last]
    if voltage.size < 3:
        return Line(float(max(current[0], 0.01 * sweep.current.max())), 0.0)
    # Least squares takes a small step for a slope, and the median of short chords takes noise
    # for one. A leak shows in both.
    lag = max(voltage.size // 4, 1)
    chords = (current[lag:] - current[:-lag]) / (voltage[lag:] - voltage[:-lag])
    slope = min(max(fit_line(voltage, current).slope, median(chords)), 0.0)
    intercept = float((current - slope * voltage).sum() / voltage.size)
    return Line(max(intercept, 0.01 * float(sweep.current.max())), slope)
