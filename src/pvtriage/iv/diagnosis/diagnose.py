"""Curves in, diagnoses out. The command, the pipeline and programs all come through here."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from pvtriage.chunks import in_chunks
from pvtriage.errors import PvtriageError
from pvtriage.iv.curves import CONDITIONS, FAULTS, MEASUREMENT_ERRORS, Curve
from pvtriage.iv.diagnosis import rules, screening
from pvtriage.iv.diagnosis.explanation import explain
from pvtriage.iv.diagnosis.exposure import as_known
from pvtriage.iv.diagnosis.features import Features
from pvtriage.iv.diagnosis.findings import (
    Diagnosis,
    Finding,
    Key,
    Message,
    Opinion,
    State,
    verdict_of,
)
from pvtriage.iv.diagnosis.measurement import Measurement, measurement_of
from pvtriage.iv.diagnosis.peers import among_peers
from pvtriage.iv.diagnosis.performance import judge_power, performance_of
from pvtriage.iv.diagnosis.reference import Reference, references
from pvtriage.iv.diagnosis.rules import Answer
from pvtriage.iv.diagnosis.sweep_errors import cut_off, discontinuity
from pvtriage.iv.physics.ideal import Ideals, ideals_of
from pvtriage.iv.physics.keypoints import UNKNOWN, Trace
from pvtriage.iv.physics.stc import to_stc
from pvtriage.settings.base import validate
from pvtriage.settings.diagnosis import DiagnosisSettings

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
    Key.MODULES_EXTRA,
    Key.LIGHT_MAY_EXPLAIN,
}
_LEARNED_ANSWERS: dict[int, Answer] = {1: True, 0: False, -1: Message(Key.CLASSIFIER_ABSTAINS)}


def diagnose(
    curves: Curve | Iterable[Curve],
    settings: DiagnosisSettings | None = None,
    models: str | Path | None = None,
) -> Iterator[Diagnosis]:
    """One diagnosis for each curve, in order. No curve is too bad to get one.

    They come lazily, unless `settings.peers` needs them all. `models` is a folder of learned
    classifiers, to use instead of those in the package.
    """
    settings = validate(DiagnosisSettings, settings or {}, "diagnose", "settings")
    folder = validate(Path, models, "diagnose", "models") if models else None
    alone = (
        diagnosis
        for chunk in in_chunks(_only_curves(curves))
        for diagnosis in each_alone(chunk, settings, classify(chunk, settings, folder))
    )
    return iter(among_peers(alone, settings)) if settings.peers else alone


def _only_curves(given: object) -> Iterator[Curve]:
    for each in given if isinstance(given, Iterable) and not isinstance(given, str) else [given]:
        if not isinstance(each, Curve):
            raise PvtriageError(
                f"diagnose takes curves, not {type(each).__name__}. Read files with load_curves, "
                "or make a Curve of arrays."
            )
        yield each


def classify(
    curves: Sequence[Curve], settings: DiagnosisSettings, models: Path | None
) -> list[Opinion | None]:
    """What a learned classifier says of each curve; None under the rules. It knows no limit."""
    # Imported here, since the rules need no ONNX Runtime.
    classifier: Callable[[Sequence[Curve], Ideals, Path | None], np.ndarray]
    if settings.classifier == "network":
        from pvtriage.iv.diagnosis.learned.network import classify_network as classifier
    elif settings.classifier == "thesis":
        from pvtriage.iv.diagnosis.learned.thesis import classify_thesis as classifier
    else:
        return [None] * len(curves)
    exposed = [measurement_of(as_known(curve, settings)).at_kindest() for curve in curves]
    states = classifier(exposed, ideals_of(exposed), models).tolist()
    return [Opinion(settings.classifier, tuple(row)) for row in states]


def each_alone(
    curves: Sequence[Curve], settings: DiagnosisSettings, opinions: Sequence[Opinion | None]
) -> list[Diagnosis]:
    """Diagnose each curve by itself, without its peers. This needs no model."""
    measured = [measurement_of(as_known(curve, settings)) for curve in curves]
    exposed = [each.at_kindest() for each in measured]
    sound = references(exposed, ideals_of(exposed), settings)
    return [
        _diagnose_one(*each, settings)
        for each in zip(curves, measured, sound, opinions, strict=True)
    ]


def _diagnose_one(
    given: Curve,
    measured: Measurement,
    ideal: Reference | None,
    opinion: Opinion | None,
    settings: DiagnosisSettings,
) -> Diagnosis:
    learned = opinion and dict(
        zip(CONDITIONS, map(_LEARNED_ANSWERS.__getitem__, opinion.states), strict=True)
    )
    curve, sweep, features, flaw = measured.curve, measured.sweep, measured.features, measured.flaw
    causes = _ERROR_CAUSES
    obstacle = screening.obstacle(curve, features)
    basis: Reference | Message
    if obstacle:
        basis, errors = obstacle, {}
        answers: dict[str, Answer] = dict.fromkeys(CONDITIONS, obstacle)
    elif flaw:  # no classifier was taught these, so none is asked
        basis, errors = flaw.evidence, {flaw.condition: flaw.evidence}
        causes = causes | {flaw.condition: flaw.cause}
        answers = _answers(errors, {}, None)
        features = features if flaw.condition == "EM1" else None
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
        for name, cause in causes.items()
        if answers[name] is True
    ]
    if findings:
        answers |= dict.fromkeys(FAULTS, Message(Key.MEASUREMENT_ERROR))
    reference = basis if isinstance(basis, Reference) else None
    notes = screening.assumptions(curve, reference) if reference else []

    corrected, performance, power, lost = None, None, None, math.nan
    if features and not findings:
        findings = explain(
            [name for name in FAULTS if answers[name] is True], curve, features, reference
        )
        if reference:
            lost = reference.ideal.points.pmp - features.points.pmp
            performance = performance_of(curve, features.points, reference, settings)
            power = judge_power(performance, reference.allowance)
            if reference.light_known and reference.heat_known:
                corrected = _at_stc(features, reference, high_series=answers["F4"] is True)
        elif findings:
            notes.append(Message(Key.ASSUMED_USUAL_SHAPE))
    shortfalls = (power,) if power and power.key == Key.POWER_MISSING else ()
    notes += [power] if power and not shortfalls else []
    conditions = {name: _state(answers[name]) for name in CONDITIONS}
    return Diagnosis(
        curve=given,
        classifier=opinion.classifier if opinion else "rules",
        verdict=verdict_of(conditions, (*shortfalls, *notes)),
        conditions=conditions,
        findings=tuple(findings),
        reasons={name: why for name, why in answers.items() if isinstance(why, Message)},
        notes=(*screening.derived_conditions(given), *notes, *measured.notes),
        measured=features.points if features else UNKNOWN,
        resistance_at_isc=features.resistance_at_isc if features else math.nan,
        resistance_at_voc=features.resistance_at_voc if features else math.nan,
        ideal=reference.ideal if reference else None,
        corrected=corrected,
        power_lost=lost,
        power_lost_pct=100 * lost / reference.ideal.points.pmp if reference else math.nan,
        performance=performance,
        shortfalls=shortfalls,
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


def _at_stc(features: Features, reference: Reference, high_series: bool) -> Trace:
    extra_drop = features.series_drop - reference.series_drop
    excess = extra_drop / features.last_level if high_series and extra_drop > 0 else 0
    ideal = reference.ideal.points
    return to_stc(features.sweep, features.points, ideal, reference.datasheet, excess)
