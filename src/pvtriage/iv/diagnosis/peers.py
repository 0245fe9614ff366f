"""What its peers change in a curve's diagnosis.

They show small faults. They also cast doubt on a lack that all of them share, as far as a sensor
could make it. They never make a curve sound: a plant may well have lost power everywhere.
"""

import math
from collections.abc import Iterable
from dataclasses import replace

from pvtriage.iv.curves import CONDITIONS, Curve
from pvtriage.iv.diagnosis.causes import cause_of
from pvtriage.iv.diagnosis.exposure import as_known
from pvtriage.iv.diagnosis.findings import (
    UNJUDGED,
    AmongPeers,
    Diagnosis,
    Finding,
    Key,
    Message,
    State,
    verdict_of,
)
from pvtriage.iv.diagnosis.peer_groups import FEWEST, Measures, Standing, standings
from pvtriage.iv.diagnosis.performance import judge_power
from pvtriage.iv.diagnosis.reference import allowance_for
from pvtriage.iv.diagnosis.rules import extra_modules
from pvtriage.iv.physics.keypoints import USUAL_THERMAL_SHARE
from pvtriage.settings.diagnosis import DiagnosisSettings

_OFF_ALIKE = {"isc": 0.035, "voc": 0.012, "pmp": 0.04}  # more than good sensors are
_LEAST_BY_A_SENSOR = {"isc": 0.83, "voc": 0.9}  # a misplaced one leaves these shares of the ideal


def among_peers(diagnoses: Iterable[Diagnosis], settings: DiagnosisSettings) -> list[Diagnosis]:
    """The same diagnoses in the same order, each with what its peers show."""
    found = list(diagnoses)
    rows = [
        row
        for row, each in enumerate(found)
        if each.verdict not in UNJUDGED and each.measured.fill_factor > 0
    ]
    curves = [as_known(found[row].curve, settings) for row in rows]
    ranks = standings(curves, [found[row].measured for row in rows])
    for row, curve, standing in zip(rows, curves, ranks, strict=True):
        diagnosis = found[row]
        if standing is None:
            found[row] = _noted(diagnosis, Message(Key.TOO_FEW_PEERS, {"needed": FEWEST}))
            continue
        diagnosis = _with_shared_lack_in_doubt(diagnosis, curve, standing, settings)
        diagnosis = _with_own_lack(diagnosis, curve, standing)
        lost = _as_far_as_known(standing.lost, curve)
        found[row] = replace(
            diagnosis,
            findings=_within_total(diagnosis, standing),
            verdict=verdict_of(diagnosis.conditions, (*diagnosis.shortfalls, *diagnosis.notes)),
            peers=AmongPeers(standing.size - 1, *(-100 * share for share in lost)),
        )
    return found


def _as_far_as_known(measures: Measures, curve: Curve) -> Measures:
    """The measures, with NaN for those that an unknown condition decides."""
    if curve.irradiance is None:
        measures = measures._replace(isc=math.nan, pmp=math.nan)
    if curve.temperature is None:
        measures = measures._replace(voc=math.nan, pmp=math.nan)
    return measures


def _within_total(diagnosis: Diagnosis, standing: Standing) -> tuple[Finding, ...]:
    """Its findings, scaled so that together they cost no more than the curve lost."""
    total = diagnosis.power_lost
    if math.isnan(total):
        total = diagnosis.measured.pmp * standing.lost.pmp / (1 - standing.lost.pmp)
    claimed = sum(each.power_lost for each in diagnosis.findings if each.power_lost > 0)
    scale = min(max(total, 0) / claimed, 1) if claimed else 1
    return tuple(replace(each, power_lost=scale * each.power_lost) for each in diagnosis.findings)


