"""Curves in, diagnoses out. The command, the pipeline and programs all come through here."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np

from pvtriage.iv.curves import CONDITIONS, FAULTS, MEASUREMENT_ERRORS, Curve
from pvtriage.iv.diagnosis import rules, screening
from pvtriage.iv.diagnosis.explanation import explain
from pvtriage.iv.diagnosis.features import Features, measure
from pvtriage.iv.diagnosis.findings import Diagnosis, Finding, Key, Message, State, Verdict
from pvtriage.iv.diagnosis.reference import Reference, references, with_estimated_light
from pvtriage.iv.diagnosis.rules import Answer
from pvtriage.iv.diagnosis.sweep_errors import cut_off, discontinuity, is_sweep
from pvtriage.iv.physics.cleaning import clean
from pvtriage.iv.physics.ideal import Ideals, ideals_of
from pvtriage.iv.physics.keypoints import UNKNOWN, Trace
from pvtriage.iv.physics.stc import to_stc
from pvtriage.settings.diagnosis import DiagnosisSettings

_CHUNK = 256  # curves: enough to spread the cost of fitting ideals, few enough for flat memory
_DEFAULTS = DiagnosisSettings()
_ERROR_CAUSES = {"EM1": Key.UNSTEADY_SWEEP, "EM2": Key.NOT_CONNECTED}
# What no classifier can make up for.
_LACKS = {
    Key.NO_SWEEP,
    Key.NO_DATASHEET,
    Key.NO_IRRADIANCE,
    Key.NO_TEMPERATURE,
    Key.IMPLAUSIBLE_TEMPERATURE,
    Key.VOC_ABOVE_DATASHEET,
    Key.ISC_ABOVE_DATASHEET,
}
_LEARNED_ANSWERS: dict[int, Answer] = {1: True, 0: False, -1: Message(Key.CLASSIFIER_ABSTAINS)}


def diagnose(
    curves: Iterable[Curve], settings: DiagnosisSettings = _DEFAULTS, models: Path | None = None
) -> Iterator[Diagnosis]:
    """One diagnosis for each curve, in order and lazily. No curve is too bad to get one.

    `models` is a folder of learned classifiers, to use instead of those in the package.
    """
    remaining = iter(curves)
    while chunk := list(islice(remaining, _CHUNK)):
        prepared = [_at_terminals(curve, settings) for curve in chunk]
        lit = [with_estimated_light(curve) for curve in prepared]
        ideals = ideals_of(lit)
        sound = references(prepared, lit, ideals)
        learned = _learned_answers(prepared, ideals, settings.classifier, models)
        for given, curve, reference, answers in zip(chunk, prepared, sound, learned, strict=True):
            yield _diagnose_one(given, curve, reference, answers, settings)


def _at_terminals(curve: Curve, settings: DiagnosisSettings) -> Curve:
    """The finite points as they were at the string's own terminals, before the cable."""
    voltage, current = np.asarray(curve.voltage, float), np.asarray(curve.current, float)
    finite = np.isfinite(voltage) & np.isfinite(current)
    voltage, current = voltage[finite], current[finite]
    return replace(
        curve,
        voltage=voltage + settings.cable_resistance * current,
        current=current,
        irradiance=_known(curve.irradiance),
        temperature=_known(curve.temperature),
        modules_in_string=curve.modules_in_string or settings.modules_in_string,
    )


