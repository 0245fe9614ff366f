"""What a curve shows by itself, before it is held against any datasheet or limit."""

import math
from dataclasses import dataclass

import numpy as np

from pvtriage.iv.curves import Curve, amended
from pvtriage.iv.diagnosis.artefacts import changing_light, without_artefacts
from pvtriage.iv.diagnosis.exposure import at_kindest
from pvtriage.iv.diagnosis.features import Features, measure
from pvtriage.iv.diagnosis.findings import Key, Message
from pvtriage.iv.diagnosis.plausibility import Flaw, impossibility, unsteady_light
from pvtriage.iv.diagnosis.sweep_errors import is_sweep
from pvtriage.iv.physics.cleaning import Sweep, clean


@dataclass(frozen=True)
class Measurement:
    curve: Curve  # its finite points, as they were at the string's own terminals
    sweep: Sweep
    features: Features | None  # None if the points are no sweep
    flaw: Flaw | None  # why no module could have given them
    notes: list[Message]  # what was taken out

    def at_kindest(self) -> Curve:
        if self.features is None:
            return self.curve
        points, end = self.features.points, float(self.sweep.voltage[-1])
        return at_kindest(self.curve, points.isc, end if math.isnan(points.voc) else points.voc)


def measurement_of(curve: Curve) -> Measurement:
    finite = np.isfinite(curve.voltage) & np.isfinite(curve.current)
    voltage, current = curve.voltage[finite].astype(float), curve.current[finite].astype(float)
    readings = voltage, current  # a saturated channel shows only in these
    notes = []
    light = curve.point_irradiance
    light = None if light is None else changing_light(light[finite], current)
    if light is not None:
        stated = curve.irradiance if curve.irradiance_origin == "measured" else None
        current = current * (stated or np.median(light)) / light
        notes.append(Message(Key.LIGHT_EVENED, {"change_pct": 100 * np.ptp(light) / light.max()}))
    voltage, current, artefact = without_artefacts(voltage, current)
    notes += [artefact] if artefact else []
    if curve.cable_resistance:
        voltage = voltage + curve.cable_resistance * current
        notes.append(Message(Key.CABLE_REMOVED, {"resistance": curve.cable_resistance}))

    sweep = clean(voltage, current)
    features = measure(sweep) if is_sweep(sweep) else None
    flaw = None if light is None else unsteady_light(light, features)
    if features and not flaw:
        flaw = impossibility(features, *readings)
    curve = amended(curve, voltage=voltage, current=current, point_irradiance=None)
    return Measurement(curve, sweep, features, flaw, [] if flaw else notes)
