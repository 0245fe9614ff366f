"""From sound examples to saved anomaly models: a recipe's own, then its head and its shots."""

import copy
import hashlib
import math
import sys
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import avg_pool2d

from pvtriage.datasets.el.cells import Cell
from pvtriage.el.card import COUNTED_SIZE, Card
from pvtriage.errors import InputError
from pvtriage.files import atomic_folder, write_json
from pvtriage.models.anomaly.batches import Batches, shot_crops
from pvtriage.models.anomaly.detector import Detector, Reconstructor
from pvtriage.models.anomaly.examples import CLASSES, SCHEME, STEPS_FILE, Examples, read_examples
from pvtriage.models.anomaly.fusion_head import FusionHead
from pvtriage.models.anomaly.methods import build_detector
from pvtriage.models.anomaly.patchcore import PatchCore
from pvtriage.models.anomaly.threshold import Thresholded, as_batch, as_input
from pvtriage.models.el.train import count_multiply_adds, save_segmenter
from pvtriage.models.hardware import detect_hardware, on_device
from pvtriage.models.training import Batch, Outcome, Run, Task, fit
from pvtriage.settings.anomaly import AnomalyRecipe, Budget
from pvtriage.settings.schedule import Schedule

_VALIDATION_BATCHES = 4
_FEW_SHOT_RATE = 0.25  # of the learning rate


def train_detectors(
    archive: Path, recipe: AnomalyRecipe, budget: Budget, seed: int, run: Run, folder: Path
) -> None:
    """Save the recipe's model in `folder`, and those built on it in head/ and shots_N/ there."""
    examples = read_examples(archive)
    if recipe.is_supervised and not examples.shots:
        raise InputError(archive, f"{run.name} is supervised, but there is no annotated image.")
    with archive.open("rb") as file:
        identity = f"{recipe}{budget}{hashlib.file_digest(file, 'sha256').hexdigest()}"
    torch.manual_seed(seed)
    detector = build_detector(recipe)
    with atomic_folder(folder) as draft:
        trainer = _Trainer(examples, recipe, budget, seed, replace(run, identity=identity), draft)
        if not recipe.is_supervised:
            trainer.train(detector, "")
        if isinstance(detector, Reconstructor):
            np.savez_compressed(draft / STEPS_FILE, *_steps(detector, examples.shown, recipe.zoom))
        if recipe.head and isinstance(detector, Reconstructor):
            torch.manual_seed(seed)
            detector = FusionHead(detector, recipe.head)
            rate = recipe.head.learning_rate or recipe.learning_rate
            trainer = replace(trainer, recipe=recipe.model_copy(update={"learning_rate": rate}))
            trainer.train(detector, "head")
        if max(recipe.shots, default=0) > len(examples.shots):
            print(f"{run.name}: the data has only {len(examples.shots)} shots", file=sys.stderr)
        for count in sorted({min(count, len(examples.shots)) for count in recipe.shots} - {0}):
            trainer.train(copy.deepcopy(detector), f"shots_{count}", examples.shots[:count])


