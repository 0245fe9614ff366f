"""The few scores of a run that a review looks at."""

from collections.abc import Mapping, Sequence
from typing import Any

from pvtriage.evaluation.markdown import table

Scores = dict[str, Any]

_CLASS_SCORES = {
    "precision": "precision",
    "recall": "recall",
    "F1": "f1",
    "IoU": "iou",
    "AUPRO": "aupro",
}


def summarize(
    iv: Scores, el: Mapping[str, Scores], anomaly: Scores, headline: Sequence[str]
) -> Scores:
    """Takes what the evaluation stages wrote; `el` holds each segmentation model's by its name."""
    classifiers = {
        name: {key: scores[key] for key in ("mean_f1", "false_alarm_rate")}
        for name, scores in iv.items()
        if name != "data"
    }
    return {
        "iv": {"data": iv["data"], **classifiers},
        "el": {name: _model_summary(scores, headline) for name, scores in el.items()},
        "anomaly": anomaly,
    }


def _model_summary(scores: Scores, headline: Sequence[str]) -> Scores:
    """On the masks of the most trusted origin, which is the first."""
    masks, grades = next(iter(scores["masks"].values())), scores["grades"]
    classes = {
        name: {key: masks["classes"][name].get(key) for key in _CLASS_SCORES.values()}
        for name in headline
        if name in masks["classes"]
    }
    return {
        "masks": {key: masks[key] for key in ("label_origin", "sources", "images")},
        "pixel_accuracy": masks["pixel_accuracy"],
        "classes": classes,
        "grades": {
            "sources": grades["sources"],
            "cells": grades["sound_cells"] + grades["defective_cells"],
            "roc_auc": grades["roc_auc"],
        },
    }


def summary_page(summary: Scores) -> str:
    data, models = summary["iv"]["data"], summary["el"]
    classifiers = (
        [name, *scores.values()] for name, scores in summary["iv"].items() if name != "data"
    )
    classes = (
        [f"{model}: {name}", *scores.values(), _masks(each["masks"])]
        for model, each in models.items()
        for name, scores in each["classes"].items()
    )
    grades = ([model, *each["grades"].values()] for model, each in models.items())
    return "\n".join(
        [
            "# Scores of this run\n",
            "The pages under [iv/](iv) and [el/](el) hold every score, and "
            "[anomaly/](anomaly/scores.md) those of the models that learn without labels.\n",
            "## I-V classifiers\n",
            f"{data['curves']:,} curves, {data['source']}; labels: {data['origin']}.\n",
            table(["classifier", "mean F1", "findings on sound curves"], classifiers),
            "## EL segmentation\n",
            table(["pixels pooled", *_CLASS_SCORES, "test masks"], classes),
            "## EL defect score against the cells' grades\n",
            "Grade 0 against grade 1, on modules not trained on.\n",
            table(["model", "source", "cells", "ROC AUC"], grades),
            f"Trained on: {'; '.join(sorted(set(summary['machines'].values())))}.\n",
        ]
    )


def _masks(masks: Scores) -> str:
    return f"{masks['images']} {' and '.join(masks['sources'])} (origin: {masks['label_origin']})"
