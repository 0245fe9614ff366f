"""The classifiers of Smith Romero (2026): five colour rules, and a CNN each for EM1 and F3."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pvtriage.iv.curves import CONDITIONS, NO, UNKNOWN, YES, Curve, states
from pvtriage.iv.diagnosis.learned.model_files import (
    EM1_CNN,
    F3_CNN,
    THESIS_RULES,
    open_card,
    open_model,
)
from pvtriage.iv.gadf.crops import Crops, cut_crops
from pvtriage.iv.gadf.fields import gadf_images
from pvtriage.iv.gadf.normalize import Normalized, normalize
from pvtriage.iv.physics.ideal import Ideals
from pvtriage.settings.gadf import CropSettings
from pvtriage.settings.iv_classifiers import Abstention, Thresholds

_BATCH = 64  # images are large


class Readings(NamedTuple):
    """All that the thresholds are applied to, one row a curve."""

    crops: Crops
    em1: np.ndarray  # the CNN's probability
    f3: np.ndarray  # (curves, versions): the CNN's probability on each
    voc: np.ndarray  # as a share of the ideal; NaN without one
    isc: np.ndarray


def classify_thesis(
    curves: Sequence[Curve], ideals: Ideals, models: Path | None = None, calibrated: bool = True
) -> np.ndarray:
    """Shape (curves, conditions): 1 yes, 0 no, −1 unclassified. By default the shipped weights.

    The thresholds are those calibrated on the training split, or else the published ones.
    """
    card = open_card(models, THESIS_RULES)
    thresholds = Thresholds(**card["calibrated" if calibrated else "published"])
    settings = CropSettings(**card["crops"])
    normalized = normalize(curves, ideals, card["image_size"])
    answers = np.empty((len(curves), len(CONDITIONS)), np.int8)
    for start in range(0, len(curves), _BATCH):
        part = Normalized(*(rows[start : start + _BATCH] for rows in normalized))
        voltage, current, sweep = map(gadf_images, (part.shape[:, 0], part.shape[:, 1], part.sweep))
        crops = cut_crops(voltage, current, sweep, settings)
        answers[start : start + _BATCH] = decide(read_off(crops, part, models), thresholds)
    return answers


def read_off(crops: Crops, normalized: Normalized, models: Path | None) -> Readings:
    count, versions, *image = crops.f3_input.shape
    em1 = open_model(models, EM1_CNN)(crops.em1_input)[:, 0]
    f3 = open_model(models, F3_CNN)(crops.f3_input.reshape(-1, *image)).reshape(count, versions)
    voc, isc = np.where(normalized.has_ideal, normalized.shape.max(axis=2).T, np.nan)
    return Readings(crops, em1, f3, voc, isc)


def decide(readings: Readings, limits: Thresholds) -> np.ndarray:
    """F4 is always unclassified: the thesis has no classifier for it."""
    crops, known = readings.crops, np.isfinite(readings.voc)
    no_sweep = crops.em2 > limits.em2_green_above
    low_voc = (crops.f1 < limits.f1_red_below) | (readings.voc < limits.low_below)
    low_isc = (crops.f2 > limits.f2_red_rise_above) | (readings.isc < limits.low_below)
    step = crops.f5 > limits.f5_red_above
    answers = {
        "EM1": _answer(readings.em1, limits.em1),
        "EM2": no_sweep,
        "F1": np.where(known, low_voc, UNKNOWN),
        "F2": np.where(known, low_isc, UNKNOWN),
        "F3": vote(_answer(readings.f3, limits.f3), limits.f3_votes),
        "F4": np.full(len(known), UNKNOWN),
        "F5": step,
        "F6": step & (crops.f6 > limits.f6_red_above),
    }
    return np.column_stack([answers[name] for name in CONDITIONS]).astype(np.int8)


def vote(answers: np.ndarray, needed: float) -> np.ndarray:
    """The answer that the share `needed` of each row agrees on, if any."""
    return states((answers == YES).mean(axis=1) >= needed, (answers == NO).mean(axis=1) >= needed)


def _answer(chance: np.ndarray, abstention: Abstention) -> np.ndarray:
    return states(chance > abstention.yes_above, chance < abstention.no_below)
