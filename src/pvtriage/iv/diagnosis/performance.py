"""Measured over expected power, how sure that is, and what it means for the verdict."""

import math

from pvtriage.iv.curves import Curve
from pvtriage.iv.diagnosis.exposure import BRIGHTEST, GOOD_LIGHT
from pvtriage.iv.diagnosis.findings import Key, Message, Performance
from pvtriage.iv.diagnosis.reference import Reference
from pvtriage.iv.diagnosis.screening import lacks_rear_light
from pvtriage.iv.physics.coefficients import coefficients_of
from pvtriage.iv.physics.ideal import STC_TEMPERATURE
from pvtriage.iv.physics.keypoints import KeyPoints
from pvtriage.settings.diagnosis import DiagnosisSettings

# Limits of error, as shares of Pmp.
_TRACER = 0.01
_MODEL_IN_THE_DARK = 0.05  # datasheets say nothing of weak light
_OF_REAR_LIGHT = 0.3  # one sensor, for light that is far from even
_UNMEASURED_REAR_LIGHT = 0.07
_GUESSED_COEFFICIENT = 0.0006  # for each kelvin from 25 °C
_POWER_PER_VOLTAGE = 1.25  # γ / β of most modules
_SUSPECT_GAIN = 1.1


def performance_of(
    curve: Curve, points: KeyPoints, reference: Reference, settings: DiagnosisSettings
) -> Performance:
    """Errors that go either way add in squares. Those that go one way widen that side alone."""
    ideal, sheet, allowance = reference.ideal.points, reference.datasheet, reference.allowance
    factor = points.pmp / (ideal.pmp * allowance)
    current, voltage = points.isc / (ideal.isc * allowance), points.voc / ideal.voc
    _, beta, gamma = (abs(value) / 100 for value in coefficients_of(sheet))
    gamma = _POWER_PER_VOLTAGE * beta if math.isnan(gamma) else gamma
    spread = _spread(curve, reference, gamma, settings)

    # Less light than stated excuses only the current that is lacking.
    high = factor * (1 + spread) / min(max(current, reference.least_light), 1)
    if math.isnan(voltage):  # a higher peak may follow where the sweep stopped
        high = max(high, 1)

    low = factor * (1 - math.hypot(spread, _UNMEASURED_REAR_LIGHT * lacks_rear_light(curve)))
    # The factor is that of the kindest conditions, and the harshest would have asked for more.
    if reference.coldest:
        low *= ideal.pmp / reference.coldest.ideal.points.pmp
    if not reference.light_known:
        low *= reference.irradiance / BRIGHTEST

    # The three multiply, so each takes its share of the logarithm.
    scale = 100 * (1 - factor) / math.log(factor) if factor != 1 else -100.0
    parts = [scale * math.log(part) for part in (current, voltage, factor / current / voltage)]
    rated = sheet.imp * sheet.vmp * allowance
    return Performance(
        factor,
        low,
        high,
        ideal.pmp * allowance,
        rated,
        current_pct=parts[0],
        voltage_pct=parts[1],
        fill_factor_pct=parts[2],
        allowed_pct=settings.max_loss,
    )


def _spread(curve: Curve, reference: Reference, gamma: float, settings: DiagnosisSettings) -> float:
    light = reference.irradiance
    warming = reference.temperature - STC_TEMPERATURE
    return math.hypot(
        _TRACER,
        settings.irradiance_accuracy / 100,
        settings.temperature_accuracy * gamma,
        _MODEL_IN_THE_DARK * max(1 - light / GOOD_LIGHT, 0),
        _OF_REAR_LIGHT * (1 - (curve.irradiance or light) / light),
        _GUESSED_COEFFICIENT * warming * (reference.datasheet.beta_pct is None),
    )


def judge_power(performance: Performance, allowance: float) -> Message | None:
    """That too much is surely lost, or may be, or that there is too much to believe."""
    max_loss = performance.allowed_pct
    least, most = 100 * (1 - performance.high), 100 * (1 - performance.low)
    if least > max_loss:
        values = {
            "lost_pct": 100 * (1 - performance.factor),
            "least_pct": least,
            "limit_pct": max_loss,
            "current_pct": performance.current_pct,
            "voltage_pct": performance.voltage_pct,
            "fill_factor_pct": performance.fill_factor_pct,
        }
        return Message(Key.POWER_MISSING, values)
    if most > max_loss:
        return Message(Key.POWER_IN_DOUBT, {"most_pct": most, "limit_pct": max_loss})
    if performance.low * allowance > _SUSPECT_GAIN:  # even for a new module
        return Message(Key.POWER_ABOVE_EXPECTED, {"gain_pct": 100 * (performance.factor - 1)})
    return None
