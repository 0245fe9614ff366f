"""Steps: where a bypass diode stops conducting, the current falls to a lower plateau.

A sound curve only ever gets steeper, whatever its resistances. So a step is a peak of −dI/dV.
"""

from typing import NamedTuple

import numpy as np
from scipy.signal import find_peaks

from pvtriage.iv.cleaning import Sweep, median

_GRID = np.linspace(0, 1, 201)
_STRIDE = 1 / (_GRID.size - 1)
# Currents are shares of the highest here, and voltages shares of the sweep's end.
_MIN_DROP, _MIN_GENTLE_DROP = 0.032, 0.05  # a passing cloud makes gentle sags too
_MIN_PROMINENCE, _SHARP_PROMINENCE = 0.5, 1.0
_STEEPEST_PLATEAU = 1.5
# Many tracers read the first point apart from the sweep, under slightly other light.
_EARLIEST, _BEYOND_CLOUDS = 0.08, 0.15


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
    peaks, shape = find_peaks(slope, prominence=_MIN_PROMINENCE, width=0, rel_height=0.9)
    usual = median(slope[: slope.size * 3 // 4]) if peaks.size else 0.0
    count = max(2 * int(np.searchsorted(sweep.voltage, end / 2)), 1)  # as dense as the plateau
    smoothed_noise = noise / max(count * reach * _STRIDE, 1) ** 0.5
    steps = []
    for at, peak in enumerate(peaks):
        valley = slope[peak] - shape["prominences"][at]
        floor = max(valley, min(usual, valley + 100 * noise), 0)  # noise deepens the valleys
        left, right = int(shape["left_ips"][at]), int(shape["right_ips"][at]) + 1
        drop = current[left] - current[right] - floor * (right - left) * _STRIDE
        sharp = shape["prominences"][at] > _SHARP_PROMINENCE or (right - left) * _STRIDE < 3 / count
        if (
            drop > (_MIN_DROP if sharp else _MIN_GENTLE_DROP) + 3 * smoothed_noise
            and floor < min(_STEEPEST_PLATEAU, slope[peak] / 2)
            and (_GRID[peak] > _EARLIEST or drop > _BEYOND_CLOUDS)
            and current[right] > 0.015 + 3 * noise
        ):
            start, stop = left * _STRIDE * end, right * _STRIDE * end
            steps.append(Step(start, stop, float(current[right]) * top, float(drop) * top))
    return steps


def _window(reach: int) -> np.ndarray:
    weights = reach + 1.0 - np.abs(np.arange(-reach, reach + 1))
    return weights / weights.sum()
