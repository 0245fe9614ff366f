"""What a tracer adds to a good sweep, taken out again before the module is judged."""

from typing import NamedTuple

import numpy as np

from pvtriage.iv.diagnosis.features import measure
from pvtriage.iv.diagnosis.findings import Key, Message
from pvtriage.iv.diagnosis.sweep_errors import is_sweep
from pvtriage.iv.physics.cleaning import Sweep, clean

_FEWEST_IN_A_BRANCH = 10
_LEAST_SPREAD = 0.01  # of Pmp
_MOST_ISC_SPREAD = 0.1  # more is a change of light
_STEADY_LIGHT = 0.02  # of the irradiance: the ±1 % of common practice
_OVERSHOOT = (0.01, 0.1)  # of Voc


class Points(NamedTuple):
    voltage: np.ndarray
    current: np.ndarray
    note: Message | None = None


def changing_light(light: np.ndarray, current: np.ndarray) -> np.ndarray | None:
    """The irradiance of each point without the sensor's noise, unless it was steady or unread."""
    # Before and after the sweep it may do what it likes.
    read = np.flatnonzero(
        (light > 0) & np.isfinite(light) & (current > 0.05 * current.max(initial=0))
    )
    if read.size <= _FEWEST_IN_A_BRANCH:
        return None
    from scipy.ndimage import median_filter  # slow to import, and few files have such a column

    smooth = median_filter(light[read], min(read.size // 20, 50) * 2 + 3, mode="mirror")
    if smooth.min() > (1 - _STEADY_LIGHT) * smooth.max():
        return None
    return np.interp(np.arange(light.size), read, smooth)


def without_artefacts(voltage: np.ndarray, current: np.ndarray) -> Points:
    """The points without the tracer's own effects.

    They must be finite, and in the tracer's order.
    """
    if voltage.size <= _FEWEST_IN_A_BRANCH:
        return Points(voltage, current)
    mended = _without_hysteresis(voltage, current) or _without_overshoot(voltage, current)
    return mended or Points(voltage, current)


def _without_hysteresis(voltage: np.ndarray, current: np.ndarray) -> Points | None:
    """The cells' capacitance takes current on the way up, and gives it back on the way down."""
    span = np.ptp(voltage)
    if abs(voltage[0] - voltage[-1]) > 0.4 * span:
        return None
    turn = int(np.abs(voltage - voltage[0]).argmax()) + 1
    branches = []
    for part in (slice(turn), slice(turn, None)):
        volts = voltage[part]
        path = np.abs(np.diff(volts[:: volts.size // 50 + 1])).sum()
        if volts.size < _FEWEST_IN_A_BRANCH or not 0.5 * span < path < 1.3 * span:
            return None
        branches.append(clean(volts, current[part]))
    if not all(map(is_sweep, branches)):
        return None
    there, back = (measure(branch).points for branch in branches)
    spread = 2 * abs(there.pmp - back.pmp) / (there.pmp + back.pmp)
    if not spread > _LEAST_SPREAD or abs(there.isc / back.isc - 1) > _MOST_ISC_SPREAD:
        return None
    note = Message(Key.SWEEP_TOO_FAST, {"spread_pct": 100 * spread})
    return Points(*_mean_of(branches, there.isc), note)


def _mean_of(branches: list[Sweep], isc: float) -> tuple[np.ndarray, np.ndarray]:
    """Across the curve: of the currents on the plateau, and of the voltages towards Voc."""
    end = branches[0].voltage[-1]
    # Grows all along a curve. Weighing the current less keeps its noise from reordering points.
    ways = [np.maximum.accumulate(each.voltage / end - each.current / isc / 4) for each in branches]
    places = np.unique(ways[0].clip(max(way[0] for way in ways), min(way[-1] for way in ways)))
    pairs = list(zip(ways, branches, strict=True))
    return (
        np.mean([np.interp(places, way, each.voltage) for way, each in pairs], axis=0),
        np.mean([np.interp(places, way, each.current) for way, each in pairs], axis=0),
    )


def _without_overshoot(voltage: np.ndarray, current: np.ndarray) -> Points | None:
    """Some tracers read too high while the voltage climbs, and Voc apart, once it has settled."""
    top = current.max()
    for at in (voltage.size - 1, 0):
        voc = voltage[at]
        if voc <= 0 or abs(current[at]) > 0.01 * top:
            continue
        if not (current[voltage > voc] > 0.05 * top).any():
            continue
        volts, amps = np.delete(voltage, at), np.delete(current, at)
        sweep = clean(volts, amps)
        excess = measure(sweep).points.voc / voc - 1 if is_sweep(sweep) else 0.0
        if _OVERSHOOT[0] < excess < _OVERSHOOT[1]:
            note = Message(Key.VOLTAGE_OVERSHOOTS, {"excess_pct": 100 * excess})
            return Points(np.insert(volts / (1 + excess), at, voc), current, note)
    return None
