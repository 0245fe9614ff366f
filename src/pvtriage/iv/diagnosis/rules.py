"""The six faults, each from the one feature that it moves.

What another fault does to that feature is allowed for, so that one does not drag in another.
"""

import math

from pvtriage.iv.curves import THIN_FILM_AMPERES, THIN_FILM_OHMS
from pvtriage.iv.diagnosis.exposure import GOOD_LIGHT
from pvtriage.iv.diagnosis.features import Features
from pvtriage.iv.diagnosis.findings import Key, Message
from pvtriage.iv.diagnosis.reference import Reference
from pvtriage.iv.physics.keypoints import USUAL_THERMAL_SHARE

# Yes, no, or why there is no answer.
Answer = bool | Message

LOW_RATIO = 0.9  # of the ideal Voc or Isc, as in the thesis
_LOW_RATIO_OF_STRING = 0.95  # nearer 1, a few kelvin of error would pass for a lost module
# From this much of one module's voltage or one string's current, it may be gone.
_MOST_OF_ONE = 0.65
_LEAST_VOLTAGE, _LEAST_CURRENT = 0.02, 0.05  # shares that a nameplate and a sensor may be off by
_EXTRA_LEAK = 0.06
_EXTRA_SERIES_DROP = 0.05
# Without a datasheet: sound up to the first figure and faulty from the second.
_ANY_LEAK, _ANY_THIN_FILM_LEAK = (0.10, 0.15), (0.10, 0.45)
_ANY_SERIES_DROP, _ANY_THIN_FILM_SERIES_DROP = (0.12, 0.22), (0.12, 0.32)
_MAX_LEAK_AFTER_A_STEP = 0.24  # a steeper plateau runs into the knee
_MIN_PLATEAU = 0.15
_MAX_LEAK, _MAX_SERIES_DROP = 0.6, 0.5  # beyond these, either hides the other


def judge(features: Features, reference: Reference | Message) -> dict[str, Answer]:
    """F1 to F6. `reference` may be the reason why there is none.

    At an unknown temperature, an answer stands only if both ends of the range give it.
    """
    answers = _judge(features, reference)
    if isinstance(reference, Message) or reference.coldest is None:
        return answers
    if_cold = _judge(features, reference.coldest)
    return {
        name: answer
        if isinstance(answer, Message) or answer is if_cold[name]
        else Message(Key.NO_TEMPERATURE)
        for name, answer in answers.items()
    }


def _judge(features: Features, reference: Reference | Message) -> dict[str, Answer]:
    return {
        "F1": reference if isinstance(reference, Message) else _low_voc(features, reference),
        "F2": reference if isinstance(reference, Message) else _low_isc(features, reference),
        "F3": _low_shunt(features, reference),
        "F4": _high_series(features, reference),
        "F5": len(features.steps) >= 1,
        "F6": len(features.steps) >= 2,
    }


def sound_voc(features: Features, reference: Reference) -> float:
    """The ideal Voc, less what lost or leaking current takes from it."""
    ideal = reference.ideal.points
    kept = features.points.isc / ideal.isc * (1 - max(features.leak - reference.leak, 0))
    if kept >= LOW_RATIO:
        return ideal.voc
    kept = max(kept, 0.1)
    series = max(reference.series_drop, 0) * (1 - kept)
    return ideal.voc * (1 + USUAL_THERMAL_SHARE * math.log(kept) - series)


def _low_voc(features: Features, reference: Reference) -> Answer:
    limit = max(LOW_RATIO, min(1 - 0.75 / reference.modules, _LOW_RATIO_OF_STRING))
    sound = sound_voc(features, reference)
    limit *= sound
    voc = features.points.voc
    if math.isnan(voc):
        return False if features.sweep.voltage[-1] >= limit else _stops_early(features)
    if voc < limit and features.sweep.current[-1] > 0.4 * features.points.isc:
        return _stops_early(features)  # a lower plateau may follow
    if voc < limit:
        return True
    if (lost := 1 - voc / sound) > max(_MOST_OF_ONE / reference.modules, _LEAST_VOLTAGE):
        if not reference.heat_known:
            return Message(Key.NO_TEMPERATURE)
        values = {"lost_pct": 100 * lost, "total": reference.modules}
        return Message(Key.MODULES_MAY_BE_MISSING, values)
    return extra_modules(voc / reference.ideal.points.voc, reference.modules) or False


def extra_modules(voc_ratio: float, modules: int) -> Message | None:
    """If a string has the voltage of more modules than it is said to."""
    if modules > 1 and voc_ratio - 1 > max(_MOST_OF_ONE / modules, _LEAST_VOLTAGE):
        return Message(Key.MODULES_EXTRA, {"found": round(voc_ratio * modules), "total": modules})
    return None


