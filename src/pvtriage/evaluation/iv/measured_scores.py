"""The I-V classifiers side by side on published measured curves."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import compress
from pathlib import Path
from typing import Any, NamedTuple, get_args

import numpy as np
import pandas as pd

from pvtriage.datasets.iv import published
from pvtriage.datasets.iv.injection import HANDICAPS, MISHAPS, handicap, inject, mismeasure
from pvtriage.datasets.iv.labels import BANDS
from pvtriage.evaluation.iv.simulated_scores import answers_of
from pvtriage.iv.curves import (
    CONDITIONS,
    FAULTS,
    MEASUREMENT_ERRORS,
    UNKNOWN,
    YES,
    Curve,
    Datasheet,
)
from pvtriage.iv.diagnosis.diagnose import diagnose
from pvtriage.iv.diagnosis.exposure import GOOD_LIGHT
from pvtriage.iv.diagnosis.findings import Diagnosis, State, Verdict
from pvtriage.progress import track
from pvtriage.provenance import Origin, stable_hash
from pvtriage.scoring.classification import score
from pvtriage.settings.diagnosis import Classifier, DiagnosisSettings, Partition

CLASSIFIERS: tuple[Classifier, ...] = get_args(Classifier)
MIN_IRRADIANCE = 400  # W/m², for Sandia's curves
# Those from `BANDS[condition].yes_from` up are scored; the milder ones are only plotted.
SEVERITIES = {
    "EM1": (0.02, 0.04, 0.06, 0.08, 0.15, 0.3, 0.6),
    "EM2": (0.2, 0.3, 0.4, 0.55, 0.7, 0.85, 1.0),
    "F1": (0.03, 0.06, 0.09, 0.12, 1 / 6, 1 / 3, 1 / 2),
    "F2": (0.03, 0.06, 0.09, 0.13, 0.2, 0.35, 0.6),
    "F3": (0.03, 0.06, 0.1, 0.15, 0.2, 0.35, 0.5),
    "F4": (0.01, 0.03, 0.06, 0.1, 0.15, 0.25, 0.4),
}
_FLASHER: dict[str, Any] = {"irradiance": 1000.0, "temperature": 25.0}
NO_UCF = "The UCF curves are left out: they come only with `pvtriage data fetch ucf --from DIR`."
Scores = dict[str, Any]
_log = logging.getLogger(__name__)


class Shape(NamedTuple):
    """A SunsVoc curve's label, and what the default classifier says."""

    label: str
    diagnosis: Diagnosis
    agrees: bool  # on both F5 and F6


@dataclass(frozen=True)
class Benchmark:
    scores: Scores
    detection: pd.DataFrame  # share found, by condition and severity; a column a classifier
    shapes: list[Shape]
    loading: pd.DataFrame | None  # UCF's index, with the power lost as measured and as diagnosed


def benchmark(folder: Path, partition: Partition, models: Path | None, seed: int) -> Benchmark:
    sandia = published.read_sandia(folder, partition)
    sound = [curve for curve in sandia if (curve.irradiance or 0) >= MIN_IRRADIANCE]
    injected, detection = _injected(sound, models, seed)
    outdoors, labels = published.read_sunsvoc(folder, partition)
    steps, shapes = _steps(outdoors, labels, models)
    sheet = published.sunsvoc_module(folder)
    smooth = [replace(curve, datasheet=sheet) for curve in compress(outdoors, labels == "smooth")]
    power, loading = None, None
    if published.has_ucf(folder):
        power, loading = _power_loss(*published.read_ucf(folder, partition), models)
    else:
        _log.warning(NO_UCF)
    case = _answers([published.worked_case()], models, "The worked case")
    scores = {
        "sandia": _false_alarms(sound, models, seed),
        "injected": injected,
        "unknown_conditions": _without_conditions(sound, models),
        "mishaps": _mishaps(sound, models, seed),
        "sunsvoc": steps,
        "sunsvoc_rated": _verdicts(smooth, models) | {"origin": Origin.MODEL},
        "sandia_rated": _verdicts(sound, models) | {"origin": "one module taken as sound"},
        "ucf": power,
        "worked_case": {
            name: " ".join(c for c in CONDITIONS if table[c][0] == YES) or "nothing"
            for name, table in case.items()
        },
    }
    return Benchmark(scores, detection, shapes, loading)