def _with_shared_lack_in_doubt(
    diagnosis: Diagnosis, curve: Curve, standing: Standing, settings: DiagnosisSettings
) -> Diagnosis:
    if curve.datasheet is None:
        return diagnosis
    aged = allowance_for(curve.datasheet, settings)
    known = _as_far_as_known(standing.centre, curve)._asdict()
    floors = {"isc": aged, "voc": 1, "pmp": aged}
    if not any(
        known[name] < floors[name] - off or known[name] > 1 + off
        for name, off in _OFF_ALIKE.items()
    ):
        return diagnosis
    shares = {f"{name}_pct": 100 * known[name] for name in _OFF_ALIKE}
    alike = Message(Key.PEERS_OFF_ALIKE, {"curves": standing.size, **shares})
    diagnosis, excused = _noted(diagnosis, alike), 1.0
    for condition, name in (("F1", "voc"), ("F2", "isc")):
        if _LEAST_BY_A_SENSOR[name] <= (shared := known[name] / floors[name]) < 1:
            excused *= shared
            like_the_rest = getattr(standing.lost, name) <= getattr(standing.limit, name)
            if like_the_rest and _seems_to_lack(diagnosis, condition):
                diagnosis = _answered(diagnosis, condition, alike)
    if not diagnosis.performance:
        return diagnosis
    high = max(diagnosis.performance.high, diagnosis.performance.factor / excused)
    performance = replace(diagnosis.performance, high=high)
    diagnosis = replace(diagnosis, performance=performance)
    if diagnosis.shortfalls and (power := judge_power(performance, aged)):
        if power.key == Key.POWER_MISSING:
            return replace(diagnosis, shortfalls=(power,))
        return _noted(replace(diagnosis, shortfalls=()), power)
    return diagnosis


def _seems_to_lack(diagnosis: Diagnosis, condition: str) -> bool:
    if reason := diagnosis.reasons.get(condition):
        return reason.key == Key.MODULES_MAY_BE_MISSING
    return diagnosis.conditions[condition] == State.YES


def _with_own_lack(diagnosis: Diagnosis, curve: Curve, standing: Standing) -> Diagnosis:
    lost, limit = standing.lost, standing.limit
    sound = diagnosis.measured.pmp / (1 - lost.pmp)

    def below(key: Key, share: float) -> Message:
        return Message(key, {"lost_pct": 100 * share, "peers": standing.size - 1})

    # Less light takes some voltage with it, on all cells or on those behind a step.
    light = 1 - max(lost.isc * (lost.isc > limit.isc), lost.fill_factor * (lost.pmp > limit.pmp), 0)
    if (voltage := lost.voc + USUAL_THERMAL_SHARE * math.log(light)) > limit.voc:
        evidence, cause = below(Key.VOC_BELOW_PEERS, lost.voc), cause_of("F1", curve, voltage)
        diagnosis = _answered(diagnosis, "F1", Finding("F1", evidence, cause, sound * voltage))
    elif -lost.voc > limit.voc and (
        extra := extra_modules(1 - lost.voc, curve.modules_in_string or 1)
    ):
        diagnosis = _answered(diagnosis, "F1", extra)
    if standing.in_like_light and lost.isc > limit.isc:
        evidence, cause = below(Key.ISC_BELOW_PEERS, lost.isc), cause_of("F2", curve, lost.isc)
        diagnosis = _answered(diagnosis, "F2", Finding("F2", evidence, cause, sound * lost.isc))
    if diagnosis.findings or diagnosis.shortfalls or not standing.in_like_light:
        return diagnosis
    if lost.pmp > limit.pmp or min(lost.pmp, lost.fill_factor) > limit.fill_factor:
        return replace(diagnosis, shortfalls=(below(Key.POWER_BELOW_PEERS, lost.pmp),))
    return diagnosis


def _noted(diagnosis: Diagnosis, note: Message) -> Diagnosis:
    return replace(diagnosis, notes=(*diagnosis.notes, note))


def _answered(diagnosis: Diagnosis, name: str, answer: Finding | Message) -> Diagnosis:
    """The diagnosis with one condition found, or else unclassified for that reason."""
    findings = {each.condition: each for each in diagnosis.findings if each.condition != name}
    reasons = {each: why for each, why in diagnosis.reasons.items() if each != name}
    if isinstance(answer, Finding):
        findings[name], state = answer, State.YES
    else:
        reasons[name], state = answer, State.UNCLASSIFIED
    return replace(
        diagnosis,
        conditions={**diagnosis.conditions, name: state},
        findings=tuple(findings[each] for each in CONDITIONS if each in findings),
        reasons={each: reasons[each] for each in CONDITIONS if each in reasons},
    )
