"""All the I-V classifiers side by side, on the simulated fleet's test modules."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from pvtriage.datasets.iv.stores.fleet import SIMULATED, Fleet
from pvtriage.errors import PvtriageError
from pvtriage.iv.curves import CONDITIONS, NO, UNKNOWN, YES
from pvtriage.iv.diagnosis.diagnose import diagnose
from pvtriage.iv.diagnosis.findings import Diagnosis, State
from pvtriage.iv.diagnosis.learned.network import classify_network
from pvtriage.iv.diagnosis.learned.thesis import (
    RULES,
    apply_rules,
    decide,
    read_in_batches,
    thresholds_of,
)
from pvtriage.iv.physics.ideal import ideals_of
from pvtriage.provenance import Split
from pvtriage.scoring.bootstrap import f1_draws
from pvtriage.scoring.classification import Counts, score
from pvtriage.settings.diagnosis import DiagnosisSettings

_CODES = {State.YES: YES, State.NO: NO, State.UNCLASSIFIED: UNKNOWN}


@dataclass(frozen=True)
class Comparison:
    fleet: Fleet  # the test modules
    answers: dict[str, np.ndarray]  # by classifier, of shape (curves, conditions)
    # Of the thesis's classifiers, what each of their rules answers by itself.
    rule_answers: dict[str, dict[str, np.ndarray]] = field(default_factory=dict)

    def counts(self, labels: np.ndarray) -> dict[str, dict[str, Counts]]:
        """The right and wrong answers, by classifier and condition."""
        return {
            name: dict(zip(CONDITIONS, map(score, labels.T, answers.T), strict=True))
            for name, answers in self.answers.items()
        }

    def rule_counts(self, name: str) -> dict[str, Counts]:
        labels = dict(zip(CONDITIONS, self.fleet.labels.T, strict=True))
        return {
            rule: score(labels[RULES[rule]], answers)
            for rule, answers in self.rule_answers[name].items()
        }

    def mean_f1_draws(self, name: str) -> np.ndarray:
        """The F1 score, averaged over the conditions, in each bootstrap draw of the modules."""
        labels, called = self.fleet.labels, self.answers[name] == YES
        outcomes = np.stack(
            [called & (labels == YES), called & (labels == NO), ~called & (labels == YES)], axis=-1
        )
        modules = self.fleet.module
        counts = {module: outcomes[modules == module].sum(axis=0) for module in np.unique(modules)}
        return np.ma.masked_invalid(f1_draws(counts)).mean(axis=1).filled(np.nan)

    @property
    def sound(self) -> np.ndarray:
        return (self.fleet.labels == NO).all(axis=1)

    def false_alarm_rate(self, name: str) -> float:
        """The share of sound curves on which a classifier finds anything at all."""
        alarms = (self.answers[name][self.sound] == YES).any(axis=1)
        return score(np.zeros(len(alarms)), alarms).false_alarm_rate


def compare_classifiers(fleet: Fleet, models: Path) -> Comparison:
    """The learned ones answer alone. The rules go through the whole diagnosis."""
    test = fleet.take((fleet.source == SIMULATED) & (fleet.split == Split.TEST))
    if not test.curves:
        raise PvtriageError("no module is in the test split. Raise iv.fleet.modules or its share.")
    ideals = ideals_of(test.curves)
    readings = list(read_in_batches(test.curves, ideals, models))
    answers, rule_answers = {}, {}
    for name, calibrated in (("thesis_published", False), ("thesis_calibrated", True)):
        limits = thresholds_of(models, calibrated)
        answers[name] = np.concatenate([decide(each, limits) for each in readings])
        batches = [apply_rules(each, limits) for each in readings]
        rule_answers[name] = {rule: np.concatenate([b[rule] for b in batches]) for rule in RULES}
    answers["network"] = classify_network(test.curves, ideals, models)
    answers["rules"] = answers_of(diagnose(test.curves, DiagnosisSettings(classifier="rules")))
    return Comparison(test, answers, rule_answers)


def answers_of(diagnoses: Iterable[Diagnosis]) -> np.ndarray:
    """Shape (curves, conditions): 1 yes, 0 no, −1 unclassified."""
    return np.array([[_CODES[each.conditions[name]] for name in CONDITIONS] for each in diagnoses])
