"""Conditions laid into measured sound curves, since no public curves are labelled for them.

Severities mean what `labels.BANDS` says. Curves must run from short circuit to open circuit.
"""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from pvtriage.iv.curves import Curve
from pvtriage.iv.physics.ideal import STC_IRRADIANCE

Points = tuple[np.ndarray, np.ndarray]
HANDICAPS = {
    "few_points": "25 points",
    "noise": "noise of 1 % of Isc",
    "missing_ends": "no points below 10 % of Voc or 15 % of Isc",
    "no_datasheet": "no datasheet",
    "no_irradiance": "no irradiance",
    "no_temperature": "no temperature",
    "no_conditions": "neither of them",
}
# What a tracer or the weather does to a sweep. None of it is the module's fault.
MISHAPS = {
    "clipped_voltage": "the voltage clipped at 70 to 88 % of Voc",
    "clipped_current": "the current clipped at 40 to 88 % of Isc",
    "power_limit": "the load limited to 20 to 85 % of Pmp",
    "two_passes": "two passes of a quarter of the points, 3 to 5 % of Voc apart",
    "fading_light": "a recorded irradiance that falls by 10 to 40 %",
}


def inject(curve: Curve, condition: str, severity: float, rng: Generator) -> Curve:
    """`curve` with one of EM1, EM2 and F1 to F4. Only the measurement errors draw from `rng`."""
    voltage, current = curve.voltage.copy(), curve.current.copy()
    ohms = voltage.max() / current.max()
    match condition:
        case "EM1":
            voltage, current = _interrupt(voltage, current, severity, rng)
        case "EM2":
            voltage, current = _fail(voltage, current, severity, rng)
        case "F1":  # a lost substring is 1/n
            voltage *= 1 - severity
        case "F2":
            current *= 1 - severity
        case "F3":  # I − V/R
            current -= voltage * severity / ohms
        case "F4":  # V − I·R
            voltage -= current * severity * ohms
        case _:
            raise ValueError(f"{condition} cannot be injected")
    if condition in ("F3", "F4"):
        # A tracer would not have seen the points that these push out of the first quadrant.
        seen = (voltage >= 0) & (current >= 0)
        voltage, current = voltage[seen], current[seen]
    return replace(curve, voltage=voltage, current=current, point_irradiance=None)


def handicap(curve: Curve, kind: str, rng: Generator) -> Curve:
    """`curve` as a poorer measurement would give it, which adds no condition. See `HANDICAPS`."""
    voltage, current = curve.voltage, curve.current
    match kind:
        case "few_points":
            kept = np.linspace(0, voltage.size - 1, 25).round().astype(int)
        case "missing_ends":
            kept = (voltage >= 0.1 * voltage.max()) & (current >= 0.15 * current.max())
        case "noise":
            return replace(curve, current=rng.normal(current, 0.01 * current.max()))
        case "no_datasheet":
            return replace(curve, datasheet=None)
        case "no_irradiance":
            return replace(curve, irradiance=None)
        case "no_temperature":
            return replace(curve, temperature=None)
        case "no_conditions":
            return replace(curve, irradiance=None, temperature=None)
        case _:
            raise ValueError(f"{kind} is no handicap")
    return replace(curve, voltage=voltage[kept], current=current[kept], point_irradiance=None)


def mismeasure(curve: Curve, kind: str, rng: Generator) -> Curve:
    """`curve` with one of `MISHAPS`, of a random size."""
    voltage, current, light = curve.voltage, curve.current, None
    match kind:
        case "clipped_voltage":
            voltage = np.minimum(voltage, rng.uniform(0.7, 0.88) * voltage.max())
        case "clipped_current":
            current = np.minimum(current, rng.uniform(0.4, 0.88) * current.max())
        case "power_limit":
            limit = rng.uniform(0.2, 0.85) * (voltage * current).max()
            held = rng.normal(limit, 0.002 * limit, voltage.size) / np.maximum(voltage, 1e-3)
            current = np.minimum(current, held)
        case "two_passes":
            voltage = np.r_[voltage[::4], voltage[2::4] * rng.uniform(1.03, 1.05)]
            current = np.r_[current[::4], current[2::4]]
        case "fading_light":
            cloud = np.sort(rng.uniform(0.1, 0.7, 2)) * voltage.max()
            left = np.interp(voltage, cloud, (1, rng.uniform(0.6, 0.9)))
            current, light = current * left, (curve.irradiance or STC_IRRADIANCE) * left
        case _:
            raise ValueError(f"{kind} is no mishap")
    return replace(curve, voltage=voltage, current=current, point_irradiance=light)


def _interrupt(voltage: np.ndarray, current: np.ndarray, size: float, rng: Generator) -> Points:
    """Somewhere before the knee, by `size` of Isc or Voc."""
    voc, isc = voltage.max(), current.max()
    at = int(np.argmax(voltage > rng.uniform(0.25, 0.65) * voc))
    moment = slice(at, at + int(rng.integers(1, 4)))
    match rng.integers(7):
        case 0:  # a loose contact
            current[moment] -= size * isc
        case 1:  # a spike
            current[at] += size * isc
        case 2:  # the light returns at once
            current[:at] *= 1 - size
        case 3:  # a cloud moves off
            current *= 1 - size * np.clip(1 - voltage / voltage[at], 0, 1)
        case 4:  # the light fails at once
            current[at:] *= 1 - size
        case 5:  # the circuit opens, which has no size
            current[at:] = 0
        case _:  # the load loses its hold and falls back behind the point before
            voltage[moment] -= voltage[at] - max(voltage[at - 1] - size * voc, 0)
    return voltage, current


def _fail(voltage: np.ndarray, current: np.ndarray, missing: float, rng: Generator) -> Points:
    """Part of the curve is `missing`; if all of it, the tracer saw something else."""
    voc, isc, count = voltage.max(), current.max(), voltage.size
    ramp = np.linspace(0, 1, count)
    if missing < 1:  # as many points, but the sweep ends too soon or starts too late
        way = voltage / voc - current / isc
        order = np.argsort(way)
        places = (2 * (1 - missing) * ramp - 1) * rng.choice([1, -1])
        along = np.sort(places), way[order]
        return np.interp(*along, voltage[order]), np.interp(*along, current[order])
    hum = rng.normal(0, 0.002, (2, count)) * [[voc], [isc]]
    stuck = int(rng.integers(count))
    seen = [
        (voc, 0.0),  # open leads
        (0.0, isc),  # shorted leads
        (voltage[stuck], current[stuck]),  # a load that does not move
        (ramp * voc, 0.0),  # nothing is connected
        (ramp * voc, (1 - ramp) * isc),  # a resistor's straight line
    ][rng.integers(5)]
    return seen[0] + hum[0], seen[1] + hum[1]
