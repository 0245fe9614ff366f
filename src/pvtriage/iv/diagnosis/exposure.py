"""The light and heat that a sweep was taken in. What nobody measured or stated is a range.

A fault has to hold over the whole range, so a curve is held against the conditions within it that
suit the module best: no more light than its current shows, and as much heat as its Voc allows.
"""

import math

from pvtriage.iv.curves import Curve, amended
from pvtriage.iv.physics.coefficients import coefficients_of
from pvtriage.iv.physics.ideal import STC_IRRADIANCE, STC_TEMPERATURE
from pvtriage.iv.physics.keypoints import USUAL_THERMAL_SHARE
from pvtriage.settings.diagnosis import DiagnosisSettings

BRIGHTEST = 1400.0  # W/m², at the edge of a cloud
COLDEST, HOTTEST = -20.0, 85.0  # °C, of cells in the light
GOOD_LIGHT = 700.0  # W/m², for acceptance
_STC_KELVIN = 298.15


def as_known(curve: Curve, settings: DiagnosisSettings) -> Curve:
    """The curve with the settings' wiring where it states none.

    Any condition that the tracer derived from the curve becomes unknown.
    """
    cable = curve.cable_resistance
    return amended(
        curve,
        irradiance=None if curve.irradiance_origin == "derived" else curve.irradiance,
        temperature=None if curve.temperature_origin == "derived" else curve.temperature,
        modules_in_string=curve.modules_in_string or settings.modules_in_string,
        strings_in_parallel=curve.strings_in_parallel or settings.strings_in_parallel,
        cable_resistance=settings.cable_resistance if cable is None else cable,
    )


def at_kindest(curve: Curve, isc: float, voc: float) -> Curve:
    """The curve with each unknown condition at the value that suits the module best."""
    sheet, temperature = curve.datasheet, curve.temperature
    if sheet is None or None not in (curve.irradiance, temperature) or not (isc > 0 and voc > 0):
        return curve
    alpha, beta, _ = (value / 100 for value in coefficients_of(sheet))
    suns = isc / sheet.isc / (curve.strings_in_parallel or 1)
    if temperature is None:
        # Voc / rated = 1 + β·ΔT + dimming·(1 + ΔT / 298 K), solved for ΔT.
        dimming = USUAL_THERMAL_SHARE * math.log(min(suns, BRIGHTEST / STC_IRRADIANCE))
        lead = voc / sheet.voc / (curve.modules_in_string or 1) - 1 - dimming
        warming = lead / (beta + dimming / _STC_KELVIN)
        temperature = min(max(STC_TEMPERATURE + warming, COLDEST), HOTTEST)
        curve = amended(curve, temperature=temperature, temperature_origin="derived")
    if curve.irradiance is None:
        light = STC_IRRADIANCE * suns / max(1 + alpha * (temperature - STC_TEMPERATURE), 0.5)
        light = min(light, BRIGHTEST)
        curve = amended(curve, irradiance=light, irradiance_origin="derived", rear_irradiance=None)
    return curve
