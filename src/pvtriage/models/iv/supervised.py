"""Fitting a network to yes-or-no labels, some of them unknown, and saving it."""

import json
import math
from collections.abc import Mapping
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from pvtriage.errors import PvtriageError
from pvtriage.iv.curves import NO, UNKNOWN, YES
from pvtriage.iv.diagnosis.learned.model_files import FORMAT_VERSION, METADATA_KEY
from pvtriage.models.export import export_onnx
from pvtriage.models.training import Batch, Run, Task, fit
from pvtriage.provenance import Split
from pvtriage.settings.schedule import Schedule

_VALIDATION_BATCH = 512


def train_and_save(
    network: nn.Module,
    examples: tuple[np.ndarray, np.ndarray, np.ndarray],
    schedule: Schedule,
    card: Mapping[str, Any],
    path: Path,
    logs: Path,
    balanced: bool = False,
) -> None:
    """`examples` are inputs, labels and splits. The saved model gives probabilities.

    `balanced` gives the yeses as much weight in all as the noes.
    Seed torch before building the network; the order of the batches follows from that seed.
    """
    inputs, labels, split = examples
    labelled = (labels != UNKNOWN).any(axis=1)
    training, validation = (
        torch.from_numpy(np.flatnonzero(labelled & (split == name)))
        for name in (Split.TRAIN, Split.VALIDATION)
    )
    if len(training) < 2 or not len(validation):
        raise PvtriageError(
            f"{path.name}: too few curves to train and validate on. Raise iv.fleet.modules, "
            "iv.gadf.curves or the validation share."
        )
    tensors, seed = (torch.tensor(inputs).float(), torch.tensor(labels)), torch.initial_seed()
    steps = math.ceil(len(training) / max(schedule.batch_size, 4))

    yeses, noes = ((tensors[1][training] == answer).sum().clamp(min=1) for answer in (YES, NO))

    @lru_cache(maxsize=1)
    def batches(epoch: int) -> tuple[Tensor, ...]:
        order = np.random.default_rng([seed, epoch]).permutation(len(training))
        return training[order].tensor_split(steps)

    def take(rows: Tensor) -> Batch:
        return tuple(tensor[rows] for tensor in tensors)

    task = Task(
        partial(objective, yes_weight=noes / yeses if balanced else None),
        lambda epoch, step: take(batches(epoch)[step]),
        steps,
        [take(rows) for rows in validation.split(_VALIDATION_BATCH)],
        mixed_precision=False,
    )
    outcome = fit(network, task, schedule, Run(f"iv_{path.stem}", logs / f"iv_{path.stem}"))
    facts = {
        "format_version": FORMAT_VERSION,
        **card,
        "training_examples": len(training),
        "kept_epoch": outcome.kept_epoch,
        "device": outcome.hardware.device,
        "precision": outcome.hardware.precision,
    }
    export_onnx(
        nn.Sequential(network, nn.Sigmoid()),
        tensors[0][:2],
        path,
        metadata={METADATA_KEY: json.dumps(facts)},
    )


def objective(
    network: nn.Module, batch: Batch, yes_weight: Tensor | None = None
) -> dict[str, Tensor]:
    """Binary cross-entropy over the known labels."""
    inputs, labels = batch
    known = labels != UNKNOWN
    logits, truth = network(inputs)[known], labels[known].float()
    return {
        "loss": functional.binary_cross_entropy_with_logits(logits, truth, pos_weight=yes_weight),
        "accuracy": ((logits > 0) == truth).float().mean(),
    }
