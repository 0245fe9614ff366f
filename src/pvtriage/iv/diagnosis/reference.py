"""What a sound module would show under each curve's light and temperature."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pvtriage.iv.curves import Curve, Datasheet
from pvtriage.iv.diagnosis.features import series_drop, shoulder_of
from pvtriage.iv.physics.cleaning import clean
from pvtriage.iv.physics.diode import current_at
from pvtriage.iv.physics.ideal import STC_IRRADIANCE, STC_TEMPERATURE, Ideals, string_of
from pvtriage.iv.physics.keypoints import Line, Trace, key_points

# Shares of Voc, closer together around the knee.
_SAMPLES = np.concatenate([np.linspace(0, 0.5, 8, endpoint=False), np.linspace(0.5, 1, 41)])
_PLATEAU_END = 8
_FLASHER_KELVINS = 2.0  # IEC 61215 keeps a flasher this near to 25 °C
_ONE_SUN = (0.95, 1.1)  # Isc, as a share of the datasheet's
MAX_ISC_RATIO = 1.4  # to the ideal


@dataclass(frozen=True, slots=True)
class Reference:
    datasheet: Datasheet  # of the whole string
    modules: int
    ideal: Trace
    leak: float  # as in `Features`
    series_drop: float
    may_be_hot: bool  # measured outdoors, at an unknown temperature
    irradiance: float  # W/m², that the ideal is for
    estimated: bool  # that irradiance was not given, but read off the curve's own current


def with_estimated_light(curve: Curve) -> Curve:
    """An outdoor sweep that names no irradiance, under that which its current suggests."""
    sheet, temperature = curve.datasheet, curve.temperature
    if curve.irradiance is not None or sheet is None or temperature is None:
        return curve
    if abs(temperature - STC_TEMPERATURE) <= _FLASHER_KELVINS:
        return curve
    suns = float(clean(curve.voltage, curve.current).current.max(initial=0)) / sheet.isc
    # Far more than one sun is another module or parallel strings, which screening points out.
    if _ONE_SUN[0] <= suns <= _ONE_SUN[1] or suns > MAX_ISC_RATIO:
        return curve
    return replace(curve, irradiance=suns * STC_IRRADIANCE)


def references(
    curves: Sequence[Curve], lit: Sequence[Curve], ideals: Ideals
) -> list[Reference | None]:
    """One for each curve; None where there is no datasheet or no light.

    `ideals` are those of `lit`, the same curves `with_estimated_light`.
    """
    voltages = ideals.points.voc[:, None] * _SAMPLES
    currents = current_at(voltages, ideals.diode.take(np.s_[:, None]))
    rated = np.transpose(ideals.points).tolist()
    found: list[Reference | None] = []
    for row, (curve, voltage, current) in enumerate(zip(curves, voltages, currents, strict=True)):
        isc, voc, imp, vmp = rated[row]
        modules = curve.modules_in_string or 1
        sheet = string_of(curve.datasheet, modules)
        if sheet is None or math.isnan(isc):
            found.append(None)
            continue
        plateau = Line(isc, float((current[_PLATEAU_END] - isc) / voltage[_PLATEAU_END]))
        ideal = Trace(voltage.copy(), current.copy(), key_points(isc, voc, vmp, imp * vmp))
        drop = series_drop(*shoulder_of(voltage, current, plateau), isc, voc)
        leak = -plateau.slope * voc / isc
        may_be_hot = curve.temperature is None and curve.irradiance not in (None, STC_IRRADIANCE)
        light = lit[row].irradiance or STC_IRRADIANCE
        estimated = lit[row].irradiance != curve.irradiance
        found.append(Reference(sheet, modules, ideal, leak, drop, may_be_hot, light, estimated))
    return found
