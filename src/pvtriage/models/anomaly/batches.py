"""Training batches: sound windows with pseudo defects, and crops of annotated images."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import torch

from pvtriage.datasets.el.cells import Cell
from pvtriage.models.anomaly.examples import CLASSES, SCHEME
from pvtriage.models.anomaly.pseudo import spoil
from pvtriage.models.augmentation import Augmenter
from pvtriage.models.crops import Crops, Example
from pvtriage.models.training import Batch
from pvtriage.settings.anomaly import PseudoDefect
from pvtriage.settings.segmentation import ANYWHERE, Augmentation

_SHOT_FOCUS = {CLASSES[1]: 3, ANYWHERE: 1}


@dataclass(frozen=True)
class Batches:
    """(shown, sound, mask), each (crops, 1, size, size). A batch depends on its seed alone.

    No sound twin of an annotated image exists, so there the image stands in for it.
    """

    images: Sequence[np.ndarray]
    size: int
    pseudo: Mapping[PseudoDefect, float]
    augmentation: Augmentation
    shots: Crops | None = None
    shot_share: float = 0

    def batch(self, count: int, *seed: int) -> Batch:
        real = round(count * self.shot_share)
        parts = [self._spoilt(count - real, np.random.default_rng(seed))] if real < count else []
        if self.shots and real:
            images, masks, _ = self.shots.batch(real, *seed, 1)
            parts.append((images, images, masks[:, None]))
        return tuple(map(torch.cat, zip(*parts, strict=True)))

    @cached_property
    def _augmenter(self) -> Augmenter:
        return Augmenter(self.augmentation, self.size, CLASSES)

    def _spoilt(self, count: int, rng: np.random.Generator) -> Batch:
        augment = self._augmenter
        augment.seed(rng)
        crops = []
        for index in rng.integers(len(self.images), size=count):
            image = self.images[index]
            sound, _ = augment(image, np.zeros_like(image))  # of a larger image, the middle
            shown, mask = spoil(sound, self.pseudo, rng)
            crops.append((shown, sound, mask.view(np.uint8)))
        return tuple(torch.from_numpy(np.stack(each))[:, None] for each in zip(*crops, strict=True))


def shot_crops(shots: Sequence[Cell], size: int, augmentation: Augmentation) -> Crops:
    examples = [Example(cell.image, cell.annotations[SCHEME]) for cell in shots]
    return Crops(examples, size, _SHOT_FOCUS, augmentation)
