"""Training the multi-label network."""

from pathlib import Path

import torch

from pvtriage.datasets.iv.stores.fleet import Fleet
from pvtriage.iv.curves import CONDITIONS
from pvtriage.iv.diagnosis.learned.model_files import NETWORK
from pvtriage.iv.diagnosis.learned.network import network_input
from pvtriage.iv.gadf.normalize import Normalized
from pvtriage.models.iv.gadf_net import GadfNet
from pvtriage.models.iv.supervised import train_and_save
from pvtriage.settings.iv_classifiers import NetworkSettings


def train_network(
    fleet: Fleet,
    normalized: Normalized,
    settings: NetworkSettings,
    seed: int,
    models: Path,
    logs: Path,
) -> None:
    inputs = network_input(normalized)
    _, series, length = inputs.shape
    torch.manual_seed(seed)
    network = GadfNet(series, length, settings.width, len(CONDITIONS))
    card = {"series_length": length, **settings.model_dump()}
    examples = inputs, fleet.labels, fleet.split
    train_and_save(network, examples, settings.schedule, card, models / NETWORK, logs)
