"""What all anomaly models are: a map from an image, and mostly a loss to learn that map by."""

from collections.abc import Iterable, Sequence

import torch
from torch import Tensor, nn
from torch.nn.functional import (
    avg_pool2d,
    binary_cross_entropy_with_logits,
    conv2d,
    interpolate,
    l1_loss,
    max_pool2d,
    pad,
)

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.settings.anomaly import AnomalyRecipe

_DEFECT_WEIGHT = 3.0  # defects are a few pixels in a hundred
_GRAIN_STEP = 4  # px of a cell of 256
_GRAIN_REACH = 24  # steps to each side: most of a cell, so that a defect is little of it
_LEAST_GRAIN = 1 / 512  # half a grey level
_GRAIN_WEIGHT = 5  # what is fainter than this many grains counts for less
_DARKNESS_REACH = 10  # px of a cell of 256: further than from a ribbon's middle to the wafer


class Detector(nn.Module):
    """Images are (batch, 1, height, width), from 0 to 1. `forward` gives the anomaly map, in
    which higher is more suspect, at that size or a fraction of it."""

    def loss(self, shown: Tensor, sound: Tensor, mask: Tensor) -> Tensor:
        """`shown` is `sound` with defects where `mask` is 1."""
        raise NotImplementedError

    def survey(self, cells: Iterable[tuple[Tensor, Tensor]]) -> None:
        """After training, look at whole cells: each an image, and 1 where that is sound."""


class Reconstructor(Detector):
    """Redraws an image as if it were sound. Defects are dark, so the map is the missing light."""

    iterations = 1  # it gives as many reconstructions

    def __init__(self, recipe: AnomalyRecipe) -> None:
        super().__init__()
        self.power, smoothing = {"l1": 1, "l2": 2}[recipe.distance], recipe.smoothing
        self.sobel = recipe.sobel
        self.over_contrast, self.zoom = recipe.over_contrast, recipe.zoom
        offsets = torch.arange(-round(2.5 * smoothing), round(2.5 * smoothing) + 1)
        bell = torch.exp(-0.5 * (offsets / max(smoothing, 1e-3)) ** 2)
        self.bell = nn.Buffer(bell / bell.sum(), persistent=False)
        self.reach = len(bell) // 2

    def reconstruct(self, images: Tensor) -> Tensor:
        """(batch, reconstructions, height, width)."""
        raise NotImplementedError

    def forward(self, images: Tensor) -> Tensor:
        missing = self._smoothed(self.reconstruct(images).mean(1, keepdim=True) - images)
        if not self.over_contrast:
            return missing
        # A small error on a black ribbon is more light than a whole faint crack.
        darkness = _darkness(self._smoothed(images), _DARKNESS_REACH * self.zoom)
        return missing / (darkness + _GRAIN_WEIGHT * _grain(images, _GRAIN_STEP * self.zoom))

    def _smoothed(self, maps: Tensor) -> Tensor:
        maps = pad(maps, [self.reach] * 4, "replicate")
        return conv2d(conv2d(maps, self.bell.view(1, 1, 1, -1)), self.bell.view(1, 1, -1, 1))

    def loss(self, shown: Tensor, sound: Tensor, mask: Tensor) -> Tensor:
        """The distance between the pixels, plus that between their Sobel gradients."""
        errors = self.reconstruct(shown).float() - sound
        across, down = errors[..., 2:] - errors[..., :-2], errors[..., 2:, :] - errors[..., :-2, :]
        across = across[..., :-2, :] + 2 * across[..., 1:-1, :] + across[..., 2:, :]
        down = down[..., :-2] + 2 * down[..., 1:-1] + down[..., 2:]
        pixels, across, down = (
            each.abs().pow(self.power).mean() ** (1 / self.power) for each in (errors, across, down)
        )
        return pixels + self.sobel * (across + down) / 8


class MaskLearner(Detector):
    """A network that maps an image to the logit of a defect, trained on masks."""

    def __init__(self, network: nn.Module) -> None:
        super().__init__()
        self.network = network

    def forward(self, images: Tensor) -> Tensor:
        return self.network(centred(images))

    def loss(self, shown: Tensor, sound: Tensor, mask: Tensor) -> Tensor:
        return mask_loss(self(shown), mask)


def _darkness(images: Tensor, reach: int) -> Tensor:
    """How far each pixel lies below the brightest one near it."""
    side = 2 * reach + 1
    brightest = max_pool2d(images, (side, 1), 1, (reach, 0))
    return max_pool2d(brightest, (1, side), 1, (0, reach)) - images


def _grain(images: Tensor, step: int) -> Tensor:
    """How mottled the wafer is around each pixel: the typical change along the ribbons.

    The mean is geometric, so that the few edges of cracks and corners add little.
    """
    coarse = avg_pool2d(images, step)
    changes = ((coarse[:, :, 1:] - coarse[:, :, :-1]).abs() + _LEAST_GRAIN).log()
    side = 2 * _GRAIN_REACH + 1
    changes = avg_pool2d(changes, (side, 1), 1, (_GRAIN_REACH, 0), count_include_pad=False)
    changes = avg_pool2d(changes, (1, side), 1, (0, _GRAIN_REACH), count_include_pad=False)
    return resized(changes.exp(), images.shape[2:])


def centred(images: Tensor) -> Tensor:
    """The images at about ImageNet's mean and spread, which also suits an untrained network."""
    return (images - 0.5) * 4


def uncentred(values: Tensor) -> Tensor:
    return values / 4 + 0.5


def resized(maps: Tensor, size: Sequence[int]) -> Tensor:
    return interpolate(maps, size, mode="bilinear")


def mask_loss(logits: Tensor, mask: Tensor, kind: str = "cross_entropy") -> Tensor:
    """The loss over the pixels that are not IGNORE."""
    logits, counted = resized(logits.float(), mask.shape[2:]), mask != IGNORE
    truth = (mask == 1).float()
    if kind == "l1":
        losses = l1_loss(logits.sigmoid(), truth, reduction="none")
    else:
        weights = 1 + (_DEFECT_WEIGHT - 1) * truth
        losses = binary_cross_entropy_with_logits(logits, truth, weights, reduction="none")
    return (losses * counted).sum() / counted.sum().clamp_min(1)
