"""Small crops at full resolution, drawn where the rare classes are.

Shrinking an image loses its cracks, and whole images spend most of a step on background.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor

from pvtriage.el.cells import IGNORE, Annotation
from pvtriage.models.augmentation import build_augmentation
from pvtriage.settings.segmentation import Augmentation, Sampling

ANYWHERE = "anywhere"
_SPARE_SHARE = 0.5  # of a crop, on each side, for rotation and zoom to draw on


@dataclass(frozen=True)
class Example:
    image: np.ndarray
    annotation: Annotation


class Crops:
    """Batches of (images, masks, known classes). A batch depends on its seed alone."""

    def __init__(
        self, examples: Sequence[Example], sampling: Sampling, augmentation: Augmentation | None
    ) -> None:
        self.examples, self.size = examples, sampling.crop
        self.classes = examples[0].annotation.classes
        self.augment = build_augmentation(augmentation, self.size) if augmentation else None
        counts = [np.bincount(each.annotation.mask.ravel(), minlength=256) for each in examples]
        self.pixels = np.array(counts)[:, : len(self.classes)]
        self.focus = {
            name: odds
            for name, odds in sampling.focus.items()
            if name == ANYWHERE or self.pixels[:, self.classes.index(name)].any()
        } or {ANYWHERE: 1}

    def batch(self, size: int, *seed: int) -> tuple[Tensor, ...]:
        rng = np.random.default_rng(seed)
        if self.augment:
            self.augment.set_random_seed(int(rng.integers(2**32)))
        crops = [self._draw(rng) for _ in range(size)]
        images, masks, known = (
            torch.from_numpy(np.stack(each)) for each in zip(*crops, strict=True)
        )
        return images[:, None], masks, known

    def _draw(self, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        example, centre = self._pick(rng)
        shape = np.array(example.image.shape)
        corner = np.clip(centre - self.size // 2, 0, np.maximum(shape - self.size, 0))
        spare = int(self.size * _SPARE_SHARE) if self.augment else 0
        image = _window(example.image, corner - spare, self.size + 2 * spare, 0)
        mask = _window(example.annotation.mask, corner - spare, self.size + 2 * spare, IGNORE)
        if self.augment:
            changed = self.augment(image=image, mask=mask)
            image, mask = changed["image"], changed["mask"]
        return image, mask, example.annotation.known_flags

    def _pick(self, rng: np.random.Generator) -> tuple[Example, np.ndarray]:
        name = list(self.focus)[_choose(rng, np.array(list(self.focus.values())))]
        if name == ANYWHERE:
            example = self.examples[rng.integers(len(self.examples))]
            return example, rng.integers(example.image.shape)
        index = self.classes.index(name)
        # The root keeps a few badly broken cells from filling every batch.
        example = self.examples[_choose(rng, np.sqrt(self.pixels[:, index]))]
        mask = example.annotation.mask
        pixel = np.unravel_index(rng.choice(np.flatnonzero(mask == index)), mask.shape)
        reach = self.size * 3 // 8
        return example, np.array(pixel) + rng.integers(-reach, reach + 1, 2)


def _choose(rng: np.random.Generator, odds: np.ndarray) -> int:
    return int(rng.choice(len(odds), p=odds / odds.sum()))


def _window(pixels: np.ndarray, corner: np.ndarray, size: int, fill: int) -> np.ndarray:
    """A square from `corner` on, with `fill` where it lies outside `pixels`."""
    top, left = np.maximum(corner, 0)
    inside = pixels[top : corner[0] + size, left : corner[1] + size]
    window = np.full((size, size), fill, pixels.dtype)
    window[top - corner[0] :, left - corner[1] :][: len(inside), : inside.shape[1]] = inside
    return window
