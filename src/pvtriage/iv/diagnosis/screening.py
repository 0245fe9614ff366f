"""Whether a curve can be judged at all, what against, and on which assumptions."""

from pvtriage.iv.curves import Curve
from pvtriage.iv.diagnosis.exposure import COLDEST, GOOD_LIGHT, HOTTEST
from pvtriage.iv.diagnosis.features import Features
from pvtriage.iv.diagnosis.findings import Key, Message
from pvtriage.iv.diagnosis.reference import Reference
from pvtriage.iv.diagnosis.rules import extra_modules
from pvtriage.iv.physics.cleaning import Sweep
from pvtriage.iv.physics.coefficients import implausible
from pvtriage.iv.physics.ideal import STC_IRRADIANCE, STC_TEMPERATURE

MIN_POINTS = 15
MIN_IRRADIANCE = 100.0  # W/m²
_MIN_CURRENT = 0.25  # A: a module at dawn, when neither light nor datasheet is known
_DEAD = 0.02  # of the ideal Isc or Voc: open or shorted leads
_TEMPERATURES = (-60.0, 120.0)
# To the ideal. Beyond these it is another module or wiring, not a sensor's error.
_MAX_VOC_RATIO, _MAX_ISC_RATIO = 1.25, 1.4
_BEYOND_ANY_WEATHER = 1.05  # where the ideal is for the end of a condition's range already


def obstacle(curve: Curve, features: Features | None) -> Message | None:
    """Why nothing at all can be said, if that is so."""
    if curve.voltage.size < MIN_POINTS:
        return Message(Key.TOO_FEW_POINTS, {"points": curve.voltage.size, "needed": MIN_POINTS})
    if curve.irradiance is not None:
        if curve.irradiance < MIN_IRRADIANCE:
            values = {"irradiance": curve.irradiance, "needed": MIN_IRRADIANCE}
            return Message(Key.TOO_LITTLE_LIGHT, values)
    elif features:
        suns = MIN_IRRADIANCE / STC_IRRADIANCE
        needed = suns * curve.datasheet.isc if curve.datasheet else _MIN_CURRENT
        if features.points.isc < needed:
            return Message(Key.TOO_LITTLE_CURRENT, {"isc": features.points.isc, "needed": needed})
    return None


def is_dead(curve: Curve, sweep: Sweep, reference: Reference | None) -> bool:
    """Next to no voltage, or next to no current in known light."""
    if reference is None:
        return False
    ideal = reference.ideal.points
    no_current = curve.irradiance is not None and sweep.current.max() < _DEAD * ideal.isc
    return bool(no_current or sweep.voltage[-1] < _DEAD * ideal.voc)


def usable(curve: Curve, features: Features, reference: Reference | None) -> Reference | Message:
    """`reference`, or why the curve cannot be held against it."""
    temperature = curve.temperature
    if curve.datasheet is None:
        return Message(Key.NO_DATASHEET)
    if temperature is not None and not _TEMPERATURES[0] <= temperature <= _TEMPERATURES[1]:
        return Message(Key.IMPLAUSIBLE_TEMPERATURE, {"temperature": temperature})
    if reference is None:
        return Message(Key.NO_DATASHEET)
    ideal = reference.ideal.points
    voc_ratio = max(float(features.sweep.voltage[-1]), features.points.voc) / ideal.voc
    isc_ratio = features.points.isc / ideal.isc
    if voc_ratio > (_MAX_VOC_RATIO if reference.heat_known else _BEYOND_ANY_WEATHER):
        above = Message(Key.VOC_ABOVE_DATASHEET, {"ratio": voc_ratio})
        return extra_modules(voc_ratio, reference.modules) or above
    if isc_ratio > (_MAX_ISC_RATIO if reference.light_known else _BEYOND_ANY_WEATHER):
        return Message(Key.ISC_ABOVE_DATASHEET, {"ratio": isc_ratio})
    return reference


def assumptions(curve: Curve, reference: Reference) -> list[Message]:
    notes = []
    if not reference.light_known:
        notes.append(Message(Key.UNKNOWN_IRRADIANCE, {"irradiance": round(reference.irradiance)}))
    if not reference.heat_known:
        heat = {"temperature": round(reference.temperature), "coldest": COLDEST, "hottest": HOTTEST}
        notes.append(Message(Key.UNKNOWN_TEMPERATURE, heat))
    sheet = reference.datasheet
    if reference.temperature != STC_TEMPERATURE:
        if None in (sheet.alpha_pct, sheet.beta_pct):
            notes.append(Message(Key.ASSUMED_COEFFICIENTS))
        rejected = implausible(sheet).values()
        notes += [Message(Key.IMPLAUSIBLE_COEFFICIENT, {"value": value}) for value in rejected]
    if curve.irradiance is not None and reference.irradiance > curve.irradiance:
        notes.append(Message(Key.REAR_LIGHT_ADDED, {"irradiance": reference.irradiance}))
    elif lacks_rear_light(curve):
        notes.append(Message(Key.NO_REAR_LIGHT))
    if reference.allowance < 1:
        lowered = {"lost_pct": 100 * (1 - reference.allowance)}
        notes.append(Message(Key.EXPECTATION_LOWERED, lowered))
    if reference.is_dim:
        light = {"irradiance": reference.irradiance, "needed": GOOD_LIGHT}
        notes.append(Message(Key.LOW_LIGHT, light))
    return notes


def derived_conditions(given: Curve) -> list[Message]:
    """The notes on what the tracer computed from the curve, which is not used."""
    origins = {
        Key.DERIVED_IRRADIANCE: given.irradiance_origin,
        Key.DERIVED_TEMPERATURE: given.temperature_origin,
    }
    return [Message(key) for key, origin in origins.items() if origin == "derived"]


def lacks_rear_light(curve: Curve) -> bool:
    """Whether a bifacial module was measured outdoors, with a sensor in front only."""
    outdoors = curve.irradiance not in (None, STC_IRRADIANCE)
    bifacial = bool(curve.datasheet and curve.datasheet.bifaciality)
    return outdoors and bifacial and curve.rear_irradiance is None
