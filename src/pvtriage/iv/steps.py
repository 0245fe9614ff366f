"""Steps: where a bypass diode stops conducting, the current falls to a lower plateau.

A sound curve only ever gets steeper, whatever its resistances. So a step is a peak of −dI/dV.
"""

from typing import NamedTuple

import numpy as np
from scipy.signal import find_peaks

from pvtriage.iv.cleaning import Sweep

_GRID = np.linspace(0, 1, 201)
_STRIDE = 1 / (_GRID.size - 1)
# Currents are shares of the highest here, and voltages shares of the sweep's end.
MIN_DROP = 0.03
MIN_PROMINENCE = 0.5
_STEEPEST_PLATEAU = 1.5
_EARLIEST = 0.08  # many tracers read the first point apart from the sweep, under other light


class Step(NamedTuple):
    start: float  # V, where the upper plateau ends
    end: float  # V, where the lower one begins
    current: float  # A, at `end`
    drop: float  # A, beyond what the plateaus' own slope accounts for


def find_steps(sweep: Sweep) -> list[Step]:
    """From 0 V upwards."""
    top, end = float(sweep.current.max()), float(sweep.voltage[-1])
    noise = sweep.noise / top
    current = np.interp(_GRID, sweep.voltage / end, sweep.current / top)
    # Noisy sweeps are smoothed more, so that noise neither makes peaks nor splits them.
    reach = int(min(2 + 600 * noise, 10))
    current = np.convolve(
        np.concatenate([np.full(reach, current[0]), current]), _window(reach), "valid"
    )
    slope = (current[:-1] - current[1:]) / _STRIDE
    peaks, shape = find_peaks(slope, prominence=MIN_PROMINENCE, width=0, rel_height=0.9)
    steps = []
    for at, peak in enumerate(peaks):
        floor = max(slope[peak] - shape["prominences"][at], 0)
        left, right = int(shape["left_ips"][at]), int(shape["right_ips"][at]) + 1
        drop = current[left] - current[right] - floor * (right - left) * _STRIDE
        if (
            drop > MIN_DROP + 3 * noise
            and floor < min(_STEEPEST_PLATEAU, slope[peak] / 2)
            and _GRID[peak] > _EARLIEST
            and current[right] > 0.015 + 3 * noise
        ):
            start, stop = left * _STRIDE * end, right * _STRIDE * end
            steps.append(Step(start, stop, float(current[right]) * top, float(drop) * top))
    return steps


def _window(reach: int) -> np.ndarray:
    weights = reach + 1.0 - np.abs(np.arange(-reach, reach + 1))
    return weights / weights.sum()
