"""Fine-tuning a saved model on a few corrected cells, without the data that it first learned from.

Two things keep it from forgetting. Its batch-norm statistics stay. And on rendered cells of every
design, it must go on answering as it did (Li and Hoiem, "Learning without Forgetting").
"""

import copy
import hashlib
import tempfile
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from pvtriage.datasets.el.archive import Record, read_cells
from pvtriage.datasets.el.cells import Cell
from pvtriage.datasets.el.merge import renumbered
from pvtriage.datasets.el.rendering.stock import Stock
from pvtriage.datasets.el.sources.rendered import rendered_cell
from pvtriage.el.card import WEIGHTS_FILE, Card
from pvtriage.el.segmenter import Segmenter
from pvtriage.errors import InputError
from pvtriage.models.crops import Example
from pvtriage.models.el.fitting import blend_with, build_network, load_weights, segmentation_task
from pvtriage.models.el.quantization import quantize_segmenter
from pvtriage.models.el.train import save_segmenter
from pvtriage.models.training import Batch, Outcome, Run, Task, fit
from pvtriage.provenance import Origin, Split
from pvtriage.settings.adaptation import Adaptation
from pvtriage.settings.base import validate
from pvtriage.settings.segmentation import ANYWHERE, Recipe

_EPOCHS, _BATCH, _LARGEST_CROP = 6, 4, 160
_WEIGHT_OF_CRACKS = 20  # in the old answers: they are few pixels, and the first to be forgotten
_FIRST_REPLAYED = 100_000  # the seed of a rendered cell that no model has learned from
_KNOWN = 60  # rendered cells, on which forgetting is measured


def adapt_segmenter(
    dataset: Path, settings: Adaptation, seed: int, run: Run, folder: Path
) -> Outcome:
    """Save the adapted model in `folder`, in 8 bits like the shipped one."""
    start = Segmenter(settings.start)
    card, recipe = start.card, _recipe(start, settings)
    cells = corrected_cells(dataset, card, Split.TRAIN)
    replayed = _rendered(card, _FIRST_REPLAYED + _KNOWN, settings.replay)
    task = _task([_completed(cell, start) for cell in cells], start, recipe, seed)

    torch.manual_seed(seed)
    name = card.network.removesuffix("_int8")
    network = build_network(name, recipe.network, len(card.classes))
    load_weights(network, name, settings.start / WEIGHTS_FILE)
    thresholds = network.offsets.clone()
    network.offsets.zero_()  # or the training would undo them
    if replayed:
        old = _OldAnswers(copy.deepcopy(network).eval(), card.classes, settings.hold)
        task = _with_replay(task, _task(replayed, start, recipe, seed + 1), old)
    with dataset.open("rb") as file:
        identity = f"{recipe}{settings}{hashlib.file_digest(file, 'sha256').hexdigest()}"
    outcome = fit(network, task, recipe.schedule, replace(run, identity=identity))
    blend_with(network, settings.start / WEIGHTS_FILE, settings.blend)
    network.offsets.copy_(thresholds)

    learned = Counter(
        f"{cell.source}, {cell.annotations[card.scheme].origin}" for cell in (*cells, *replayed)
    )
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


def corrected_cells(dataset: Path, card: Card, split: Split) -> list[Cell]:
    def is_corrected(record: Record) -> bool:
        origins = (each["origin"] for each in record["annotations"].values())
        return record["split"] == split and Origin.PEOPLE in origins

    if cells := [_in_own_scheme(cell, card) for cell in read_cells(dataset, is_corrected)]:
        return cells
    raise InputError(
        dataset,
        f"no {split} cell has a mask by people. Check cells of more modules with `pvtriage open`, "
        "and run `pvtriage labels`.",
    )


def known_cells(card: Card) -> list[Cell]:
    """Rendered cells of the designs that the shipped model knows. No adapting learns from these."""
    return _rendered(card, _FIRST_REPLAYED, _KNOWN)


def _rendered(card: Card, first: int, count: int) -> list[Cell]:
    return [_in_own_scheme(rendered_cell(Stock(), first + n), card) for n in range(count)]


def _in_own_scheme(cell: Cell, card: Card) -> Cell:
    """The project need not have the model's scheme, so the classes go by their names."""
    nearest = max(
        cell.annotations.values(), key=lambda each: len({*each.classes} & {*card.classes})
    )
    own = renumbered(nearest, card.classes, {name: name for name in card.classes[1:]})
    return replace(cell, annotations={card.scheme: own})


def _completed(cell: Cell, start: Segmenter) -> Cell:
    """Classes that its mask says nothing of, such as ribbons, stay as the start sees them."""
    drawn, seen = cell.annotations[start.card.scheme], start.labels(cell.image)
    mask = np.where((drawn.mask == 0) & ~drawn.known_flags[seen], seen, drawn.mask)
    whole = replace(drawn, mask=mask, known=frozenset(drawn.classes[1:]))
    return replace(cell, annotations={start.card.scheme: whole})


@dataclass(frozen=True)
class _OldAnswers:
    network: nn.Module
    classes: Sequence[str]
    weight: float

    def loss(self, adapted: nn.Module, images: Tensor) -> Tensor:
        """The Kullback-Leibler divergence of the new answers from the old."""
        with torch.no_grad():
            old = self.network.to(images.device)(images).float().log_softmax(1)
        new, odds = adapted(images).float().log_softmax(1), old.exp()
        cracks = odds[:, [name == "crack" for name in self.classes]].sum(1)
        divergence = (odds * (old - new)).sum(1)
        return self.weight * ((1 + _WEIGHT_OF_CRACKS * cracks) * divergence).mean()


def _task(cells: Sequence[Cell], start: Segmenter, recipe: Recipe, seed: int) -> Task:
    scheme = start.card.scheme
    examples = [Example(start.prepare(cell.image), cell.annotations[scheme]) for cell in cells]
    return replace(segmentation_task(examples, examples, recipe, seed), fixed_norms=True)


def _with_replay(task: Task, replay: Task, old: _OldAnswers) -> Task:
    """The masks of `replay` only say where to cut its crops."""

    def objective(network: nn.Module, batch: Batch) -> dict[str, Tensor]:
        scores = task.objective(network, batch[:3])
        if network.training:
            scores["loss"] = scores["loss"] + old.loss(network, batch[3])
        return scores

    return replace(task, objective=objective, batch=partial(_joined, task.batch, replay.batch))


def _joined(
    own: Callable[..., Batch], replay: Callable[..., Batch], epoch: int, step: int
) -> Batch:
    return *own(epoch, step), replay(epoch, step)[0]


def _recipe(start: Segmenter, settings: Adaptation) -> Recipe:
    """The start's own, on a short schedule."""
    fields = {key: value for key, value in start.card.recipe.items() if key in Recipe.model_fields}
    focus = fields["sampling"]["focus"]
    fields["network"] = fields["network"] | {"pretrained": False, "warm_start": None}
    fields["sampling"] = fields["sampling"] | {
        "crop": min(fields["sampling"]["crop"], _LARGEST_CROP),
        "crops_per_epoch": max(settings.crops // _EPOCHS, 1),
        "validation_crops": 1,
        "people_weight": 1,
        # A false mark that was cleared is background, which no class leads a crop to.
        "focus": focus | {ANYWHERE: sum(focus.values()) / 2},
    }
    fields["schedule"] = {
        "epochs": _EPOCHS,
        "batch_size": _BATCH,
        "learning_rate": settings.learning_rate,
        "decay": "cosine",
        "keep": "last",
    }
    return validate(Recipe, fields, settings.start)
