"""The few scores of a run that a reviewer would act on. `dvc metrics diff` shows these."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pvtriage.evaluation.el.grades import AUC
from pvtriage.files import jsonable

Scores = dict[str, Any]

# Another seed moves an EL score by about 0.01, and an I-V score by a few thousandths.
EL_DIGITS, IV_DIGITS = 2, 3


@dataclass(frozen=True)
class Results:
    """What the evaluation stages wrote."""

    iv: Scores
    el: Mapping[str, Scores]  # by model
    anomaly: Mapping[str, Scores]
    headline: Sequence[str]  # the classes to show
    machines: Sequence[str]  # the kinds that trained the models

    @property
    def classifiers(self) -> Scores:
        return {name: scores for name, scores in self.iv.items() if name != "data"}


def summarize(results: Results) -> Scores:
    iv = {name: {"mean_f1": each["mean_f1"]} for name, each in results.classifiers.items()}
    iv["rules"]["false_alarm_rate"] = results.iv["rules"]["false_alarm_rate"]
    el = {name: _segmenter(scores, results.headline) for name, scores in results.el.items()}
    anomaly = {
        name: {"grades": {AUC: scores["grades"][AUC]}}
        for name, scores in results.anomaly.items()
        if "grades" in scores
    }
    return {
        "iv": jsonable(iv, IV_DIGITS),
        "el": jsonable(el, EL_DIGITS),
        "anomaly": jsonable(anomaly, EL_DIGITS),
        "machine": "; ".join(results.machines),
    }


def _segmenter(scores: Scores, headline: Sequence[str]) -> Scores:
    """On the masks of the most trusted origin: F1, and for the first class IoU and AUPRO too."""
    masks, classes = next(iter(scores["masks"].values())), dict[str, Scores]()
    for name in headline:
        if found := masks["classes"].get(name):
            keys = ["f1"] if classes else ["f1", "iou", "aupro"]
            classes[name] = {key: found[key] for key in keys if key in found}
    return {
        "masks": {"label_origin": masks["label_origin"]},
        "classes": classes,
        "grades": {key: scores["grades"][key] for key in (AUC, "sound_marked")},
    }
