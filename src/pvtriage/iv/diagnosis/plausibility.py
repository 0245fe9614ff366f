"""Whether any string of diodes could give these points, however shaded or worn.

What none could is the work of the tracer, the load or the weather, and says nothing of the module.
All tests take the raw points in the tracer's order.
"""

from typing import NamedTuple

import numpy as np

from pvtriage.iv.diagnosis.features import Features
from pvtriage.iv.diagnosis.findings import Key, Message
from pvtriage.iv.diagnosis.steps import find_steps
from pvtriage.iv.physics.cleaning import Sweep, clean, resolution
from pvtriage.iv.physics.keypoints import fit_line

# No module's thermal voltage is a smaller share of its Voc, so no knee or flank is sharper.
_SHARPEST = 0.025
_SAME_READING = 0.001  # of the largest: a saturated channel repeats itself this closely
_LEAST_CLIPPED = 0.2  # of the current; less hardly moves Voc
_LEAST_BETWEEN_TWO = 0.4  # of only two points, one may be a Voc that the tracer filled in
# The power stays above a share of its best, over a ratio of voltages that no knees span.
_FLAT_POWER = ((0.98, 1.2), (0.95, 1.8), (0.88, 3.0))
_KNEE, _FLANK = 0.6, 0.8  # of Voc
_POCKET = 0.025  # of Isc, below the curve's hull
_FEWEST_IN_A_STRETCH = 5  # points
_FEWEST_FOR_PMP = 15
_MOST_PASSES_DIFFER = 0.05  # in Pmp
_MOST_LIGHT_CHANGE = 0.1  # beyond it, the cells and the sensor no longer follow each other


class Flaw(NamedTuple):
    condition: str  # EM1 or EM2
    evidence: Message
    cause: Key


def impossibility(features: Features, voltage: np.ndarray, current: np.ndarray) -> Flaw | None:
    return (
        _merged_passes(features, voltage, current)
        or _clipped_voltage(voltage, current)
        or _clipped_current(voltage, current)
        or _constant_power(features.sweep)
        or _zigzag(features)
    )


def unsteady_light(light: np.ndarray, features: Features | None) -> Flaw | None:
    """Whether the irradiance at each point shows that the light spoilt the sweep.

    A step may be the light's doing if that changed by half the step's height.
    """
    change = 1 - light.min() / light.max()
    drops = [step.drop / features.points.isc for step in features.steps] if features else []
    if change < _MOST_LIGHT_CHANGE and all(drop > 2 * change for drop in drops):
        return None
    start, end = light[sorted((light.argmin(), light.argmax()))].round().tolist()
    return Flaw("EM1", Message(Key.LIGHT_CHANGES, {"start": start, "end": end}), Key.UNSTEADY_LIGHT)


def _merged_passes(features: Features, voltage: np.ndarray, current: np.ndarray) -> Flaw | None:
    """Sweeps that were saved as one, and differ so much that together they show what none does."""
    span = np.ptp(voltage)
    strides = np.diff(voltage)
    restarts = np.flatnonzero(strides * np.sign(np.sign(strides).sum()) < -0.4 * span) + 1
    if not 0 < restarts.size < voltage.size / _FEWEST_IN_A_STRETCH:
        return None
    parts = zip(np.split(voltage, restarts), np.split(current, restarts), strict=True)
    passes = [
        each
        for each in (clean(*part) for part in parts)
        if each.voltage.size >= _FEWEST_IN_A_STRETCH
        and np.ptp(each.voltage) > 0.5 * span
        and each.current[-1] < 0.8 * each.current.max()
    ]
    if len(passes) < 2:
        return None
    best = sorted(float((each.voltage * each.current).max()) for each in passes)
    dense = min(each.voltage.size for each in passes) >= _FEWEST_FOR_PMP
    apart = dense and best[0] < (1 - _MOST_PASSES_DIFFER) * best[-1]
    if not apart and len(features.steps) <= max(len(find_steps(each)) for each in passes):
        return None
    values = {"passes": len(passes), "least": best[0], "most": best[-1]}
    return Flaw("EM1", Message(Key.PASSES_DIFFER, values), Key.PASSES_MERGED)


