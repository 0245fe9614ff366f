"""Labels for the shapes of measured curves, by geometry that the diagnosis does not use.

A curve without steps is concave. So each pocket between a curve and its convex hull is a step.
"""

import numpy as np
from scipy.ndimage import median_filter
from scipy.spatial import ConvexHull

from pvtriage.iv.curves import Curve

SMOOTH, ONE_STEP, TWO_STEPS, RISING = "smooth", "step1", "step2", "rising"
_LEAST_CURRENT = 1.0  # A: below it, noise and twilight hide the shape
_FIRST_VOLTS = 0.08  # of the last: the tracer reads its first points apart from the sweep
# Shares of the highest current.
_POCKET = 0.025
_RISE = 0.03


def shape_of(curve: Curve) -> str | None:
    """None where the current is too small to tell."""
    voltage, first = np.unique(curve.voltage, return_index=True)
    current = median_filter(curve.current[first], 3, mode="nearest")
    flowing = current > 0.02 * current.max()
    if current.max() < _LEAST_CURRENT or flowing.sum() < 10:
        return None
    x, y = voltage[flowing] / voltage[flowing][-1], current[flowing] / current.max()
    if (y - np.minimum.accumulate(y))[x < 0.9].max(initial=0) > _RISE:
        return RISING
    return (SMOOTH, ONE_STEP, TWO_STEPS)[min(_pockets(x[x > _FIRST_VOLTS], y[x > _FIRST_VOLTS]), 2)]


def _pockets(x: np.ndarray, y: np.ndarray) -> int:
    """Two steps may lie under one edge of the hull, so the curve is cut at the deepest."""
    if x.size < 4:
        return 0
    closed = np.c_[np.r_[x, x[0], x[-1]], np.r_[y, -1, -1]]
    corners = np.sort([at for at in ConvexHull(closed).vertices if at < x.size])
    depth = np.interp(x, x[corners], y[corners]) - y
    deepest = int(depth.argmax())
    if depth[deepest] < _POCKET:
        return 0
    before = y[:deepest] > y[deepest] + _POCKET / 2  # without this step's own foot
    return (
        1 + _pockets(x[:deepest][before], y[:deepest][before]) + _pockets(x[deepest:], y[deepest:])
    )