def _low_isc(features: Features, reference: Reference) -> Answer:
    if not reference.light_known:  # dirt and weak light give the same curve
        return Message(Key.NO_IRRADIANCE)
    # At short circuit, the voltage across the series resistance already drives the leak.
    leaked = features.leak * features.series_drop if features.series_drop > 0.2 else 0.0
    ratio = features.points.isc * (1 + leaked) / reference.ideal.points.isc / reference.allowance
    lost = {"lost_pct": 100 * (1 - ratio)}
    if ratio >= LOW_RATIO:
        one_string = max(_MOST_OF_ONE / reference.strings, _LEAST_CURRENT)
        doubt = Message(Key.STRINGS_MAY_BE_OPEN, lost | {"total": reference.strings})
        return doubt if 1 - ratio > one_string else False
    if ratio >= LOW_RATIO * reference.least_light:
        light = {"irradiance": reference.irradiance, "needed": GOOD_LIGHT}
        return Message(Key.LIGHT_MAY_EXPLAIN, lost | light)
    if features.sweep.voltage[0] > 0.25 * features.sweep.voltage[-1]:
        return _starts_late(features)  # a higher plateau may lie before it
    return True


def _low_shunt(features: Features, reference: Reference | Message) -> Answer:
    points = features.points
    if isinstance(reference, Message):
        sound, faulty = _ANY_THIN_FILM_LEAK if _may_be_thin_film(features) else _ANY_LEAK
    else:
        # The ideal's shunt shrinks in step with the light; real ones shrink more slowly.
        # The same leak is also a larger share of a current that is partly lost.
        dimming = math.sqrt(max(reference.datasheet.isc / points.isc, 1))
        loss = math.sqrt(max(reference.ideal.points.isc / points.isc, 1))
        sound = faulty = (reference.leak * dimming + _EXTRA_LEAK) * loss
    if features.leak <= sound + 3 * features.leak_error:
        clear = features.leak <= sound + features.leak_error and features.leak_error < _EXTRA_LEAK
        return False if clear else _too_noisy(features)
    if features.steps:  # shaded cells in reverse bias tilt their plateaus just as a shunt does
        return Message(Key.HIDDEN_BY_STEP)
    if features.series_drop > _MAX_SERIES_DROP:
        return Message(Key.HIDDEN_BY_SLOPE)
    if features.plateau_width < _MIN_PLATEAU:
        return _starts_late(features)
    return reference if isinstance(reference, Message) and features.leak < faulty else True


def _high_series(features: Features, reference: Reference | Message) -> Answer:
    drop = features.series_drop
    if features.last_leak > _MAX_LEAK or (math.isnan(drop) and features.steps):
        return Message(Key.HIDDEN_BY_STEP if features.steps else Key.HIDDEN_BY_SLOPE)
    if math.isnan(drop):
        return _stops_early(features)
    if isinstance(reference, Message):
        thin_film = _may_be_thin_film(features)
        sound, faulty = _ANY_THIN_FILM_SERIES_DROP if thin_film else _ANY_SERIES_DROP
        unstepped = sound
    else:
        # The drop goes with the current: less after a step, more in stronger light than stated.
        flow = features.last_level / min(features.points.isc, reference.ideal.points.isc)
        sound = faulty = (reference.series_drop + _EXTRA_SERIES_DROP) * max(flow, 0.5)
        unstepped = reference.series_drop + _EXTRA_SERIES_DROP / 2
    # A strong leak softens the knee too, and an extrapolated Voc may lie too far out.
    unswept = max(float(features.sweep.current[-1]), 0) / features.last_level
    drop -= 0.1 * max(features.last_leak - 0.1, 0) + 0.04 * unswept
    if drop <= sound:
        return False
    if features.steps and (features.last_leak > _MAX_LEAK_AFTER_A_STEP or drop < unstepped):
        return Message(Key.HIDDEN_BY_STEP)
    return reference if isinstance(reference, Message) and drop <= faulty else True


def _may_be_thin_film(features: Features) -> bool:
    """Much voltage for little current. Crystalline modules in dim light look the same."""
    isc = features.points.isc
    return isc < min(THIN_FILM_AMPERES, float(features.sweep.voltage[-1]) / THIN_FILM_OHMS)


def _too_noisy(features: Features) -> Message:
    return Message(Key.TOO_NOISY, {"noise_pct": 100 * features.sweep.noise / features.points.isc})


def _starts_late(features: Features) -> Message:
    return Message(Key.STARTS_LATE, {"voltage": float(features.sweep.voltage[0])})


def _stops_early(features: Features) -> Message:
    return Message(Key.STOPS_EARLY, {"current": float(features.sweep.current[-1])})
