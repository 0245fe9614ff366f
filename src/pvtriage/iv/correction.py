"""A measured curve at standard test conditions, by procedure 2 of IEC 60891.

    I2 = I1 · (1 + α·ΔT) · G2/G1
    V2 = V1 + Voc1 · (β·ΔT + a·ln(G2/G1)) − Rs·(I2 − I1) − κ·I2·ΔT

It scales the current where procedures 1 and 4 shift it, so steps keep their proportions and the
curve still ends at open circuit. The standard has the coefficients measured on the module; with
one sweep to go by, Rs comes from that sweep and the others from the datasheet's ideal.
"""

import math

from pvtriage.iv.features import Features
from pvtriage.iv.findings import Trace
from pvtriage.iv.ideal import STC_TEMPERATURE
from pvtriage.iv.keypoints import USUAL_THERMAL_SHARE, key_points, maximum_power
from pvtriage.iv.reference import Reference

# Heat rounds the knee: it lies about three thermal voltages below Voc, and those grow with T.
_KNEE_PER_KELVIN = 3 * USUAL_THERMAL_SHARE / (STC_TEMPERATURE + 273.15)


def to_stc(features: Features, reference: Reference, temperature: float | None) -> Trace:
    measured, ideal, sheet = features.points, reference.ideal.points, reference.datasheet
    voltage, current, _ = features.sweep
    voc = float(voltage[-1]) if math.isnan(measured.voc) else measured.voc
    gain = sheet.isc / ideal.isc
    shift = voc * (sheet.voc / ideal.voc - 1)
    drop = reference.series_drop if math.isnan(features.series_drop) else features.series_drop
    if features.steps:  # they hide part of the resistance
        drop = max(drop, reference.series_drop)
    series = max(drop, 0) * voc / measured.isc
    warming = 0.0 if temperature is None else STC_TEMPERATURE - temperature
    kappa = _KNEE_PER_KELVIN * (voc + shift) / (measured.isc * gain)

    voltage = voltage + shift - current * (series * (gain - 1) + kappa * gain * warming)
    current = current * gain
    vmp, pmp = maximum_power(voltage, current)
    points = key_points(measured.isc * gain, measured.voc + shift, vmp, pmp, measured.extrapolated)
    return Trace(voltage, current, points)
