"""What a tracer makes of a true curve: its sampling, missing ends and noise.

Voltages are shares of the curve's own Voc here, and currents of its own Isc.
"""

import numpy as np
from numpy.random import Generator

from pvtriage.datasets.iv.simulation.faults import log_uniform

Sweep = tuple[np.ndarray, np.ndarray]  # voltage, current


def sample(voltage: np.ndarray, current: np.ndarray, rng: Generator) -> Sweep:
    """Points of a dense curve, from short circuit to open circuit or thereabouts."""
    way = voltage - current  # grows all along the curve, from −1 to 1
    first = rng.choice([0.0, rng.uniform(0, 0.16), -0.01], p=[0.5, 0.42, 0.08])
    last = rng.choice([0.0, rng.uniform(0, 0.2), -rng.uniform(0, 0.15)], p=[0.6, 0.28, 0.12])
    last = min(last, 0.5 * np.interp(0.85, voltage, current))  # always past the last knee
    ends = np.interp(first, voltage, way), np.interp(-last, -current, way)
    fine = np.linspace(*ends, 400)
    clock = _clock(np.interp(fine, way, voltage), np.interp(fine, way, current), rng)
    count = round(log_uniform(25, 500, rng))
    ticks = np.linspace(0, 1, count)
    ticks[1:-1] += rng.uniform(-0.5, 0.5, count - 2) * rng.random() ** 2 / count
    places = np.interp(ticks, (clock - clock[0]) / (clock[-1] - clock[0]), fine)
    if rng.random() < 0.2:  # the tracer dwells at either end
        before, after = rng.integers(0, count // 6, 2)
        places = np.r_[[places[0]] * before, places, [places[-1]] * after]
    return np.interp(places, way, voltage), np.interp(places, way, current)


def _clock(voltage: np.ndarray, current: np.ndarray, rng: Generator) -> np.ndarray:
    """What the tracer takes equal steps in."""
    match rng.integers(5):
        case 0:  # an electronic load that ramps the voltage
            return voltage
        case 1:  # a capacitor, which charges ever more slowly
            return np.cumsum(np.gradient(voltage) / np.maximum(current, 0.01))
        case 2:  # a bank of resistors
            return np.arctan2(voltage, current) + 0.3 * voltage
        case 3:  # coarse on the plateau, fine from the knee on
            return voltage + rng.uniform(1, 3) * np.maximum(voltage - rng.uniform(0.6, 0.75), 0)
        case _:  # even along the curve
            return voltage - rng.uniform(0.2, 1) * current


def record(voltage: np.ndarray, current: np.ndarray, rng: Generator) -> Sweep:
    """The sweep as a tracer saves it: noisy, in the converter's steps, and in either direction."""
    recorded = []
    for values, loudest in ((voltage, 0.003), (current, 0.007)):
        resolution = 2.0 ** -rng.integers(8, 16)
        noise = rng.normal(0, log_uniform(1e-4, loudest, rng), len(values))
        recorded.append(np.round((values + noise) / resolution) * resolution)
    direction = -1 if rng.random() < 0.25 else 1
    return recorded[0][::direction], recorded[1][::direction]
