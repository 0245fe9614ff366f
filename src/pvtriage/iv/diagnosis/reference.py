"""What a sound module would show under each curve's light and temperature."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pvtriage.iv.curves import Curve, Datasheet
from pvtriage.iv.diagnosis.features import series_drop, shoulder_of
from pvtriage.iv.physics.cleaning import clean
from pvtriage.iv.physics.diode import current_at
from pvtriage.iv.physics.ideal import (
    STC_IRRADIANCE,
    STC_TEMPERATURE,
    Ideals,
    effective_irradiance,
    string_of,
)
from pvtriage.iv.physics.keypoints import Line, Trace, key_points
from pvtriage.settings.diagnosis import DiagnosisSettings

# Shares of Voc, closer together around the knee.
_SAMPLES = np.concatenate([np.linspace(0, 0.5, 8, endpoint=False), np.linspace(0.5, 1, 41)])
_PLATEAU_END = 8
_FLASHER_KELVINS = 2.0  # IEC 61215 keeps a flasher this near to 25 °C
_ONE_SUN = (0.95, 1.1)  # Isc, as a share of the datasheet's
MAX_ISC_RATIO = 1.4  # to the ideal
GOOD_LIGHT = 700.0  # W/m², for acceptance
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
    may_be_hot: bool  # measured outdoors, at an unknown temperature
    irradiance: float  # W/m², that the ideal is for
    estimated: bool  # that irradiance was not given, but read off the curve's own current
    allowance: float  # the share of the ideal power that age and tolerance leave

    @property
    def is_dim(self) -> bool:
        return self.irradiance < GOOD_LIGHT and not self.estimated

    @property
    def least_light(self) -> float:
        """The share of the stated light that surely reached the cells."""
        return float(np.interp(self.irradiance, *_DIM_LIGHT)) if self.is_dim else 1.0


def as_wired(curve: Curve, settings: DiagnosisSettings) -> Curve:
    """With the settings' wiring where it states none, and None for a condition that is NaN."""
    cable = curve.cable_resistance
    return replace(
        curve,
        irradiance=_known(curve.irradiance),
        temperature=_known(curve.temperature),
        rear_irradiance=_known(curve.rear_irradiance),
        modules_in_string=curve.modules_in_string or settings.modules_in_string,
        strings_in_parallel=curve.strings_in_parallel or settings.strings_in_parallel,
        cable_resistance=settings.cable_resistance if cable is None else cable,
    )


def _known(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


def in_unknown_light(curve: Curve) -> bool:
    """Whether it names no irradiance, though its temperature is not a flasher's."""
    warming = 0 if curve.temperature is None else abs(curve.temperature - STC_TEMPERATURE)
    return curve.irradiance is None and warming > _FLASHER_KELVINS


def allowance_for(sheet: Datasheet, settings: DiagnosisSettings) -> float:
    """Ageing is linear, as in warranties."""
    tolerance = (sheet.tolerance_pct or 0) if settings.tolerance is None else settings.tolerance
    left = (1 - tolerance / 100) * (1 - settings.age * settings.degradation / 100)
    return max(left, _LEAST_ALLOWANCE)


def with_estimated_light(curve: Curve) -> Curve:
    """An outdoor sweep that names no irradiance, under that which its current suggests."""
    if curve.datasheet is None or not in_unknown_light(curve):
        return curve
    rated = curve.datasheet.isc * (curve.strings_in_parallel or 1)
    suns = float(clean(curve.voltage, curve.current).current.max(initial=0)) / rated
    # Far more than one sun is another module or parallel strings, which screening points out.
    if _ONE_SUN[0] <= suns <= _ONE_SUN[1] or suns > MAX_ISC_RATIO:
        return curve
    return replace(curve, irradiance=suns * STC_IRRADIANCE, rear_irradiance=None)


def references(
    curves: Sequence[Curve], lit: Sequence[Curve], ideals: Ideals, settings: DiagnosisSettings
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
        modules, strings = curve.modules_in_string or 1, curve.strings_in_parallel or 1
        sheet = string_of(curve.datasheet, modules, strings)
        if sheet is None or math.isnan(isc):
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
                may_be_hot=curve.temperature is None
                and curve.irradiance not in (None, STC_IRRADIANCE),
                irradiance=effective_irradiance(lit[row]) or STC_IRRADIANCE,
                estimated=lit[row].irradiance != curve.irradiance,
                allowance=allowance_for(sheet, settings),
            )
        )
    return found
