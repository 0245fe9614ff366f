"""The classifiers of Smith Romero (2026): five colour rules, and a CNN each for EM1 and F3."""

from collections.abc import Iterator, Sequence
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
from pvtriage.iv.gadf.voltage_steps import in_voltage_steps
from pvtriage.iv.physics.ideal import Ideals
from pvtriage.settings.gadf import CropSettings
from pvtriage.settings.iv_classifiers import Abstention, Thresholds

# The condition that each rule looks for. A comparison is of Voc or Isc with the ideal's.
RULES = {
    "em1_cnn": "EM1",
    "em2_colour": "EM2",
    "f1_colour": "F1",
    "f1_comparison": "F1",
    "f2_colour": "F2",
    "f2_comparison": "F2",
    "f3_cnn": "F3",
    "f5_colour": "F5",
    "f6_colour": "F6",
}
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
    """Shape (curves, conditions): 1 yes, 0 no, −1 unclassified. By default the shipped weights."""
    limits = thresholds_of(models, calibrated)
    answers = [decide(each, limits) for each in read_in_batches(curves, ideals, models)]
    return np.concatenate(answers) if answers else np.empty((0, len(CONDITIONS)), np.int8)


def thresholds_of(models: Path | None, calibrated: bool) -> Thresholds:
    """Those calibrated on the training split, or else the published ones."""
    card = open_card(models, THESIS_RULES)
    return Thresholds(**card["calibrated" if calibrated else "published"])


def read_in_batches(
    curves: Sequence[Curve], ideals: Ideals, models: Path | None
) -> Iterator[Readings]:
    """What the thesis's rules and networks read in each curve.

    The images are drawn like those that the models were trained on.
    """
    card = open_card(models, THESIS_RULES)
    settings = CropSettings(**card["crops"])
    normalized = normalize(curves, ideals, card["image_size"])
    for start in range(0, len(curves), _BATCH):
        part = Normalized(*(rows[start : start + _BATCH] for rows in normalized))
        shape = in_voltage_steps(part).shape if card["format_version"] > 1 else part.shape
        voltage, current, sweep = map(gadf_images, (shape[:, 0], shape[:, 1], part.sweep))
        yield read_off(cut_crops(voltage, current, sweep, settings), part, models)


def read_off(crops: Crops, normalized: Normalized, models: Path | None) -> Readings:
    count, versions, *image = crops.f3_input.shape
    em1 = open_model(models, EM1_CNN)(crops.em1_input)[:, 0]
    f3 = open_model(models, F3_CNN)(crops.f3_input.reshape(-1, *image)).reshape(count, versions)
    voc, isc = np.where(normalized.has_ideal, normalized.shape.max(axis=2).T, np.nan)
    return Readings(crops, em1, f3, voc, isc)


def apply_rules(readings: Readings, limits: Thresholds) -> dict[str, np.ndarray]:
    """Each of `RULES` by itself: 1 yes, 0 no, −1 unclassified."""
    crops, known = readings.crops, np.isfinite(readings.voc)
    step = crops.f5 > limits.f5_red_above
    answers = {
        "em1_cnn": _answer(readings.em1, limits.em1),
        "em2_colour": crops.em2 > limits.em2_green_above,
        "f1_colour": np.where(known, crops.f1 < limits.f1_red_below, UNKNOWN),
        "f1_comparison": np.where(known, readings.voc < limits.low_below, UNKNOWN),
        "f2_colour": np.where(known, crops.f2 > limits.f2_red_rise_above, UNKNOWN),
        "f2_comparison": np.where(known, readings.isc < limits.low_below, UNKNOWN),
        "f3_cnn": vote(_answer(readings.f3, limits.f3), limits.f3_votes),
        "f5_colour": step,
        "f6_colour": step & (crops.f6 > limits.f6_red_above),
    }
    return {rule: each.astype(np.int8) for rule, each in answers.items()}


def decide(readings: Readings, limits: Thresholds) -> np.ndarray:
    """A condition is there if any of its rules finds it. F4 has none, and stays unclassified."""
    answers = np.full((len(readings.voc), len(CONDITIONS)), UNKNOWN, np.int8)
    for rule, answer in apply_rules(readings, limits).items():
        column = CONDITIONS.index(RULES[rule])
        answers[:, column] = np.maximum(answers[:, column], answer)
    return answers


def vote(answers: np.ndarray, needed: float) -> np.ndarray:
    """The answer that the share `needed` of each row agrees on, if any."""
    return states((answers == YES).mean(axis=1) >= needed, (answers == NO).mean(axis=1) >= needed)


def _answer(chance: np.ndarray, abstention: Abstention) -> np.ndarray:
    return states(chance > abstention.yes_above, chance < abstention.no_below)
