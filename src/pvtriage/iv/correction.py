"""A measured curve at standard test conditions, by procedure 2 of IEC 60891.

    I2 = I1 · (1 + α·ΔT) · G2/G1
    V2 = V1 + Voc1 · (β·ΔT + a·ln(G2/G1)) − Rs·(I2 − I1) − κ·I2·ΔT

It scales the current where procedures 1 and 4 shift it, so steps keep their proportions and the
curve still ends at open circuit. The standard picks the coefficients with which a module's
curves under different conditions coincide. We have one sweep, so we pick those that carry the
ideal onto the datasheet.
"""

import math

from pvtriage.iv.cleaning import Sweep
from pvtriage.iv.features import Features
from pvtriage.iv.findings import Trace
from pvtriage.iv.keypoints import key_points, maximum_power
from pvtriage.iv.reference import Reference


def to_stc(features: Features, reference: Reference, high_series: bool) -> Trace:
    """With `high_series` (F4), Rs includes what the sweep shows beyond the ideal's."""
    measured, ideal, sheet = features.points, reference.ideal.points, reference.datasheet
    voltage, current, noise = features.sweep
    voc = float(voltage[-1]) if math.isnan(measured.voc) else measured.voc
    working = voc / ideal.voc  # bypassed cells take no part
    gain = sheet.isc / ideal.isc
    shift = sheet.voc - ideal.voc
    # Both terms of Rs and κ are multiples of I1, so one resistance stands for them.
    resistance = (
        working * (ideal.vmp + shift - sheet.vmp * sheet.imp / (gain * ideal.imp)) / ideal.imp
    )
    extra_drop = features.series_drop - reference.series_drop
    if high_series and extra_drop > 0:
        resistance += extra_drop * voc / features.last_level * (gain - 1)

    voltage = voltage + working * shift - resistance * current
    current = current * gain
    vmp, pmp = maximum_power(Sweep(voltage, current, noise * gain))
    voc = measured.voc + working * shift
    points = key_points(measured.isc * gain, voc, vmp, pmp, measured.extrapolated)
    return Trace(voltage, current, points)
