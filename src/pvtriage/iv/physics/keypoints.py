"""Isc, Voc and the point of maximum power, from local fits as in ASTM E1036."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pvtriage.iv.physics.cleaning import Sweep

# A module's thermal voltage (ideality · cells · kT/q) as a share of its Voc.
USUAL_THERMAL_SHARE = 0.045
# A sweep that ends within these shares of the other axis has reached it.
_REACHED = 0.02
_FARTHEST_FROM_VOC = 0.8
_FINE = np.linspace(-1, 1, 101)
_FINE_POWERS = np.vander(_FINE, 5, increasing=True)


@dataclass(frozen=True, slots=True)
class KeyPoints:
    """A curve's key points, in A, V and W. What the curve does not determine is NaN."""

    isc: float
    voc: float
    imp: float
    vmp: float
    pmp: float
    fill_factor: float
    extrapolated: tuple[str, ...] = ()  # the names of those that lie beyond the measured points


@dataclass(frozen=True, slots=True)
class Trace:
    """A curve to draw, with its key points."""

    voltage: np.ndarray
    current: np.ndarray
    points: KeyPoints


UNKNOWN = KeyPoints(math.nan, math.nan, math.nan, math.nan, math.nan, math.nan)


class Line(NamedTuple):
    intercept: float
    slope: float


class OpenCircuit(NamedTuple):
    voc: float
    resistance: float  # −dV/dI there


def fit_line(x: np.ndarray, y: np.ndarray) -> Line:
    """Least squares through points of at least two different `x`."""
    mean_x, mean_y = x.sum() / x.size, y.sum() / y.size
    centred = x - mean_x
    slope = centred @ y / (centred @ centred)
    return Line(float(mean_y - slope * mean_x), float(slope))


def short_circuit(sweep: Sweep, plateau_end: float) -> float:
    """Isc, from a line through the start of the plateau; the later it starts, the more of it."""
    voltage, current, noise = sweep
    reach = min(0.15 * voltage[-1] + 2 * voltage[0], plateau_end)
    if noise > 0.003 * current[0]:
        reach = plateau_end
    count = max(int(np.searchsorted(voltage, reach)), 3)
    if voltage[2] > plateau_end:
        return float(current[0])
    return fit_line(voltage[:count], current[:count]).intercept


def open_circuit(sweep: Sweep, plateau: Line) -> OpenCircuit:
    """Fit V = Voc − R·I + a·ln(1 − I / plateau) to the points past the knee.

    That is the single-diode equation, so it also reaches Voc from a sweep that stops short.
    """
    voltage, current, _ = sweep
    level = max(plateau.intercept + plateau.slope * voltage[-1], 0.1 * plateau.intercept)
    share = current / level
    lowest = max(share[-1], 0.0)
    if lowest > _FARTHEST_FROM_VOC:
        return OpenCircuit(math.nan, math.nan)
    # A last point of no current may lie anywhere past Voc, if the tracer cannot sink current.
    last = share.size - (abs(share[-1]) < _REACHED or share[-1] < -1)
    first = np.flatnonzero(share > min(0.4 + 0.7 * lowest, 0.9)).max(initial=0) + 1
    if last - first < 2:
        last = share.size
        first = min(first, last - 2)
    share, volts = np.minimum(share[first:last], 0.97), voltage[first:last]
    if share.max() - share.min() < 0.02:
        return OpenCircuit(float(voltage[-1]) if lowest < _REACHED else math.nan, math.nan)
    # With so short an arc, fitting `a` too would fit the noise.
    thermal = USUAL_THERMAL_SHARE * voltage[-1]
    voc, slope = fit_line(share, volts - thermal * np.log1p(-share))
    if lowest < _REACHED:
        voc = min(max(voc, voltage[first]), voltage[-1] * (1 + lowest / 4))
    else:
        voc = max(voc, voltage[-1])
    return OpenCircuit(float(voc), float(max(thermal - slope, 0.0) / level))


def maximum_power(sweep: Sweep) -> tuple[float, float]:
    """Vmp and Pmp, from a polynomial through the points around the best one."""
    voltage, current, noise = sweep
    power = voltage * current
    best = int(power.argmax())
    if best in (0, power.size - 1):
        return math.nan, math.nan
    low = np.flatnonzero(power < 0.96 * power[best] - 5 * noise * voltage[best])
    split = int(np.searchsorted(low, best))
    first = max(min(low[split - 1] + 1 if split else 0, best - 2), 0)
    last = max(low[split] if split < low.size else power.size, best + 3)
    volts, watts = voltage[first:last], power[first:last]
    middle, half = (volts[-1] + volts[0]) / 2, (volts[-1] - volts[0]) / 2
    terms = min(5, volts.size)
    design = np.vander((volts - middle) / half, terms, increasing=True)
    fitted = _FINE_POWERS[:, :terms] @ np.linalg.lstsq(design, watts)[0]
    peak = int(fitted.argmax())
    if fitted[peak] > 1.015 * power[best]:  # a sharp corner, which a polynomial overshoots
        return float(voltage[best]), float(power[best])
    return float(middle + half * _FINE[peak]), float(fitted[peak])


def key_points(
    isc: float, voc: float, vmp: float, pmp: float, extrapolated: tuple[str, ...] = ()
) -> KeyPoints:
    return KeyPoints(isc, voc, pmp / vmp, vmp, pmp, pmp / (isc * voc), extrapolated)


def extrapolated_ends(sweep: Sweep, isc: float, voc: float) -> tuple[str, ...]:
    missed = {
        "isc": sweep.voltage[0] > _REACHED * sweep.voltage[-1],
        "voc": sweep.current[-1] > _REACHED * isc and not math.isnan(voc),
    }
    ends = tuple(name for name, is_missed in missed.items() if is_missed)
    return (*ends, "fill_factor") if ends else ()