def _answers(curves: Sequence[Curve], models: Path | None, what: str) -> dict[str, pd.DataFrame]:
    """For each classifier, a row a curve: the conditions as 1, 0 or −1."""
    tables: dict[str, pd.DataFrame] = {}
    for name in CLASSIFIERS:
        diagnoses = diagnose(curves, DiagnosisSettings(classifier=name), models)
        rows = answers_of(track(diagnoses, f"{what}, {name}", len(curves)))
        tables[name] = pd.DataFrame(rows, columns=CONDITIONS)
    return tables


def _verdicts(curves: list[Curve], models: Path | None) -> Scores:
    """The verdicts on sound curves with a datasheet, for which the power counts too."""
    lit = np.array([(curve.irradiance or 0) >= GOOD_LIGHT for curve in curves])
    scores: Scores = {"curves": len(curves), "in_good_light": lit.sum()}
    for name in CLASSIFIERS:
        found = list(diagnose(curves, DiagnosisSettings(classifier=name), models))
        verdicts = np.array([each.verdict.value for each in found])
        scores[name] = {
            "faulty": (verdicts == Verdict.FAULTY.value).mean(),
            "sound_in_good_light": (verdicts[lit] == Verdict.SOUND.value).mean(),
        }
    factors = [each.performance.factor for each in compress(found, lit) if each.performance]
    return scores | {"median_performance": np.median(factors)}


def _false_alarms(sound: list[Curve], models: Path | None, seed: int) -> Scores:
    scores: Scores = {"curves": len(sound), "origin": "one module taken as sound"}
    for name, table in _answers(sound, models, "Sandia").items():
        scores[name] = {
            "any_fault": (table[list(FAULTS)] == YES).any(axis=1).mean(),
            "measure_again": (table[list(MEASUREMENT_ERRORS)] == YES).any(axis=1).mean(),
            "any_unclassified": (table == UNKNOWN).any(axis=1).mean(),
            "any_finding_with": {},
        }
    rng = np.random.default_rng(seed)
    for kind in HANDICAPS:
        poorer = [handicap(curve, kind, rng) for curve in sound]
        for name, table in _answers(poorer, models, f"Sandia, {kind}").items():
            scores[name]["any_finding_with"][kind] = (table == YES).any(axis=1).mean()
    at_stc = [found.corrected.points.pmp for found in diagnose(sound) if found.corrected]
    return scores | {"corrected_pmp_variation": np.std(at_stc) / np.mean(at_stc)}


def _share_with(
    verdict: Verdict, curves: list[Curve], models: Path | None, **settings: Any
) -> float:
    found = diagnose(curves, DiagnosisSettings(**settings), models)
    return float(np.mean([each.verdict == verdict for each in found]))


def _without_conditions(sound: list[Curve], models: Path | None) -> Scores:
    """The share called faulty of those in good light, once their conditions are gone."""
    lit = [curve for curve in sound if (curve.irradiance or 0) >= GOOD_LIGHT]
    bare = [replace(curve, irradiance=None, temperature=None) for curve in lit]
    halved = [replace(curve, voltage=curve.voltage / 2) for curve in bare]
    scores: Scores = {"curves": len(bare), "origin": Origin.INJECTED}
    for name in CLASSIFIERS:
        faulty = partial(_share_with, Verdict.FAULTY, models=models, classifier=name)
        scores[name] = {
            "sound": faulty(bare),
            "sound_with_peers": faulty(bare, peers=True),
            "half_voltage": faulty(halved),
        }
    return scores


def _mishaps(sound: list[Curve], models: Path | None, seed: int) -> Scores:
    """The share that is to be measured again, by what went wrong."""
    rng, some = np.random.default_rng(seed), sound[::4]
    spoilt = {kind: [mismeasure(curve, kind, rng) for curve in some] for kind in MISHAPS}
    scores: Scores = {"curves": len(some), "origin": Origin.INJECTED}
    for name in CLASSIFIERS:
        scores[name] = {
            kind: _share_with(Verdict.MEASURE_AGAIN, curves, models, classifier=name)
            for kind, curves in spoilt.items()
        }
    return scores


