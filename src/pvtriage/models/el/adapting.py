"""Fine-tuning a saved model on a few corrected cells, without the data that it first learned from.

Three things keep it from forgetting: its batch-norm statistics stay, it learns slowly, and
the result is a blend of the old weights and the new.
"""

import hashlib
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

import torch
from torch import nn

from pvtriage.datasets.el.archive import Record, read_cells
from pvtriage.datasets.el.cells import Cell
from pvtriage.el.card import WEIGHTS_FILE
from pvtriage.el.segmenter import Segmenter
from pvtriage.errors import InputError
from pvtriage.models.crops import Example
from pvtriage.models.el.fitting import build_network, load_weights, segmentation_task
from pvtriage.models.el.quantization import quantize_segmenter
from pvtriage.models.el.train import save_segmenter
from pvtriage.models.training import Outcome, Run, fit
from pvtriage.provenance import Origin, Split
from pvtriage.settings.adaptation import Adaptation
from pvtriage.settings.base import validate
from pvtriage.settings.segmentation import Recipe

_EPOCHS = 6


def adapt_segmenter(
    dataset: Path, settings: Adaptation, seed: int, run: Run, folder: Path
) -> Outcome:
    """Save the adapted model in `folder`, in 8 bits like the shipped one."""
    start = Segmenter(settings.start)
    card, recipe = start.card, _recipe(start, settings)
    cells = corrected_cells(dataset, card.scheme, Split.TRAIN)
    if cells[0].annotations[card.scheme].classes != card.classes:
        cause = f"its classes are not those of the scheme {card.scheme!r} in el.classes."
        raise InputError(settings.start, cause)
    examples = [Example(start.prepare(cell.image), cell.annotations[card.scheme]) for cell in cells]

    torch.manual_seed(seed)
    name = card.network.removesuffix("_int8")
    network = build_network(name, recipe.network, len(card.classes))
    load_weights(network, name, settings.start / WEIGHTS_FILE)
    thresholds = network.offsets.clone()
    network.offsets.zero_()  # or the training would undo them
    before = [weights.detach().clone() for weights in network.parameters()]
    task = replace(segmentation_task(examples, examples, recipe, seed), fixed_norms=True)
    with dataset.open("rb") as file:
        identity = f"{recipe}{hashlib.file_digest(file, 'sha256').hexdigest()}"
    outcome = fit(network, task, recipe.schedule, replace(run, identity=identity))
    _blend(network, before, settings.blend)
    network.offsets.copy_(thresholds)

    learned = Counter(f"{cell.source}, {cell.annotations[card.scheme].origin}" for cell in cells)
    adapted = {
        "network": name,
        "recipe": card.recipe | {"adapted": settings.model_dump(mode="json", exclude={"start"})},
        "trained_on": dict(Counter(card.trained_on) + learned),
        "modules": sorted({*card.modules, *(cell.module for cell in cells)}),
    }
    with tempfile.TemporaryDirectory() as scratch:
        save_segmenter(network, card.model_copy(update=adapted), Path(scratch, "float"))
        quantize_segmenter(Path(scratch, "float"), dataset, folder)
    return outcome


def corrected_cells(dataset: Path, scheme: str, split: Split) -> list[Cell]:
    def is_corrected(record: Record) -> bool:
        origin = record["annotations"].get(scheme, {}).get("origin")
        return record["split"] == split and origin == Origin.PEOPLE

    if cells := list(read_cells(dataset, is_corrected)):
        return cells
    raise InputError(
        dataset,
        f"no {split} cell has a mask by people. Correct the cells in reports/el/supervisely.zip, "
        "and unpack the export under data/raw/el/.",
    )


def _recipe(start: Segmenter, settings: Adaptation) -> Recipe:
    """The start's own, on a short schedule."""
    fields = {key: value for key, value in start.card.recipe.items() if key in Recipe.model_fields}
    fields["network"] = fields["network"] | {"pretrained": False, "warm_start": None}
    fields["sampling"] = fields["sampling"] | {
        "crops_per_epoch": max(settings.crops // _EPOCHS, 1),
        "validation_crops": 1,
    }
    fields["schedule"] = {
        "epochs": _EPOCHS,
        "batch_size": 4,
        "learning_rate": settings.learning_rate,
        "decay": "cosine",
        "keep": "last",
    }
    return validate(Recipe, fields, settings.start)


@torch.no_grad()
def _blend(network: nn.Module, before: list[torch.Tensor], share: float) -> None:
    for weights, old in zip(network.parameters(), before, strict=True):
        weights.lerp_(old, 1 - share)
