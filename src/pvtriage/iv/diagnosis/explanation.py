"""For each fault that was found: its evidence, its likely cause and the power it costs."""

import math
from collections.abc import Sequence

from pvtriage.iv.curves import Curve
from pvtriage.iv.diagnosis.causes import cause_of
from pvtriage.iv.diagnosis.features import Features
from pvtriage.iv.diagnosis.findings import Finding, Key, Message
from pvtriage.iv.diagnosis.reference import Reference
from pvtriage.iv.diagnosis.rules import sound_voc

# A usual silicon module, which losses are set against when there is no datasheet.
_USUAL_LEAK, _USUAL_SERIES_DROP, _USUAL_FILL_FACTOR = 0.01, 0.065, 0.76
_UNMEASURED = Message(Key.CLASSIFIER_ONLY)


def explain(
    faults: Sequence[str], curve: Curve, features: Features, reference: Reference | None
) -> list[Finding]:
    """Losses multiply, so the lost power is shared out by the logarithm of what each leaves.

    The findings never claim more than was lost; what none of them explains stays unassigned.
    """
    if not faults:
        return []
    measured = _measure(features, reference)
    found = {fault: measured.get(fault, (_UNMEASURED, 1.0)) for fault in faults}
    weights = {fault: -math.log(min(max(kept, 0.01), 1)) for fault, (_, kept) in found.items()}
    claimed, pmp = sum(weights.values()), features.points.pmp
    sound = reference.ideal.points.pmp if reference else pmp * math.exp(claimed)
    whole = max(claimed, math.log(sound / pmp), 1e-9)
    return [
        Finding(
            fault,
            evidence,
            cause_of(fault, curve, _share_lost(fault, features, reference)),
            math.nan if evidence is _UNMEASURED else max(sound - pmp, 0) * weights[fault] / whole,
        )
        for fault, (evidence, _) in found.items()
    ]


def _measure(features: Features, reference: Reference | None) -> dict[str, tuple[Message, float]]:
    """For each fault that shows at all: the evidence, and the share of the power that it leaves."""
    points = features.points
    voc = float(features.sweep.voltage[-1]) if math.isnan(points.voc) else points.voc
    measured = {}
    if reference:
        ideal = reference.ideal.points
        for fault, key, name, value, sound in (
            ("F1", Key.LOW_VOC, "voc", points.voc, ideal.voc),
            ("F2", Key.LOW_ISC, "isc", points.isc, ideal.isc),
        ):
            if value < sound:
                values = {name: value, "ideal": sound, "ratio_pct": 100 * value / sound}
                measured[fault] = Message(key, values), value / sound

    leak = features.leak - (reference.leak if reference else _USUAL_LEAK)
    if leak > 0:
        values = {"resistance": voc / points.isc / features.leak, "leak_pct": 100 * features.leak}
        measured["F3"] = Message(Key.LOW_SHUNT, values), 1 - leak * points.vmp / voc
    drop = features.series_drop - (reference.series_drop if reference else _USUAL_SERIES_DROP)
    if drop > 0:
        added = drop * voc / features.last_level
        resistance = features.shoulder_resistance
        values = {"resistance": resistance, "expected": resistance - added}
        kept = points.vmp / (points.vmp + points.imp * added)
        measured["F4"] = Message(Key.HIGH_SERIES, values), kept

    # Steps answer for whatever else the fill factor lacks, each by its height.
    sound_shape = reference.ideal.points.fill_factor if reference else _USUAL_FILL_FACTOR
    kept = min(points.pmp / (points.isc * voc) / sound_shape, 1)
    if "F4" in measured:
        kept = min(kept / measured["F4"][1], 1)
    # However good the fill factor, the knee would have carried what the steps before it took.
    taken = sum(step.drop for step in features.steps if step.end < points.vmp)
    kept = min(kept, points.imp / (points.imp + taken))
    for fault, steps in (("F5", features.steps[:1]), ("F6", features.steps[1:])):
        if steps:
            step = steps[0]
            values = {
                "voltage": step.end,
                "current": step.current,
                "drop_pct": 100 * step.drop / points.isc,
            }
            share = sum(step.drop for step in steps) / sum(step.drop for step in features.steps)
            measured[fault] = Message(Key.STEP, values), kept**share
    return measured


def _share_lost(fault: str, features: Features, reference: Reference | None) -> float:
    if reference is None:
        return 0.0
    if fault == "F1":
        return 1 - features.points.voc / sound_voc(features, reference)
    return 1 - features.points.isc / reference.ideal.points.isc / reference.allowance
