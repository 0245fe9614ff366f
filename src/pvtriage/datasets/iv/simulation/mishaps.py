"""The ways in which a sweep goes wrong. Values are shares of the curve's own Voc and Isc."""

import numpy as np
from numpy.random import Generator

from pvtriage.datasets.iv.labels import BANDS
from pvtriage.datasets.iv.simulation.faults import log_uniform

Spoilt = tuple[np.ndarray, np.ndarray, float]  # voltage, current, severity
_HOLE_BAND = (0.15, 0.25)  # of Voc: the holes that count as EM1's two severities


def break_continuity(voltage: np.ndarray, current: np.ndarray, rng: Generator) -> Spoilt:
    """EM1. The severity is what the recorded points show of it."""
    size = log_uniform(0.03, 0.8, rng)
    at = int(np.clip(np.searchsorted(voltage, rng.uniform(0.15, 0.85)), 2, len(voltage) - 4))
    span = slice(at, min(at + round(log_uniform(1, len(voltage) / 6, rng)), len(voltage) - 2))
    voltage, current = voltage.copy(), current.copy()
    match rng.integers(7):
        case 0:  # a loose contact
            current[span] *= max(0.0, 1 - 1.5 * size)
        case 1:  # a range switch, or light that returns at once
            current[:at] *= 1 - size
        case 2:  # a cloud moves off
            current *= 1 - size / (1 + np.exp((voltage - voltage[at]) / rng.uniform(0.03, 0.2)))
        case 3:  # the load loses its hold
            voltage[span] -= min(size, voltage[at])
        case 4:  # spikes
            current[rng.integers(1, span.stop, rng.integers(1, 5))] += size * rng.choice([-1, 0.6])
        case 5:  # the light fails at once, or the circuit opens
            fall = current[at] * (size if rng.random() < 0.6 else 1)
            current[at:] *= 1 - fall / max(current[at], 1e-9)
            return voltage, current, float(fall)
        case _:  # points are lost
            start = rng.uniform(voltage[1], 0.5)
            kept = (voltage <= start) | (voltage > start + rng.uniform(0.12, 0.55))
            kept[-3:] = True
            hole = np.diff(voltage[kept]).max()
            severity = np.interp(hole, (0, *_HOLE_BAND, 1), (0, *BANDS["EM1"][:2], 1))
            return voltage[kept], current[kept], float(severity)
    rise = current - np.minimum.accumulate(current)
    retreat = np.maximum.accumulate(voltage) - voltage
    return voltage, current, max(rise.max(), retreat.max())


def fail_to_sweep(voltage: np.ndarray, current: np.ndarray, rng: Generator) -> Spoilt:
    """EM2. The severity is the share of the curve that is missing."""
    count = len(voltage)
    ramp = np.linspace(0, 1, count)
    match rng.integers(6):
        case 0:  # open leads, shorted leads, or a load that is stuck
            at = rng.choice([0, count - 1, int(rng.integers(count))])
            return np.full(count, voltage[at]), np.full(count, current[at]), 1.0
        case 1:  # nothing is connected, or the flash did not fire
            hum = rng.normal(0, log_uniform(1e-3, 0.05, rng), (2, count))
            return hum[0] + ramp * rng.integers(2), hum[1], 1.0
        case 2:  # the load was measured instead of the module
            return ramp * rng.uniform(0.1, 1), ramp * rng.uniform(0.1, 1), 1.0
        case 3:  # a contact so poor that only its resistance shows
            return ramp, (1 - ramp) * log_uniform(0.02, 1, rng), 1.0
        case _:  # the sweep ends far too soon, or starts far too late
            way = voltage - current
            length = rng.uniform(0.03, 0.7) * (way[-1] - way[0])
            places = way[0] + ramp * length if rng.random() < 0.6 else way[-1] - ramp[::-1] * length
            return np.interp(places, way, voltage), np.interp(places, way, current), 1 - length / 2