@dataclass(frozen=True)
class _Trainer:
    examples: Examples
    recipe: AnomalyRecipe
    budget: Budget
    seed: int
    run: Run
    folder: Path

    def train(self, detector: Detector, variant: str, shots: Sequence[Cell] = ()) -> None:
        torch.manual_seed(self.seed)
        run = replace(
            self.run,
            name=f"{self.run.name}-{variant}".rstrip("-"),
            log_dir=self.run.log_dir / (variant or "model"),
        )
        outcome = None
        if isinstance(detector, PatchCore):
            self._memorize(detector, run)
        else:
            outcome = fit(detector, *self._task(shots), run)
        model = Thresholded(detector, self.recipe.zoom)
        model.survey(self.examples.training_cells)
        model.calibrate(self.examples.validation_cells, self.budget.false_alarm_rate)
        save_segmenter(model, self._card(model, variant, shots, outcome), self.folder / variant)

    def _task(self, shots: Sequence[Cell]) -> tuple[Task, Schedule]:
        schedule, crops = self.budget.schedule, self.budget.crops_per_epoch
        rate = self.recipe.learning_rate or schedule.learning_rate
        training = self._batches(self.examples.windows)
        if shots:
            share = 1 if self.recipe.is_supervised else 0.5
            annotated = shot_crops(shots, training.size, training.augmentation)
            training = replace(training, shots=annotated, shot_share=share)
        if shots and not self.recipe.is_supervised:
            schedule = schedule.model_copy(update={"epochs": 1})
            crops, rate = self.budget.few_shot_crops, rate * _FEW_SHOT_RATE
        size, held_out = schedule.batch_size, self._batches(self.examples.validation_cells)
        task = Task(
            objective=partial(_objective, self.recipe.zoom),
            # The shots' count keeps their epoch from repeating the first one's crops.
            batch=lambda epoch, step: training.batch(size, self.seed, epoch, step, len(shots)),
            steps_per_epoch=math.ceil(crops / size),
            validation=[held_out.batch(size, number) for number in range(_VALIDATION_BATCHES)],
        )
        optimizer = self.recipe.optimizer or schedule.optimizer
        return task, schedule.model_copy(update={"learning_rate": rate, "optimizer": optimizer})

    def _batches(self, cells: Sequence[Cell]) -> Batches:
        size = len(self.examples.windows[0].image)
        images = [cell.image for cell in cells]
        return Batches(images, size, self.recipe.pseudo, self.recipe.augmentation)

    def _memorize(self, detector: PatchCore, run: Run) -> None:
        """PatchCore looks at as many crops as the others train on, but at none twice."""
        schedule = self.budget.schedule
        windows = [cell.image for cell in self.examples.windows]
        drawn = torch.randperm(len(windows))[: schedule.epochs * self.budget.crops_per_epoch]
        batches = torch.from_numpy(np.stack(windows))[drawn, None].split(schedule.batch_size)
        with on_device(detector) as device:
            inputs = (as_input(batch.to(device), self.recipe.zoom) for batch in batches)
            detector.memorize(inputs, len(batches), self.recipe.patches)
        write_json({"crops": len(drawn)}, run.log_dir / "metrics.json")

    def _card(
        self, model: Thresholded, variant: str, shots: Sequence[Cell], outcome: Outcome | None
    ) -> Card:
        windows = [] if self.recipe.is_supervised else self.examples.windows
        sources = Counter(f"{cell.source}, sound windows" for cell in windows)
        sources.update(f"{cell.source}, {cell.annotations[SCHEME].origin}" for cell in shots)
        return Card(
            network=f"{self.run.name}/{variant}".rstrip("/"),
            scheme=SCHEME,
            classes=CLASSES,
            clahe=None,
            parameters=sum(weights.numel() for weights in model.parameters()),
            multiply_adds=count_multiply_adds(model, COUNTED_SIZE),
            recipe={
                "seed": self.seed,
                **self.recipe.model_dump(mode="json"),
                **self.budget.model_dump(mode="json"),
                "shots": len(shots),
                "threshold": model.threshold.item(),
            },
            trained_on=dict(sorted(sources.items())),
            modules=sorted(
                {cell.module for cell in (*windows, *shots, *self.examples.validation_cells)}
            ),
            history=outcome.history if outcome else [],
            kept_epoch=outcome.kept_epoch if outcome else 0,
            device=outcome.hardware.device if outcome else detect_hardware().device,
            precision=outcome.hardware.precision if outcome else "32-true",
        )


def _objective(zoom: int, detector: Detector, batch: Batch) -> dict[str, Tensor]:
    shown, sound, mask = batch
    mask = mask.repeat_interleave(zoom, 2).repeat_interleave(zoom, 3)
    return {"loss": detector.loss(as_input(shown, zoom), as_input(sound, zoom), mask)}


@torch.no_grad()
def _steps(detector: Reconstructor, cells: Sequence[Cell], zoom: int) -> list[np.ndarray]:
    """For each cell, its image and then its reconstructions, in 8 bits."""
    stacks = []
    with on_device(detector) as device:
        for cell in cells:
            image = as_input(as_batch(cell.image, device), zoom)
            stack = avg_pool2d(torch.cat([image, detector.reconstruct(image)], 1), zoom)[0].cpu()
            height, width = cell.image.shape
            stacks.append((255 * stack[:, :height, :width]).round().clip(0, 255).byte().numpy())
    return stacks
