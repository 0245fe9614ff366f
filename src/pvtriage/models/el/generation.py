"""New defective cells from a DCGAN, with masks by a segmentation model."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.func import functional_call
from torch.nn.functional import softplus

from pvtriage.datasets.el.cells import Annotation, Cell
from pvtriage.datasets.el.selection import first_cells
from pvtriage.el.segmenter import Segmenter
from pvtriage.errors import InputError
from pvtriage.models.crops import Crops, Example
from pvtriage.models.networks.dcgan import NOISE, Dcgan
from pvtriage.models.training import Batch, Run, Task, fit
from pvtriage.provenance import Origin, Split
from pvtriage.settings.generation import Generation
from pvtriage.settings.segmentation import Augmentation

SOURCE = "generated"
_REAL_TARGET = 0.9  # one-sided label smoothing keeps the discriminator from winning outright


def generate_cells(archive: Path, settings: Generation, seed: int, run: Run) -> Iterator[Cell]:
    """Train on defective training cells of `archive`, then yield new ones for training only."""
    labeller = Segmenter.shipped()
    real = _defective_examples(archive, labeller, settings)
    network = train_dcgan(real, settings, seed, run)
    for number in range(settings.count):
        with torch.no_grad():
            drawn = network.generator(_noise(1, seed, number))[0, 0]
        image = ((drawn + 1) * 127.5).round().byte().numpy()
        yield Cell(
            id=f"{SOURCE}_{number:05}",
            source=SOURCE,
            module=SOURCE,
            split=Split.TRAIN,
            image=image,
            annotations={SOURCE: _annotate(image, labeller)},
        )


def train_dcgan(real: Sequence[Example], settings: Generation, seed: int, run: Run) -> Dcgan:
    crops = Crops(real, settings.size, dict.fromkeys(settings.defects, 1.0), Augmentation())
    size = settings.schedule.batch_size

    def batch(*key: int) -> Batch:
        return crops.batch(size, seed, *key)[0] / 127.5 - 1, _noise(size, seed, *key)

    # A GAN's loss says little about its images, so this only draws a curve: keep the last epoch.
    task = Task(_objective, batch, math.ceil(settings.crops_per_epoch / size), [batch(0, 0)])
    torch.manual_seed(seed)
    network = Dcgan(settings.size, settings.width)
    fit(network, task, settings.schedule, run)
    return network


def _objective(network: Dcgan, batch: Batch) -> dict[str, Tensor]:
    """Both players step at once. Each one's loss reaches its own weights alone."""
    real, noise = batch
    judge, fake = network.discriminator, network.generator(noise)
    on_real = judge(real).float()
    real_loss = softplus(on_real) - _REAL_TARGET * on_real
    discriminator = real_loss.mean() + softplus(judge(fake.detach()).float()).mean()
    frozen = {name: weights.detach() for name, weights in judge.named_parameters()}
    generator = softplus(-functional_call(judge, frozen, fake).float()).mean()
    return {
        "loss": discriminator + generator,
        "discriminator": discriminator,
        "generator": generator,
    }


def _noise(count: int, *seed: int) -> Tensor:
    draws = np.random.default_rng(seed).standard_normal((count, NOISE, 1, 1), np.float32)
    return torch.from_numpy(draws)


def _annotate(image: np.ndarray, labeller: Segmenter) -> Annotation:
    classes = labeller.card.classes
    return Annotation(labeller.labels(image), classes, frozenset(classes), Origin.MODEL)


def _defective_examples(archive: Path, labeller: Segmenter, settings: Generation) -> list[Example]:
    cells = first_cells(
        archive,
        lambda record: record["split"] == Split.TRAIN and record["grade"] in (None, 1),
        settings.cells,
    )
    defects = [
        index for index, name in enumerate(labeller.card.classes) if name in settings.defects
    ]
    labelled = (Example(cell.image, _annotate(cell.image, labeller)) for cell in cells)
    examples = [each for each in labelled if np.isin(each.annotation.mask, defects).any()]
    if not examples:
        cause = "no training cell shows a defect to learn from. Set el.generate.count to 0."
        raise InputError(archive, cause)
    return examples
