"""The two measurement errors: a sweep that loses continuity (EM1), and none at all (EM2)."""

import numpy as np

from pvtriage.iv.cleaning import Sweep, median, scatter
from pvtriage.iv.findings import Key, Message

_MIN_DISTINCT_POINTS = 10
# Shares of the highest current or voltage.
_RISE = 0.04
_RISE_BEYOND_ANY_NOISE = 0.18
_JUMP = 0.08
_GAP = 0.2
_BACKTRACK = 0.06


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


def discontinuity(sweep: Sweep, voltage: np.ndarray, current: np.ndarray) -> Message | None:
    """The evidence of EM1, if any. `voltage` and `current` are raw, in the tracer's order."""
    return _gap(sweep) or _rise(sweep) or _fall(sweep) or _backtrack(sweep, voltage, current)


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


def _rise(sweep: Sweep) -> Message | None:
    """Under steady light no module gives more current at a higher voltage."""
    voltage, current, noise = sweep
    top = current.max()
    # Where the curve is steep, noise in the voltage swaps points. So compare those some way apart.
    earlier = np.searchsorted(voltage, voltage - 0.015 * voltage[-1]) - 1
    rise = current - np.minimum.accumulate(current)[np.maximum(earlier, 0)]
    rise[voltage < voltage[0] + 0.02 * voltage[-1]] = 0  # the tracer's switch still rings
    if rise.max() < _RISE * top:
        return None
    steep = voltage > 0.85 * voltage[-1]
    spread = np.where(steep, max(noise, scatter(voltage[steep], current[steep])), noise)
    excess = rise - np.clip(9 * spread, _RISE * top, _RISE_BEYOND_ANY_NOISE * top)
    at = int(excess.argmax())
    if excess[at] < 0:
        return None
    return Message(Key.CURRENT_RISES, {"voltage": float(voltage[at]), "current": float(rise[at])})


def _fall(sweep: Sweep) -> Message | None:
    """A drop between two close points, with none of the rounding that a diode gives a step."""
    voltage, current, noise = sweep
    top = current.max()
    drops, strides = current[:-1] - current[1:], voltage[1:] - voltage[:-1]
    if drops[-1] > 0.8 * top and strides[-1] < 0.07 * voltage[-1] and current[-2] > 0.9 * top:
        return Message(
            Key.SWEEP_JUMPS, {"voltage": float(voltage[-2]), "current": float(drops[-1])}
        )
    around = np.abs(drops[:-2]) + np.abs(drops[2:])
    sudden = (
        (drops[1:-1] > _JUMP * top + 4 * noise)
        & (around < 0.1 * drops[1:-1] + 4 * noise)
        # One shaded cell makes a step so sharp that it fits between two more distant points.
        & (strides[1:-1] < 0.012 * voltage[-1])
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
    if (strides < -0.02 * end).mean() > 0.1 or (np.diff(current) <= 0).all():
        return None
    for at in leaps:
        if not (voltage[: at + 1] == voltage[at + 1]).any():  # else a row that was saved twice
            return Message(
                Key.VOLTAGE_JUMPS, {"start": float(voltage[at]), "end": float(voltage[at + 1])}
            )
    return None
