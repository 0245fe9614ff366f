"""Curves as series of one length, in shares of the ideal Voc and Isc."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pvtriage.iv.curves import Curve
from pvtriage.iv.gadf.resampling import along_curve, along_sweep, extent, in_sweep_order
from pvtriage.iv.physics.ideal import Ideals

# A curve so far above its ideal is not of that module, or not under that light.
HEADROOM = 1.3


class Normalized(NamedTuple):
    """One row a curve. Without a usable ideal, a curve's own largest values are its scale."""

    shape: np.ndarray  # (curves, 2, count): voltage and current along the curve
    ideal: np.ndarray  # the same of the ideal curve; NaN without one
    sweep: np.ndarray  # (curves, count): voltage in the tracer's order
    breaks: np.ndarray  # (curves, 4, count): see `_breaks`

    @property
    def has_ideal(self) -> np.ndarray:
        return np.isfinite(self.ideal[:, 0, 0])


def normalize(curves: Sequence[Curve], ideals: Ideals, count: int) -> Normalized:
    shape, ideal = np.full((2, len(curves), 2, count), np.nan, np.float32)
    sweep = np.empty((len(curves), count), np.float32)
    breaks = np.empty((len(curves), 4, count), np.float32)
    scales = np.column_stack([ideals.points.voc, ideals.points.isc])[:, :, None]
    sound = np.stack(ideals.sample(64), axis=1) / scales
    even = np.linspace(0, 1, count)
    for row, curve in enumerate(curves):
        points = (curve.voltage, curve.current) if len(curve.voltage) else np.zeros((2, 1))
        voltage, current = in_sweep_order(*points)
        measured = along_curve(voltage, current, count)
        own = np.array([[extent(measured[0])], [extent(measured[1])]])
        scale = own
        if (own < HEADROOM * scales[row]).all():
            scale, way = scales[row], sound[row, 0] - sound[row, 1]
            ideal[row] = [np.interp(2 * even - 1, way, values) for values in sound[row]]
        shape[row] = measured / scale
        sweep[row] = along_sweep(voltage, current, count) / scale[0]
        breaks[row] = _breaks(voltage / own[0], current / own[1], count)
    return Normalized(shape, ideal, sweep, breaks)


def _breaks(voltage: np.ndarray, current: np.ndarray, count: int) -> np.ndarray:
    """How far current has risen and voltage fallen back, and the strides of both.

    Each is the largest in its stretch of the sweep, so that a single stray point is kept.
    """
    rise = current - np.minimum.accumulate(current)
    retreat = np.maximum.accumulate(voltage) - voltage
    values = np.array([rise, retreat, voltage, current])
    values[2:, 1:] = np.abs(values[2:, 1:] - values[2:, :-1])
    values[2:, 0] = 0
    return np.maximum.reduceat(values, np.arange(count) * len(voltage) // count, axis=1)
