"""What a sound module would show under each curve's light and temperature."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pvtriage.iv.curves import Curve, Datasheet
from pvtriage.iv.diode import current_at
from pvtriage.iv.features import series_drop, shoulder_of
from pvtriage.iv.findings import Trace
from pvtriage.iv.ideal import STC_IRRADIANCE, Ideals, string_of
from pvtriage.iv.keypoints import Line, key_points

# Shares of Voc, closer together around the knee.
_SAMPLES = np.concatenate([np.linspace(0, 0.5, 8, endpoint=False), np.linspace(0.5, 1, 41)])
_PLATEAU_END = 8


@dataclass(frozen=True, slots=True)
class Reference:
    datasheet: Datasheet  # of the whole string
    modules: int
    ideal: Trace
    leak: float  # as in `Features`
    series_drop: float
    may_be_hot: bool  # measured outdoors, at an unknown temperature


def references(curves: Sequence[Curve], ideals: Ideals) -> list[Reference | None]:
    """One for each curve; None where there is no datasheet or no light."""
    voltages = ideals.points.voc[:, None] * _SAMPLES
    currents = current_at(voltages, ideals.diode.take(np.s_[:, None]))
    rated = np.transpose(ideals.points).tolist()
    found: list[Reference | None] = []
    for curve, voltage, current, points in zip(curves, voltages, currents, rated, strict=True):
        isc, voc, imp, vmp = points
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
        found.append(Reference(sheet, modules, ideal, leak, drop, may_be_hot))
    return found
