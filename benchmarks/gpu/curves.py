"""The I-V branch of the pipeline on a small fleet."""

from pathlib import Path

import numpy as np

from pvtriage.datasets.iv.ingest import ingest
from pvtriage.evaluation.iv.simulated_scores import compare_classifiers
from pvtriage.iv.gadf.crops import cut_crops
from pvtriage.iv.gadf.fields import gadf_images
from pvtriage.iv.gadf.normalize import normalize
from pvtriage.iv.gadf.voltage_steps import in_voltage_steps
from pvtriage.iv.physics.ideal import ideals_of
from pvtriage.models.iv.train_network import train_network
from pvtriage.models.iv.train_thesis import train_thesis
from pvtriage.settings.pipeline import IvParams


def train_and_score(params: IvParams, seed: int, folder: Path) -> str:
    raw, models, logs = folder / "raw", folder / "models", folder / "logs"
    raw.mkdir(parents=True)
    fleet = ingest(raw, params.fleet, params.split, seed)
    ideals = ideals_of(fleet.curves)
    series = normalize(fleet.curves, ideals, params.series.network)
    train_network(fleet, series, params.network, seed, models, logs)

    series = normalize(fleet.curves, ideals, params.series.thesis)
    voltage, current = in_voltage_steps(series).shape.transpose(1, 0, 2)
    crops = cut_crops(*map(gadf_images, (voltage, current, series.sweep)), params.crops)
    train_thesis(fleet, series, crops, params.crops, params.thesis, seed, models, logs)

    comparison = compare_classifiers(fleet, models)
    counts = comparison.counts(comparison.fleet.labels)["network"]
    return f"mean F1 {np.nanmean([each.f1 for each in counts.values()]):.2f}, scored on the CPU"
