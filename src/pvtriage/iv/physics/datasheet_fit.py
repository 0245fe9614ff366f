"""Single-diode parameters from a datasheet's points, by a method that always ends.

For a given thermal voltage and series resistance, the curve through the three points is a linear
problem, and asking for maximum power at the knee settles the resistance. That leaves the thermal
voltage free. We take that of ordinary silicon, or the nearest one below it at which neither
resistance is negative. The count of cells plays no part, since tables give it unreliably.
"""

from typing import NamedTuple

import numpy as np

from pvtriage.iv.physics.diode import Diode, RatedPoints, Values, bisect

# Voc in thermal voltages. 23 is a cell of 0.63 V with an ideality factor of 1.07.
USUAL_SHARPNESS = 23.0
# An ideality factor of 1 would need 0.77 V a cell here, which no silicon cell has reached.
_SHARPEST_PHYSICAL = 30.0
_SHARPEST = 500.0  # keeps exp(Voc / a) within a float


class Fit(NamedTuple):
    diode: Diode
    physical: Values  # False: the curve meets the points, but no real cell has its parameters


def fit_datasheet(points: RatedPoints, sharpness: Values = USUAL_SHARPNESS) -> Fit:
    """The curve through `points` with its maximum power at the knee, for one module or many.

    `sharpness` is the preferred Voc / a. No concave curve has its maximum below half of Isc or
    Voc; such points get a curve near them that is marked as not physical.
    """
    isc, voc = np.asarray(points.isc, float), np.asarray(points.voc, float)
    # From here on, currents are shares of Isc and voltages shares of Voc.
    imp, vmp = np.clip(points.imp / isc, 0.501, 0.9999), np.clip(points.vmp / voc, 0.501, 0.9999)
    possible = (imp == points.imp / isc) & (vmp == points.vmp / voc)

    def through_points(thermal: Values, series: Values) -> tuple[Values, Values]:
        """The diode's current at open circuit, and the shunt's conductance."""
        short, knee = 1 - series, 1 - vmp - imp * series  # junction voltages below Voc
        short_share, knee_share = -np.expm1(-short / thermal), -np.expm1(-knee / thermal)
        determinant = short_share * knee - knee_share * short
        return (knee - imp * short) / determinant, (imp * short_share - knee_share) / determinant

    def power_rises_at_knee(thermal: Values, series: Values) -> Values:
        diode, leak = through_points(thermal, series)
        conductance = diode / thermal * np.exp((vmp + imp * series - 1) / thermal) + leak
        return conductance * (vmp - imp * series) < imp

    without_shunt = (2 * vmp - 1) / (imp / (1 - imp) + np.log1p(-imp))
    softest = np.maximum(np.minimum(1 / sharpness, without_shunt), 1 / _SHARPEST)
    with np.errstate(divide="ignore", invalid="ignore"):
        thermal = bisect(lambda a: power_rises_at_knee(a, 0.0), 1 / _SHARPEST, softest)
        series = bisect(lambda rs: power_rises_at_knee(thermal, rs), 0.0, 0.999 * (1 - vmp) / imp)
        diode, leak = through_points(thermal, series)
        leak = np.where(leak > 1e-9, leak, 0.0)
        dark = diode * np.exp(-1 / thermal)
        ohm = voc / isc
        fitted = Diode(
            (diode - dark + leak) * isc, dark * isc, series * ohm, ohm / leak, thermal * voc
        )
    return Fit(fitted, possible & (thermal >= 1 / _SHARPEST_PHYSICAL))
