"""Training the thesis's two CNNs, and calibrating its thresholds on the training split."""

import math
from pathlib import Path

import numpy as np
import torch

from pvtriage.datasets.iv.stores.fleet import Fleet
from pvtriage.files import write_json
from pvtriage.iv.curves import CONDITIONS, UNKNOWN, YES
from pvtriage.iv.diagnosis.learned.model_files import EM1_CNN, F3_CNN, RULES_VERSION, THESIS_RULES
from pvtriage.iv.diagnosis.learned.thesis import Readings, read_off
from pvtriage.iv.gadf.crops import Crops
from pvtriage.iv.gadf.normalize import Normalized
from pvtriage.models.iv.supervised import train_and_save
from pvtriage.models.iv.thesis_cnn import thesis_cnn
from pvtriage.provenance import Split
from pvtriage.scoring.classification import best_threshold
from pvtriage.settings.gadf import CropSettings
from pvtriage.settings.iv_classifiers import Abstention, ThesisSettings, Thresholds


def train_thesis(
    fleet: Fleet,
    normalized: Normalized,
    crops: Crops,
    crop_settings: CropSettings,
    settings: ThesisSettings,
    seed: int,
    models: Path,
    logs: Path,
) -> None:
    """`crops` are those of the first curves of `fleet` and `normalized`."""
    count = len(crops.grid)
    fleet = fleet.take(slice(count))
    normalized = Normalized(*(rows[:count] for rows in normalized))
    cnns = (("EM1", crops.em1_input[:, None], EM1_CNN), ("F3", crops.f3_input, F3_CNN))
    for condition, inputs, name in cnns:
        _, versions, *image = inputs.shape
        labels = fleet.labels[:, [CONDITIONS.index(condition)]].repeat(versions, axis=0)
        examples = inputs.reshape(-1, *image), labels, fleet.split.repeat(versions)
        torch.manual_seed(seed)
        network = thesis_cnn(crop_settings.size)
        # Few curves have the condition; unweighted, no probability reaches the published 0.9.
        train_and_save(network, examples, settings.schedule, {}, models / name, logs, balanced=True)
    labels = np.where((fleet.split == Split.TRAIN)[:, None], fleet.labels, UNKNOWN)
    calibrated = calibrate(read_off(crops, normalized, models), labels, settings.published)
    card = {
        "format_version": RULES_VERSION,
        "image_size": normalized.sweep.shape[1],
        "crops": crop_settings.model_dump(),
        "published": settings.published.model_dump(),
        "calibrated": calibrated.model_dump(),
    }
    write_json(card, models / THESIS_RULES)


def calibrate(readings: Readings, labels: np.ndarray, published: Thresholds) -> Thresholds:
    """Each rule keeps its tile and direction, and takes the threshold of its own highest F1.

    A threshold must spare the typical curve without the condition, and a rise must be above zero.
    If none of those finds an example, the published one stays. A CNN abstains only between its
    threshold and its published "no", if that is lower.
    """

    def cut(condition: str, values: np.ndarray, otherwise: float, least: float = -1) -> float:
        """The best threshold for the rule `values > threshold`.

        NaN marks the curves that the rule does not judge.
        """
        truth = labels[:, CONDITIONS.index(condition)]
        judged = (truth != UNKNOWN) & ~np.isnan(values)
        present, values = truth[judged] == YES, values[judged].astype(float)
        least = max(least, -1 if present.all() else np.median(values[~present]))
        if not (values[present] > least).any():
            return otherwise
        return max(best_threshold(present, np.where(values > least, values, -np.inf)), least)

    def abstention(condition: str, chance: np.ndarray, otherwise: Abstention) -> Abstention:
        yes_above = cut(condition, chance, otherwise.yes_above, least=0)
        return Abstention(no_below=min(otherwise.no_below, yes_above), yes_above=yes_above)

    crops = readings.crops
    votes = math.ceil(published.f3_votes * readings.f3.shape[1])
    f1, f2 = np.where(np.isfinite(readings.voc), [crops.f1, crops.f2], np.nan)
    f5_red_above = cut("F5", crops.f5, published.f5_red_above, least=0)
    f6 = np.where(crops.f5 > f5_red_above, crops.f6, np.nan)
    return published.model_copy(
        update={
            "em1": abstention("EM1", readings.em1, published.em1),
            "f3": abstention("F3", np.sort(readings.f3)[:, -votes], published.f3),
            "em2_green_above": cut("EM2", crops.em2, published.em2_green_above, least=0),
            "f1_red_below": -cut("F1", -f1, -published.f1_red_below),
            "f2_red_rise_above": cut("F2", f2, published.f2_red_rise_above, least=0),
            "f5_red_above": f5_red_above,
            "f6_red_above": cut("F6", f6, published.f6_red_above, least=0),
        }
    )
