"""A measured curve at standard test conditions, by procedure 2 of IEC 60891:2009.

    I2 = I1 · (1 + α·ΔT) · G2/G1
    V2 = V1 + Voc1 · (β·ΔT + a·ln(G2/G1)) − Rs·(I2 − I1) − κ·I2·ΔT

It scales the current where procedure 1 shifts it, so steps keep their proportions and the
curve still ends at open circuit. The standard picks the coefficients with which a module's
curves under different conditions coincide. We have one sweep, so we pick those that carry the
ideal onto the datasheet.
"""

import math

from pvtriage.iv.curves import Datasheet
from pvtriage.iv.physics.cleaning import Sweep
from pvtriage.iv.physics.keypoints import KeyPoints, Trace, key_points, maximum_power


def to_stc(
    sweep: Sweep, measured: KeyPoints, ideal: KeyPoints, sheet: Datasheet, excess: float = 0
) -> Trace:
    """`excess` is the series resistance beyond the ideal's, in Ω for each volt of Voc."""
    voltage, current, noise = sweep
    voc = float(voltage[-1]) if math.isnan(measured.voc) else measured.voc
    working = voc / ideal.voc  # bypassed cells take no part
    gain = sheet.isc / ideal.isc
    shift = sheet.voc - ideal.voc
    # Both terms of Rs and κ are multiples of I1, so one resistance stands for them.
    resistance = (
        working * (ideal.vmp + shift - sheet.vmp * sheet.imp / (gain * ideal.imp)) / ideal.imp
    )
    resistance += excess * voc * (gain - 1)

    voltage = voltage + working * shift - resistance * current
    current = current * gain
    vmp, pmp = maximum_power(Sweep(voltage, current, noise * gain))
    voc = measured.voc + working * shift
    points = key_points(measured.isc * gain, voc, vmp, pmp, measured.extrapolated)
    return Trace(voltage, current, points)
