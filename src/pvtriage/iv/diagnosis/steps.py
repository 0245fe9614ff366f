"""Steps: where a bypass diode stops conducting, the current falls to a lower plateau.

A sound curve only ever gets steeper, whatever its resistances. So a step is a peak of −dI/dV.
"""

from typing import NamedTuple

import numpy as np

from pvtriage.iv.physics.cleaning import Sweep, median
from pvtriage.peaks import find_peaks, flanks

_GRID = np.linspace(0, 1, 201)
_STRIDE = 1 / (_GRID.size - 1)
# Currents are shares of the highest here, and voltages shares of the sweep's end.
_MIN_DROP, _MIN_GENTLE_DROP = 0.032, 0.05  # a passing cloud makes gentle sags too
_MIN_PROMINENCE, _SHARP_PROMINENCE = 0.3, 1.0
_STEEPEST_PLATEAU, _LOWEST_PLATEAU = 1.5, 0.015
# Many tracers read the first point apart from the sweep, under slightly other light.
_EARLIEST, _BEYOND_CLOUDS = 0.08, 0.15


class Step(NamedTuple):
    start: float  # V, where the upper plateau ends
    end: float  # V, where the lower one begins
    current: float  # A, at `end`
    drop: float  # A, beyond what the plateaus' own slope accounts for


def find_steps(sweep: Sweep) -> list[Step]:
    """The curve's steps, from 0 V upwards."""
    top, end = float(sweep.current.max()), float(sweep.voltage[-1])
    # Noisy sweeps are smoothed more, so that noise neither makes peaks nor splits them.
    reach = int(min(2 + 600 * sweep.noise / top, 10))
    current = _smoothed(np.interp(_GRID, sweep.voltage / end, sweep.current / top), reach)
    # Between two distant points the slope is level. Unless it leans, it may count as two peaks.
    slope = (current[:-1] - current[1:]) / _STRIDE + 1e-8 * _GRID[: current.size - 1]
    if not (peaks := find_peaks(slope, _MIN_PROMINENCE)):
        return []

    spacing = 0.5 / max(int(np.searchsorted(sweep.voltage, end / 2)), 1)  # along the plateau
    resolution = max(spacing, reach * _STRIDE)
    noise = sweep.noise / top * (spacing / resolution) ** 0.5
    usual = median(slope[: slope.size * 3 // 4])
    steps = []
    for found in peaks:
        peak, prominence = found
        valley = slope[peak] - prominence
        # The plateaus' own slope. Noise digs the valleys deeper than that.
        floor = max(valley, min(usual, valley + 3 * noise / resolution), 0)
        left, right = flanks(slope, found, 0.9)
        width = (right - left) * _STRIDE
        drop = float(current[left] - current[right] - floor * width)
        sharp = prominence > _SHARP_PROMINENCE or width < 3 * spacing + reach * _STRIDE
        if (
            drop > max((_MIN_DROP if sharp else _MIN_GENTLE_DROP) + noise, 6.5 * noise)
            and drop > 4 * sweep.noise / top  # smoothing leaves a converter's own stairs standing
            and floor < min(_STEEPEST_PLATEAU, slope[peak] / 2)
            and (_GRID[peak] > _EARLIEST or drop > _BEYOND_CLOUDS)
            and current[right] > _LOWEST_PLATEAU + 3 * noise
        ):
            start, stop = left * _STRIDE * end, right * _STRIDE * end
            steps.append(Step(start, stop, float(current[right]) * top, drop * top))
    return steps


def _smoothed(current: np.ndarray, reach: int) -> np.ndarray:
    """The current, smoothed by a triangular window.

    The last `reach` points are left off, since padding bends them.
    """
    weights = reach + 1.0 - np.abs(np.arange(-reach, reach + 1))
    padded = np.concatenate([np.full(reach, current[0]), current])
    return np.convolve(padded, weights / weights.sum(), "valid")
