"""The single-diode equation, solved in closed form with the Lambert W function.

    I = IL − I0·(exp((V + I·Rs) / a) − 1) − (V + I·Rs) / Rsh

The solutions are those of Jain and Kapoor (2004). Their W(exp(x)) is Wright's omega function of
x, so the exponential that overflows in the textbook form is never taken.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.special import wrightomega

Values = Any  # floats or arrays that broadcast against each other
_HALVINGS = 52  # the bits of a float


class Diode(NamedTuple):
    """The five parameters, in the order of pvlib's `singlediode`."""

    photocurrent: Values  # IL, A
    saturation_current: Values  # I0, A
    series_resistance: Values  # Rs, Ω; may be 0
    shunt_resistance: Values  # Rsh, Ω; may be infinite
    thermal_voltage: Values  # a = ideality · cells · kT/q, V

    def take(self, index: Any) -> "Diode":
        """Each parameter indexed alike: `take(3)` is one curve, `take(np.s_[:, None])` a column."""
        return Diode(*(values[index] for values in np.broadcast_arrays(*self)))


class RatedPoints(NamedTuple):
    """The points that a datasheet gives, in A and V."""

    isc: Values
    voc: Values
    imp: Values
    vmp: Values

    @property
    def pmp(self) -> Values:
        return self.imp * self.vmp


def current_at(voltage: Values, diode: Diode) -> np.ndarray:
    """The current in A. It is −inf only where, with Rs = 0, it is too large for a float."""
    light, dark, series, shunt, thermal = (np.asarray(value, float) for value in diode)
    divider = 1 + series / shunt
    exponent = (voltage + series * (light + dark)) / (thermal * divider)
    with np.errstate(divide="ignore", over="ignore"):
        log_dark = np.log(dark / divider)
        w = wrightomega(np.log(series / thermal) + log_dark + exponent)
        # This is a·W/Rs, by W = z·exp(−W), and holds at Rs = 0 too.
        through_diode = np.exp(log_dark + exponent - w)
    return (light + dark - voltage / shunt) / divider - through_diode


def voltage_at(current: Values, diode: Diode) -> np.ndarray:
    """The voltage in V. It is −inf where, without a shunt, no voltage drives such a current."""
    light, dark, series, shunt, thermal = (np.asarray(value, float) for value in diode)
    spare = light + dark - current
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        offset = np.log(dark) + np.log(shunt / thermal)
        exponent = spare * shunt / thermal
        w = wrightomega(offset + exponent)
        # Both are equal, by ln W = ln z − W; the second cancels to nothing when W is large.
        junction = np.where(w > 1, np.log(w) - offset, exponent - w)
        unshunted = np.log(np.maximum(spare, 0)) - np.log(dark)
    junction = np.where(np.isinf(shunt) | np.isposinf(exponent), unshunted, junction)
    return thermal * junction - current * series


def rated_points(diode: Diode) -> RatedPoints:
    """Short circuit, open circuit and the point of maximum power."""
    light, dark, series, shunt, thermal = diode
    voc = voltage_at(0.0, diode)

    # In the junction's voltage the curve is explicit (Bishop, 1988).
    def current(junction: Values) -> Values:
        return light - dark * np.expm1(junction / thermal) - junction / shunt

    def power_rises(junction: Values) -> Values:
        conductance = dark / thermal * np.exp(junction / thermal) + 1 / shunt
        return current(junction) * (1 + 2 * series * conductance) > junction * conductance

    junction = bisect(power_rises, 0.0, voc)
    imp = current(junction)
    return RatedPoints(current_at(0.0, diode), voc, imp, junction - imp * series)


def bisect(holds: Callable[[Values], Values], low: Values, high: Values) -> np.ndarray:
    """The last value up to which `holds` is true, or `low`, for a whole array at once."""
    step = high - low
    for _ in range(_HALVINGS):
        step = step / 2
        low = low + step * holds(low + step)
    return low
