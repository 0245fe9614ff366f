"""The two measurement errors: a sweep that loses continuity (EM1), and none at all (EM2)."""

import numpy as np

from pvtriage.iv.diagnosis.features import Features
from pvtriage.iv.diagnosis.findings import Key, Message
from pvtriage.iv.diagnosis.reference import Reference
from pvtriage.iv.physics.cleaning import Sweep, median, scatter

_MIN_DISTINCT_POINTS = 10
# Shares of the highest current or voltage.
_RISE = 0.04
_RISE_BEYOND_ANY_NOISE = 0.18
_JUMP, _JUMP_BEFORE_A_SOFT_KNEE = 0.08, 0.065
_GAP = 0.2
_BACKTRACK = 0.06
_MAX_JITTER = 0.012  # more than this is uneven sampling, not noise
_USUAL_SERIES_DROP = 0.1


def is_sweep(sweep: Sweep) -> bool:
    """Whether the points start on a plateau, pass a maximum of power, and are more than noise."""
    voltage, current, noise = sweep
    if voltage.size < _MIN_DISTINCT_POINTS or voltage[0] > 0.6 * voltage[-1]:
        return False
    top = current.max()
    if top <= 0 or noise > 0.1 * top or current[: current.size // 3].max() < 0.1 * top:
        return False
    power = voltage * current
    if max(power[0], power[-1]) > 0.98 * power.max() or current[-1] > 0.9 * top - 4 * noise:
        return False
    # A resistor draws a straight line.
    slope = (current[-1] - current[0]) / (voltage[-1] - voltage[0])
    bulge = np.abs(current - current[0] - slope * (voltage - voltage[0]))
    return bool(bulge.mean() > 0.02 * top + 2 * noise)


def discontinuity(
    features: Features, reference: Reference | None, voltage: np.ndarray, current: np.ndarray
) -> Message | None:
    """The evidence of EM1, if any. `voltage` and `current` are raw, in the tracer's order."""
    sweep = features.sweep
    sound_drop = reference.series_drop if reference else _USUAL_SERIES_DROP
    return (
        _gap(sweep)
        or _rise(sweep, voltage)
        or cut_off(sweep)
        or _fall(sweep, soft_knee=features.series_drop > max(0.8 * sound_drop, 0.05))
        or _backtrack(sweep, voltage, current)
    )


def _gap(sweep: Sweep) -> Message | None:
    """A hole among closer points. A long first stride is a sweep that starts late."""
    voltage = sweep.voltage
    strides = voltage[2:] - voltage[1:-1]
    at = int(strides.argmax())
    if strides[at] < _GAP * voltage[-1]:
        return None
    if strides[at] < 3 * median(strides[max(at - 2, 0) : at + 3]):
        return None
    return Message(Key.SWEEP_GAP, {"start": float(voltage[at + 1]), "end": float(voltage[at + 2])})


def _rise(sweep: Sweep, raw_voltage: np.ndarray) -> Message | None:
    """Under steady light no module gives more current at a higher voltage."""
    voltage, current, noise = sweep
    top = current.max()
    if (current - np.minimum.accumulate(current)).max() < _RISE * top:
        return None
    # Where the curve is steep, noise in the voltage swaps points. So compare those some way apart.
    apart = max(0.015 * voltage[-1], 5 * _jitter(raw_voltage, voltage[-1]))
    earlier = np.searchsorted(voltage, voltage - apart) - 1
    rise = current - np.minimum.accumulate(current)[np.maximum(earlier, 0)]
    rise[voltage < voltage[0] + 0.02 * voltage[-1]] = 0  # the tracer's switch still rings
    steep = voltage > 0.85 * voltage[-1]
    spread = np.where(steep, max(noise, scatter(voltage[steep], current[steep])), noise)
    excess = rise - np.clip(9 * spread, _RISE * top, _RISE_BEYOND_ANY_NOISE * top)
    at = int(excess.argmax())
    if excess[at] < 0:
        return None
    return Message(Key.CURRENT_RISES, {"voltage": float(voltage[at]), "current": float(rise[at])})


def cut_off(sweep: Sweep) -> Message | None:
    """Whether the circuit opened: the current falls to nothing at once, without a knee."""
    voltage, current, noise = sweep
    if voltage.size < 4 or noise > 0.02 * current.max():
        return None
    top, drop, stride = current.max(), current[-2] - current[-1], voltage[-1] - voltage[-2]
    if drop < 0.8 * top or current[-3:-1].min() < 0.9 * top:
        return None
    # A knee may hide in a long stride, but would have bent the one before if that is as long.
    unbent = stride < 1.5 * (voltage[-2] - voltage[-3]) and current[-3] - current[-2] < 0.02 * top
    if stride > 0.07 * voltage[-1] and not unbent:
        return None
    return Message(Key.SWEEP_JUMPS, {"voltage": float(voltage[-2]), "current": float(drop)})


def _fall(sweep: Sweep, soft_knee: bool) -> Message | None:
    """A drop between two points, with none of the rounding that a diode gives a step.

    One shaded cell makes a step so sharp that it fits between two distant points, but it then
    sharpens the last knee too.
    """
    voltage, current, noise = sweep
    top = current.max()
    drops, strides = current[:-1] - current[1:], voltage[1:] - voltage[:-1]
    around = np.abs(drops[:-2]) + np.abs(drops[2:])
    no_step = soft_knee & (drops[1:-1] > max(_JUMP_BEFORE_A_SOFT_KNEE * top, 25 * noise))
    too_fast = (drops[1:-1] > _JUMP * top + 4 * noise) & (strides[1:-1] < 0.012 * voltage[-1])
    sudden = (
        (too_fast | no_step)
        & (around < 0.1 * drops[1:-1] + 4 * noise)
        & (voltage[1:-2] < 0.88 * voltage[-1])
    )
    if not sudden.any():
        return None
    at = int(sudden.argmax()) + 1
    return Message(Key.SWEEP_JUMPS, {"voltage": float(voltage[at]), "current": float(drops[at])})


def _backtrack(sweep: Sweep, voltage: np.ndarray, current: np.ndarray) -> Message | None:
    """The voltage leaps back in the middle of a sweep that otherwise runs one way."""
    end = sweep.voltage[-1]
    strides = voltage[1:] - voltage[:-1]
    if voltage[: voltage.size // 2].mean() > voltage[voltage.size // 2 :].mean():
        voltage, current, strides = voltage[::-1], current[::-1], -strides[::-1]
    # A leap from open circuit starts another sweep, or follows a first reading of Voc.
    leaps = np.flatnonzero((strides < -_BACKTRACK * end) & (voltage[:-1] < 0.9 * end))
    if not leaps.size:
        return None
    # In shuffled rows, a sweep there and back, or rows sorted by current, order says nothing.
    sorted_by_current = (np.diff(current) <= 0).all() and (strides < -0.005 * end).sum() > 2
    if (strides < -0.02 * end).mean() > 0.1 or sorted_by_current:
        return None
    for at in leaps[strides[leaps] < -7 * _jitter(voltage, end)]:
        saved_twice = (voltage[: at + 1] == voltage[at + 1]) & (
            current[: at + 1] == current[at + 1]
        )
        if not saved_twice.any():
            return Message(
                Key.VOLTAGE_JUMPS, {"start": float(voltage[at]), "end": float(voltage[at + 1])}
            )
    return None


def _jitter(voltage: np.ndarray, end: float) -> float:
    """The noise of the raw voltages, in V."""
    return min(scatter(np.arange(voltage.size), voltage), _MAX_JITTER * end)
