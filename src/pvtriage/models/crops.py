"""Small crops at full resolution, drawn where the rare classes are.

Shrinking an image loses its cracks, and whole images spend most of a step on background.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np
import torch
from torch import Tensor

from pvtriage.datasets.el.cells import IGNORE, Annotation
from pvtriage.models.augmentation import Augmenter
from pvtriage.models.hard_cases import Crop
from pvtriage.settings.base import CELL_WIDTH
from pvtriage.settings.segmentation import ANYWHERE, CELL_CORNER, Augmentation

_SPARE_SHARE = 0.5  # of a crop, on each side, for rotation and zoom to draw on
_DAMAGE = ("crack", "inactive", "dark_zone")


@dataclass(frozen=True)
class Example:
    image: np.ndarray
    annotation: Annotation


class Crops:
    """Batches of (images, masks, known classes). A batch depends on its seed alone."""

    def __init__(
        self,
        examples: Sequence[Example],
        size: int,
        focus: Mapping[str, float],
        augmentation: Augmentation | None,
        registered: bool = False,
        siblings: bool = False,
    ) -> None:
        self.examples, self.size = examples, size
        self.classes = examples[0].annotation.classes
        self.augment = augmentation and Augmenter(
            augmentation, size, self.classes, registered, siblings
        )
        self._grain = augmentation.grain if augmentation else 0
        self._transplant = augmentation.transplant if augmentation else 0
        counts = [np.bincount(each.annotation.mask.ravel(), minlength=256) for each in examples]
        self.pixels = np.array(counts)[:, : len(self.classes)]
        present = set(compress(self.classes, self.pixels.sum(0)))
        self.focus = {
            name: odds for name, odds in focus.items() if name in {ANYWHERE, CELL_CORNER, *present}
        } or {ANYWHERE: 1}
        self._damage_focus = {name: odds for name, odds in self.focus.items() if name in _DAMAGE}

    def batch(self, size: int, *seed: int, share: slice = slice(None)) -> tuple[Tensor, ...]:
        """Each crop has draws of its own, so that a `share` of the rows needs none of the rest."""
        crops = [self._draw(rng) for rng in np.random.default_rng(seed).spawn(size)[share]]
        images, masks, known = (
            torch.from_numpy(np.stack(each)) for each in zip(*crops, strict=True)
        )
        return images.reshape(len(images), -1, self.size, self.size), masks, known

    def _draw(self, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        example, corner = self._place(self.focus, rng)
        spare = int(self.size * _SPARE_SHARE) if self.augment else 0
        image, mask = self._cut(example, corner, spare)
        if self.augment:
            self.augment.seed(rng)
            image, mask = self.augment(image, mask, self._donor(rng), self._damage(rng))
        known = example.annotation.known_flags
        # What was drawn in of a class that the image's source lacks is its background.
        return image, np.where(np.isin(mask, np.flatnonzero(~known)), np.uint8(0), mask), known

    def _cut(self, example: Example, corner: np.ndarray, spare: int = 0) -> Crop:
        corner, size = corner - spare, self.size + 2 * spare
        mask = example.annotation.mask
        return _window(example.image, corner, size, 0), _window(mask, corner, size, IGNORE)

    def _donor(self, rng: np.random.Generator) -> Crop | None:
        if not self._grain or rng.random() >= self._grain:
            return None
        example = self.examples[int(rng.integers(len(self.examples)))]
        return self._cut(
            example, rng.integers(np.maximum(example.image.shape, self.size) - self.size + 1)
        )

    def _damage(self, rng: np.random.Generator) -> Crop | None:
        if not (self._transplant and self._damage_focus) or rng.random() >= self._transplant:
            return None
        return self._cut(*self._place(self._damage_focus, rng))

    def _place(
        self, focus: Mapping[str, float], rng: np.random.Generator
    ) -> tuple[Example, np.ndarray]:
        """An example, and the corner of a crop inside it."""
        name = list(focus)[_choose(rng, np.array(list(focus.values())))]
        example, centre = self._pick(name, rng)
        room = np.maximum(np.array(example.image.shape) - self.size, 0)
        return example, np.clip(centre - self.size // 2, 0, room)

    def _pick(self, name: str, rng: np.random.Generator) -> tuple[Example, np.ndarray]:
        if name == ANYWHERE:
            example = self.examples[int(rng.integers(len(self.examples)))]
            return example, rng.integers(example.image.shape)
        if name == CELL_CORNER:
            # A picture of one cell ends at the cell's edge, which a random crop hardly ever does.
            example = self.examples[int(rng.integers(len(self.examples)))]
            towards_corner = rng.choice([-1, 1], 2) * (CELL_WIDTH - self.size) // 2
            middle = np.array(example.image.shape) // 2
            return example, middle + towards_corner + rng.integers(-4, 5, 2)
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