def _known(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


def _learned_answers(
    curves: Sequence[Curve], ideals: Ideals, classifier: str, models: Path | None
) -> Sequence[dict[str, Answer] | None]:
    # Imported here, since the rules need no ONNX Runtime.
    if classifier == "network":
        from pvtriage.iv.diagnosis.learned.network import classify_network

        states = classify_network(curves, ideals, models)
    elif classifier == "thesis":
        from pvtriage.iv.diagnosis.learned.thesis import classify_thesis

        states = classify_thesis(curves, ideals, models)
    else:
        return [None] * len(curves)
    return [
        {name: _LEARNED_ANSWERS[state] for name, state in zip(CONDITIONS, row, strict=True)}
        for row in states.tolist()
    ]


def _diagnose_one(
    given: Curve,
    curve: Curve,
    ideal: Reference | None,
    learned: Mapping[str, Answer] | None,
    settings: DiagnosisSettings,
) -> Diagnosis:
    sweep = clean(curve.voltage, curve.current)
    features = measure(sweep) if is_sweep(sweep) else None
    obstacle = screening.obstacle(curve, features)
    basis: Reference | Message
    if obstacle:
        basis, errors = obstacle, {}
        answers: dict[str, Answer] = dict.fromkeys(CONDITIONS, obstacle)
    elif features is None or screening.is_dead(curve, sweep, ideal):
        spans = {"voltage_span": np.ptp(curve.voltage), "current_span": np.ptp(curve.current)}
        basis = Message(Key.NO_SWEEP, {name: float(span) for name, span in spans.items()})
        jump = None if features else cut_off(sweep)  # so early that no curve is left
        features, errors = None, {"EM1": jump} if jump else {"EM2": basis}
        answers = _answers(errors, dict.fromkeys(FAULTS, basis), learned)
    else:
        basis = screening.usable(curve, features, ideal)
        usable = basis if isinstance(basis, Reference) else None
        evidence = discontinuity(features, usable, curve.voltage, curve.current)
        errors = {"EM1": evidence} if evidence else {}
        answers = _answers(errors, rules.judge(features, basis), learned)

    findings = [
        Finding(name, errors.get(name, Message(Key.CLASSIFIER_ONLY)), Message(cause), math.nan)
        for name, cause in _ERROR_CAUSES.items()
        if answers[name] is True
    ]
    if findings:
        answers |= dict.fromkeys(FAULTS, Message(Key.MEASUREMENT_ERROR))
    reference = basis if isinstance(basis, Reference) else None
    notes = screening.assumptions(curve, reference) if reference else []
    if settings.cable_resistance:
        notes.append(Message(Key.CABLE_REMOVED, {"resistance": settings.cable_resistance}))

    corrected, lost = None, math.nan
    if features and not findings:
        findings = explain([name for name in FAULTS if answers[name] is True], features, reference)
        if reference:
            lost = reference.ideal.points.pmp - features.points.pmp
            if not reference.estimated:
                corrected = _at_stc(features, reference, high_series=answers["F4"] is True)
        elif findings:
            notes.append(Message(Key.ASSUMED_USUAL_SHAPE))
    return Diagnosis(
        curve=given,
        classifier=settings.classifier,
        verdict=_verdict(answers),
        conditions={name: _state(answers[name]) for name in CONDITIONS},
        findings=tuple(findings),
        reasons={name: why for name, why in answers.items() if isinstance(why, Message)},
        notes=tuple(notes),
        measured=features.points if features else UNKNOWN,
        resistance_at_isc=features.resistance_at_isc if features else math.nan,
        resistance_at_voc=features.resistance_at_voc if features else math.nan,
        ideal=reference.ideal if reference else None,
        corrected=corrected,
        power_lost=lost,
        power_lost_pct=100 * lost / reference.ideal.points.pmp if reference else math.nan,
    )


def _answers(
    errors: Mapping[str, Message],
    faults: Mapping[str, Answer],
    learned: Mapping[str, Answer] | None,
) -> dict[str, Answer]:
    """The learned classifier's where there is one, but for faults that lack a sweep or a fact."""
    if learned is None:
        return {name: name in errors for name in MEASUREMENT_ERRORS} | dict(faults)
    barred = {
        name: why for name, why in faults.items() if isinstance(why, Message) and why.key in _LACKS
    }
    return {**learned, **barred}


def _state(answer: Answer) -> State:
    if isinstance(answer, Message):
        return State.UNCLASSIFIED
    return State.YES if answer else State.NO


def _verdict(answers: Mapping[str, Answer]) -> Verdict:
    if any(answers[name] is True for name in MEASUREMENT_ERRORS):
        return Verdict.MEASURE_AGAIN
    if any(answers[name] is True for name in FAULTS):
        return Verdict.FAULTY
    if all(answer is False for answer in answers.values()):
        return Verdict.SOUND
    judged = any(answers[name] is False for name in FAULTS)
    return Verdict.NO_FAULT_FOUND if judged else Verdict.UNCLASSIFIED


def _at_stc(features: Features, reference: Reference, high_series: bool) -> Trace:
    extra_drop = features.series_drop - reference.series_drop
    excess = extra_drop / features.last_level if high_series and extra_drop > 0 else 0
    ideal = reference.ideal.points
    return to_stc(features.sweep, features.points, ideal, reference.datasheet, excess)