def _injected(sound: list[Curve], models: Path | None, seed: int) -> tuple[Scores, pd.DataFrame]:
    """Each curve stays sound once and gets each condition once, the severities in turn."""
    curves, plan = list(sound), [("", 0.0)] * len(sound)
    for condition, severities in SEVERITIES.items():
        for row, curve in enumerate(sound):
            rng = np.random.default_rng([seed, stable_hash(f"{curve.id} {condition}")])
            plan.append((condition, severities[row % len(severities)]))
            curves.append(inject(curve, *plan[-1], rng))
    truth = pd.DataFrame(plan, columns=["condition", "severity"])
    given = truth["condition"]
    from_severity = given.map({name: band.yes_from for name, band in BANDS.items()}).fillna(0)
    # In weak light, a moderate lack of current is left open on purpose, and is scored apart.
    dim = (given == "F2") & np.array([(curve.irradiance or 0) < GOOD_LIGHT for curve in curves])
    severe = truth["severity"] >= from_severity
    scored = severe & ~dim
    spoilt, faulty = given.isin(MEASUREMENT_ERRORS), scored & given.isin(FAULTS)

    scores: Scores = {"curves": scored.sum(), "origin": Origin.INJECTED}
    for name, table in _answers(curves, models, "Injected").items():
        scores[name] = {}
        for condition in SEVERITIES:
            rows = scored & ~spoilt if condition in FAULTS else scored
            counts = score((given[rows] == condition).astype(int), table[condition][rows])
            scores[name][condition] = {"f1": counts.f1, "positives": counts.positives}
        scores[name]["F2"] |= {
            "in_weak_light": (severe & dim).sum(),
            "found_in_weak_light": (table["F2"][severe & dim] == YES).mean(),
        }
        found = table.to_numpy() == YES
        own = given.to_numpy()[:, None] == np.array(CONDITIONS)
        scores[name]["drags_in_another"] = (found & ~own).any(axis=1)[faulty].mean()
        truth[name] = (found & own).any(axis=1)
    return scores, truth[(given != "") & ~dim].groupby(["condition", "severity"]).mean()


def _steps(
    curves: list[Curve], shapes: np.ndarray, models: Path | None
) -> tuple[Scores, list[Shape]]:
    """Curves labelled as rising say nothing about steps, and are scored apart."""
    smooth, rising, double = shapes == "smooth", shapes == "rising", shapes == "step2"
    stepped = double | (shapes == "step1")
    truth = {"F5": np.where(rising, UNKNOWN, stepped), "F6": np.where(rising, UNKNOWN, double)}
    counted = dict(zip(*np.unique(shapes, return_counts=True), strict=True))
    scores: Scores = {"curves": {str(k): n for k, n in counted.items()}, "origin": Origin.MODEL}
    for name, table in _answers(curves, models, "SunsVoc").items():
        scores[name] = {
            **{step: {"f1": score(truth[step], table[step]).f1} for step in truth},
            "smooth_called_stepped": (table["F5"][smooth] == YES).mean(),
            "stepped_called_f3": (table["F3"][stepped] == YES).mean(),
            "rising_called_em1": (table["EM1"][rising] == YES).mean(),
        }
    judged = []
    for row, found in enumerate(diagnose(curves, models=models)):
        if not rising[row]:
            same = (truth[step][row] == (found.conditions[step] == State.YES) for step in truth)
            judged.append(Shape(str(shapes[row]), found, all(same)))
    return scores | {"disagreements": sum(not shape.agrees for shape in judged)}, judged


def _power_loss(
    curves: list[Curve], index: pd.DataFrame, models: Path | None
) -> tuple[Scores, pd.DataFrame]:
    """Diagnosed loss beside the fall of the published Pmp, both from each module's best sweep.

    A module without a published datasheet is rated by that sweep.
    """
    best = index.groupby("serial")["pmp"].idxmax()
    sheets = {}
    for serial, found in zip(best.index, diagnose(curves[row] for row in best), strict=True):
        points = {name: getattr(found.measured, name) for name in ("voc", "isc", "vmp", "imp")}
        sheets[serial] = Datasheet(**points, cells=index["cells"][best[serial]])
    sheets |= published.UCF_MODULES
    rated = [replace(curve, datasheet=sheets[curve.serial], **_FLASHER) for curve in curves]
    lost = pd.Series([found.power_lost for found in diagnose(rated, models=models)])

    first = index["serial"].map(best).to_numpy()
    loading = index[["serial", "load_pa", "cycles"]].assign(
        measured=index["pmp"].to_numpy()[first] - index["pmp"],
        diagnosed=lost - lost.to_numpy()[first],
    )
    scores = {
        "curves": len(curves),
        "modules": len(best),
        "origin": "the published Pmp",
        "without_power_loss": lost.isna().sum(),
        "correlation": loading["diagnosed"].corr(loading["measured"]),
        "largest_error_w": (loading["diagnosed"] - loading["measured"]).abs().max(),
        "largest_loss_w": loading["measured"].max(),
    }
    return scores, loading
