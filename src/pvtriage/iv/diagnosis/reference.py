"""What a sound module would show under each curve's light and temperature."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pvtriage.iv.curves import Curve, Datasheet
from pvtriage.iv.diagnosis.exposure import COLDEST, GOOD_LIGHT
from pvtriage.iv.diagnosis.features import series_drop, shoulder_of
from pvtriage.iv.physics.diode import current_at
from pvtriage.iv.physics.ideal import Ideals, effective_irradiance, ideals_of, string_of
from pvtriage.iv.physics.keypoints import Line, Trace, key_points
from pvtriage.settings.diagnosis import DiagnosisSettings

# Shares of Voc, closer together around the knee.
_SAMPLES = np.concatenate([np.linspace(0, 0.5, 8, endpoint=False), np.linspace(0.5, 1, 41)])
_PLATEAU_END = 8
# Under a low or clouded sun, sensor and module see other light, by angle and by spectrum. At these
# irradiances, the module may get only these shares of what the sensor reads.
_DIM_LIGHT = (100.0, GOOD_LIGHT), (0.69, 0.86)
_LEAST_ALLOWANCE = 0.3


@dataclass(frozen=True, slots=True)
class Reference:
    datasheet: Datasheet  # of all modules together
    modules: int  # in series
    strings: int  # in parallel
    ideal: Trace
    leak: float  # as in `Features`
    series_drop: float
    irradiance: float  # W/m², that the ideal is for
    temperature: float  # °C, likewise
    # Where one is not known, it is the value in its range that suits the module best.
    light_known: bool
    heat_known: bool
    allowance: float  # the share of the ideal power that age and tolerance leave
    coldest: "Reference | None" = None  # the other end of an unknown temperature's range

    @property
    def is_dim(self) -> bool:
        return self.irradiance < GOOD_LIGHT and self.light_known

    @property
    def least_light(self) -> float:
        """The share of the stated light that surely reached the cells."""
        return float(np.interp(self.irradiance, *_DIM_LIGHT)) if self.is_dim else 1.0


def allowance_for(sheet: Datasheet, settings: DiagnosisSettings) -> float:
    """Ageing is linear, as in warranties."""
    tolerance = (sheet.tolerance_pct or 0) if settings.tolerance is None else settings.tolerance
    left = (1 - tolerance / 100) * (1 - settings.age * settings.degradation / 100)
    return max(left, _LEAST_ALLOWANCE)


def references(
    curves: Sequence[Curve], ideals: Ideals, settings: DiagnosisSettings
) -> list[Reference | None]:
    """One for each curve `at_kindest`; None where there is no datasheet or no light."""
    found = _references(curves, ideals, settings)
    unsure = {row: each for row, each in enumerate(found) if each and not each.heat_known}
    if unsure:
        cold = [replace(curves[row], temperature=COLDEST) for row in unsure]
        for row, coldest in zip(unsure, _references(cold, ideals_of(cold), settings), strict=True):
            found[row] = replace(unsure[row], coldest=coldest)
    return found


def _references(
    curves: Sequence[Curve], ideals: Ideals, settings: DiagnosisSettings
) -> list[Reference | None]:
    voltages = ideals.points.voc[:, None] * _SAMPLES
    currents = current_at(voltages, ideals.diode.take(np.s_[:, None]))
    rated = np.transpose(ideals.points).tolist()
    found: list[Reference | None] = []
    for row, (curve, voltage, current) in enumerate(zip(curves, voltages, currents, strict=True)):
        isc, voc, imp, vmp = rated[row]
        modules, strings = curve.modules_in_string or 1, curve.strings_in_parallel or 1
        sheet = string_of(curve.datasheet, modules, strings)
        light, heat = effective_irradiance(curve), curve.temperature
        if sheet is None or light is None or heat is None or math.isnan(isc):
            found.append(None)
            continue
        plateau = Line(isc, float((current[_PLATEAU_END] - isc) / voltage[_PLATEAU_END]))
        # A knee that the power coefficient pushed out is sharper than the module's may be.
        pushed = max(float(ideals.knee_gain[row]) - 1, 0)
        found.append(
            Reference(
                datasheet=sheet,
                modules=modules,
                strings=strings,
                ideal=Trace(voltage.copy(), current.copy(), key_points(isc, voc, vmp, imp * vmp)),
                leak=-plateau.slope * voc / isc + pushed / 2,
                series_drop=series_drop(*shoulder_of(voltage, current, plateau), isc, voc) + pushed,
                irradiance=light,
                temperature=heat,
                light_known=curve.irradiance_origin != "derived",
                heat_known=curve.temperature_origin != "derived",
                allowance=allowance_for(sheet, settings),
            )
        )
    return found
