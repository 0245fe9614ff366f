"""The comparison of the I-V classifiers, as metrics for DVC and as tables to read."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from pvtriage.datasets.iv.labels import BANDS, sharp_labels_of
from pvtriage.evaluation.iv.simulated_scores import Comparison
from pvtriage.evaluation.markdown import table
from pvtriage.files import write_json, write_text
from pvtriage.iv.curves import CONDITIONS, NO, UNKNOWN, YES
from pvtriage.iv.diagnosis.learned.thesis import RULES
from pvtriage.provenance import Origin
from pvtriage.scoring.classification import Counts

_RULE_SCORES = ("positives", "negatives", "precision", "recall", "f1", "accuracy")


def write_evaluation(comparison: Comparison, folder: Path) -> None:
    fleet = comparison.fleet
    metrics: dict[str, dict[str, Any]] = {
        "data": {
            "source": "simulated fleet, test split",
            "origin": Origin.SYNTHETIC,
            "modules": len(set(fleet.module)),
            "curves": len(fleet.curves),
        },
        **{
            name: {
                "f1": {condition: each.f1 for condition, each in counts.items()},
                "mean_f1": np.nanmean([each.f1 for each in counts.values()]),
                "false_alarm_rate": comparison.false_alarm_rate(name),
            }
            for name, counts in comparison.counts(fleet.labels).items()
        },
    }
    for name in comparison.rule_answers:
        metrics[name]["by_rule"] = {
            rule: {key: getattr(counts, key) for key in _RULE_SCORES}
            for rule, counts in comparison.rule_counts(name).items()
        }
    write_json(metrics, folder / "evaluation.json", digits=3)
    write_text(_page(comparison), folder / "evaluation.md")


def _page(comparison: Comparison) -> str:
    fleet, labels = comparison.fleet, comparison.fleet.labels
    sharp = sharp_labels_of(fleet.severity)

    def scores(of: Callable[[Counts], float], truth: np.ndarray = labels) -> str:
        counts = comparison.counts(truth)
        rows = ([_title(name), *map(of, counts[name].values())] for name in counts)
        return table(["classifier", *CONDITIONS], rows)

    alarms = ([_title(name), comparison.false_alarm_rate(name)] for name in comparison.answers)
    borderline = (labels == UNKNOWN) & (sharp != UNKNOWN)
    tallies = np.sum([labels == YES, labels == NO, borderline], axis=1).T
    bands = (
        [f"{name}: {band.measure}", f"{band.no_up_to:.0%}", f"{band.yes_from:.0%}", *tally]
        for (name, band), tally in zip(BANDS.items(), tallies, strict=True)
    )
    sections = {
        "F1 score": scores(lambda counts: counts.f1),
        "Precision": scores(lambda counts: counts.precision),
        "Recall": scores(lambda counts: counts.recall),
        "Share left unclassified": scores(lambda counts: counts.unclassified_rate),
        "The thesis's rules, each by itself": _rule_table(comparison),
        "F1 score with the borderline curves, each band cut in the middle": scores(
            lambda counts: counts.f1, sharp
        ),
        f"Any finding on the {comparison.sound.sum():,} sound curves": table(
            ["classifier", "share"], alarms
        ),
        "Labels": table(["severity", "no up to", "yes from", "yes", "no", "borderline"], bands),
    }
    lead = (
        "# I-V classifiers on the simulated fleet\n\n"
        f"{len(fleet.curves):,} curves of {len(set(fleet.module)):,} test modules; the labels are "
        f"{Origin.SYNTHETIC}. The learned classifiers were trained on other modules of the same "
        "simulation, which favours them.\n\n"
        "An unclassified curve counts as missed. Borderline severities are not scored, nor are "
        "faults on a spoilt sweep, nor F1 to F4 without a datasheet. The thesis has no classifier "
        "for F4. The rules also decline curves that they find too dark or too noisy, and leave "
        "a moderate lack of current open under 700 W/m².\n"
    )
    return lead + "".join(f"\n## {title}\n\n{body}" for title, body in sections.items())


def _rule_table(comparison: Comparison) -> str:
    published, calibrated = map(comparison.rule_counts, comparison.rule_answers)
    rows = (
        [
            f"{RULES[rule]}, {rule.partition('_')[2].replace('cnn', 'CNN')}",
            *(published[rule].f1, own.f1, own.precision, own.recall),
        ]
        for rule, own in calibrated.items()
    )
    return table(["rule", "F1, published", "F1, calibrated", "its precision", "its recall"], rows)


def _title(name: str) -> str:
    return name.replace("_", ", ")