def _zigzag(features: Features) -> Flaw | None:
    """Passes that were merged and then sorted: each step is a point or two of the inner one."""
    if not features.steps:
        return None
    from scipy.optimize import isotonic_regression  # slow to import, and most sweeps have no step

    voltage, current, noise = features.sweep
    strides = np.diff(voltage)
    slopes = isotonic_regression(np.diff(current) / strides, weights=strides, increasing=False).x
    hull = current[0] + np.r_[0, np.cumsum(slopes * strides)]
    depth = hull - current
    corners = np.flatnonzero(depth < 1e-6 * current.max())
    deep = np.maximum.reduceat(depth, corners)[:-1] > _POCKET * current.max() + 5 * noise
    starts, ends = corners[:-1][deep], corners[1:][deep]
    # A real step has a long pocket under the hull, or lies before the flank.
    short = (ends - starts <= 4) & (voltage[starts] > _KNEE * voltage[-1])
    if short.sum() < 2 or (~short & (voltage[starts] < _FLANK * voltage[-1])).any():
        return None
    values = {"start": float(voltage[starts[0]]), "end": float(voltage[ends[-1]])}
    return Flaw("EM1", Message(Key.POINTS_ZIGZAG, values), Key.PASSES_MERGED)


def _clipped_voltage(voltage: np.ndarray, current: np.ndarray) -> Flaw | None:
    """As the current falls from I to 0, a diode's voltage rises by a·ln(Isc / (Isc − I))."""
    end, top = voltage.max(), current.max()
    held = current[voltage >= (1 - _SAME_READING) * end].clip(0) / top
    if np.ptp(held) < (_LEAST_CLIPPED if np.unique(held.round(2)).size > 2 else _LEAST_BETWEEN_TWO):
        return None
    least_rise = _SHARPEST * end * np.log((1 - held.min()) / max(1 - held.max(), 0.01))
    if least_rise < 3 * max(_SAME_READING * end, resolution(voltage)):
        return None
    values = {"voltage": float(end), "current": float(np.ptp(held) * top)}
    return Flaw("EM2", Message(Key.VOLTAGE_STAYS, values), Key.CHANNEL_CLIPPED)


def _clipped_current(voltage: np.ndarray, current: np.ndarray) -> Flaw | None:
    """A diode leaves its plateau no faster than exp(V / a), and a shaded cell's plateau slopes."""
    top = current.max()
    lack = top - current
    held = lack <= _SAME_READING / 2 * top
    corner = voltage[held].max()
    before = (voltage <= corner) & (voltage > 0.05 * corner)
    if corner < 0.3 * voltage.max() or before.sum() < _FEWEST_IN_A_STRETCH:
        return None
    if held[before].mean() < 0.9:
        return None
    past = (voltage > corner) & (voltage < 1.25 * corner)
    unseen = max(_SAME_READING / 2 * top, resolution(current))
    most = 4 * unseen * np.exp((voltage[past] / corner - 1) / _SHARPEST)
    if not (lack[past] > np.maximum(most, 0.02 * top)).any():
        return None
    values = {"current": float(top), "voltage": float(corner)}
    return Flaw("EM2", Message(Key.CURRENT_STAYS, values), Key.CHANNEL_CLIPPED)


def _constant_power(sweep: Sweep) -> Flaw | None:
    """Between its steps a module's curve bulges outwards, but I = P / V sags all the way."""
    power = sweep.voltage * sweep.current
    best = int(power.argmax())
    for share, ratio in _FLAT_POWER:
        outside = np.flatnonzero(power < share * power[best])
        first = outside[outside < best].max(initial=-1) + 1
        stretch = slice(first, outside[outside > best].min(initial=power.size))
        voltage, current = sweep.voltage[stretch], sweep.current[stretch]
        if voltage.size < _FEWEST_IN_A_STRETCH or voltage[-1] < ratio * voltage[0]:
            continue
        # Without the ends, which may lie on the module's own curve.
        inner = slice(voltage.size // 8, voltage.size - voltage.size // 8)
        volts, amps = voltage[inner], current[inner]
        if _misfit(1 / volts, amps) < 0.85 * _misfit(volts, amps):
            values = {"power": power[best], "start": voltage[0], "end": voltage[-1]}
            evidence = Message(Key.POWER_STAYS, {name: float(v) for name, v in values.items()})
            return Flaw("EM2", evidence, Key.LOAD_LIMITED)
    return None


def _misfit(x: np.ndarray, y: np.ndarray) -> float:
    """How far `y` strays from a straight line in `x`."""
    return float(np.std(y - fit_line(x, y).slope * x))
