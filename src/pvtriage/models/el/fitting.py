"""Training a segmentation network from a recipe."""

import importlib
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import torch
from safetensors import SafetensorError
from safetensors.torch import load_file
from torch import Tensor, nn
from torch.nn.functional import grid_sample, interpolate

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.datasets.el.registration import registered
from pvtriage.el.card import padded
from pvtriage.errors import InputError
from pvtriage.models.crops import Crops, Example
from pvtriage.models.el.calibration import best_offsets
from pvtriage.models.hardware import on_device
from pvtriage.models.losses import PixelLoss, fold_unknown
from pvtriage.models.training import Batch, Outcome, Run, Task, fit
from pvtriage.provenance import Origin
from pvtriage.settings.segmentation import Loss, Network, Recipe

_IMAGENET_MEAN, _IMAGENET_DEVIATION = 114.5, 57.6  # of grey levels
_UNSEEN_LOGIT = -2.0
_CALIBRATION_IMAGES = 100
_CALIBRATION_STRIDE = 7  # every seventh pixel, which follows no row, column or ribbon


class ImageNetwork(nn.Module):
    """A network behind its input scaling: 8-bit grey images in, logits out.

    With two `channels`, the second is the design map. It is empty unless it is given.
    """

    def __init__(self, network: nn.Module, classes: int, channels: int = 1) -> None:
        super().__init__()
        self.network, self.channels = network, channels
        self.offsets = nn.Buffer(torch.zeros(classes, 1, 1))  # the calibrated thresholds
        self.means = nn.Buffer(
            torch.tensor([_IMAGENET_MEAN, 0][:channels])[:, None, None], persistent=False
        )

    def forward(self, images: Tensor) -> Tensor:
        if images.shape[1] < self.channels:
            images = torch.cat([images, torch.zeros_like(images)], 1)
        return self.network((images.float() - self.means) / _IMAGENET_DEVIATION) + self.offsets


def build_network(name: str, settings: Network, classes: int) -> ImageNetwork:
    """The network of the file `name` under networks/."""
    module = importlib.import_module(f"pvtriage.models.networks.{name}")
    network = ImageNetwork(module.build(settings, classes), classes, 1 + settings.siblings)
    if settings.warm_start:
        load_weights(network, name, settings.warm_start)
        network.offsets.zero_()  # a new training calibrates anew
    return network.to(memory_format=torch.channels_last)


def load_weights(network: ImageNetwork, name: str, path: Path) -> None:
    """The network may have gained the design map, and classes after those that were saved."""
    own = network.state_dict()
    try:
        saved = {"offsets": network.offsets} | load_file(path)  # the first release saved no offsets
        classes = len(saved["offsets"]), len(network.offsets)
        grown = {key: _grown(each, own.get(key, each), classes) for key, each in saved.items()}
        network.load_state_dict({key: own[key] for key in own if ".design." in key} | grown)
    except (OSError, SafetensorError, RuntimeError) as error:
        cause = f"no weights.safetensors of this {name} ({str(error)[:200]})"
        raise InputError(path, cause) from None


def _grown(saved: Tensor, own: Tensor, classes: tuple[int, int]) -> Tensor:
    """A new class starts unlikely."""
    if (*saved.shape[:1], *own.shape[:1]) == classes and classes[1] > classes[0]:
        new = torch.full_like(own[classes[0] :], _UNSEEN_LOGIT if own.ndim == 1 else 0)
        return torch.cat([saved, new.to(saved.dtype)])
    return saved


def train_network(
    training: Sequence[Example], validation: Sequence[Example], recipe: Recipe, seed: int, run: Run
) -> tuple[ImageNetwork, Outcome]:
    """Build the network named `run.name` and train it."""
    task, classes = (
        segmentation_task(training, validation, recipe, seed),
        training[0].annotation.classes,
    )
    torch.manual_seed(seed)
    network = build_network(run.name, recipe.network, len(classes))
    outcome = fit(network, task, recipe.schedule, run)
    finish(network, validation, recipe)
    return network, outcome


def finish(network: ImageNetwork, validation: Sequence[Example], recipe: Recipe) -> None:
    if recipe.network.warm_start:
        blend_with(network, recipe.network.warm_start, recipe.network.blend)
    if recipe.calibrate:
        classes = validation[0].annotation.classes
        _calibrate(network, validation, [classes.index(name) for name in recipe.calibrate])


@torch.no_grad()
def blend_with(network: ImageNetwork, start: Path, share: float) -> None:
    """Go back towards the weights that it started from, and keep `share` of the change.

    Such a blend keeps most of what each of the two can do (Wortsman et al., "Robust fine-tuning of
    zero-shot models"). What the start lacked stays as it was trained.
    """
    own = network.state_dict()
    for key, old in load_file(start).items():
        if old.is_floating_point() and key != "offsets":
            own[key][: len(old)].lerp_(old.float(), 1 - share)


def segmentation_task(
    training: Sequence[Example], validation: Sequence[Example], recipe: Recipe, seed: int
) -> Task:
    crop, focus = recipe.sampling.crop, recipe.sampling.focus
    by_people = [n for n, each in enumerate(training) if each.annotation.origin == Origin.PEOPLE]
    # A program's masks fit already, and are moved only to agree with people's.
    if register := recipe.sampling.register_masks and bool(by_people):
        training = [
            replace(each, image=registered(each.image, each.annotation)) for each in training
        ]
    epoch = recipe.sampling.epoch_crops(len(training), len(by_people))
    training = [*training, *(training[n] for n in by_people * (recipe.sampling.people_weight - 1))]
    crops = Crops(training, crop, focus, recipe.augmentation, register, recipe.network.siblings)
    held_out = Crops(validation, crop, focus, None)
    size = recipe.schedule.batch_size
    loss = PixelLoss(
        class_weights(recipe.loss, crops.classes, crops.pixels.sum(0)),
        recipe.eps,
        recipe.margin,
        recipe.loss.focal_alpha,
        recipe.loss.focal_gamma,
        recipe.loss.dice,
    )
    return Task(
        objective=partial(_objective, loss, recipe.loss.pixel_share),
        batch=partial(crops.batch, size, seed),
        steps_per_epoch=math.ceil(epoch / size),
        # The same crops whatever the seed, so that runs can be compared.
        validation=[
            held_out.batch(size, number)
            for number in range(math.ceil(recipe.sampling.validation_crops / size))
        ],
    )


@torch.no_grad()
def _calibrate(network: ImageNetwork, validation: Sequence[Example], classes: list[int]) -> None:
    logits, truths = [], []
    with on_device(network) as device:
        for example in validation[:: math.ceil(len(validation) / _CALIBRATION_IMAGES)]:
            image = torch.from_numpy(padded(example.image))[None, None].to(device)
            truth = padded(example.annotation.mask, IGNORE).ravel()
            known = torch.from_numpy(example.annotation.known_flags)[None].to(device)
            pixels = np.flatnonzero(truth != IGNORE)[::_CALIBRATION_STRIDE]
            every = _log_probabilities(_enlarged(network(image), image), known)
            logits.append(every[pixels].cpu().numpy())
            truths.append(truth[pixels])
    offsets = best_offsets(np.concatenate(logits), np.concatenate(truths), classes)
    network.offsets[:, 0, 0] = torch.from_numpy(offsets)


def class_weights(settings: Loss, classes: Sequence[str], pixels: np.ndarray) -> Tensor:
    """One weight a class, given how many pixels each has. Unnamed classes weigh 1."""
    if settings.class_weights == "inverse_frequency":
        return torch.tensor(pixels.max() / np.where(pixels > 0, pixels, pixels.max())).float()
    named = settings.class_weights if isinstance(settings.class_weights, dict) else {}
    return torch.tensor([float(named.get(name, 1)) for name in classes])


def _enlarged(logits: Tensor, images: Tensor) -> Tensor:
    if logits.shape[2:] == images.shape[2:]:
        return logits.float()
    return interpolate(logits.float(), images.shape[2:], mode="bilinear")


def at_some_pixels(logits: Tensor, masks: Tensor, share: float) -> tuple[Tensor, Tensor]:
    """Both at a random share of the masks' pixels, as pictures of one row."""
    height, width = masks.shape[1:]
    chosen = torch.randperm(height * width)[: round(share * height * width)].sort().values
    chosen = chosen.to(masks.device)
    places = torch.stack([(chosen % width + 0.5) / width, (chosen // width + 0.5) / height], -1)
    grid = (2 * places - 1).expand(len(masks), 1, -1, 2)
    some = grid_sample(logits.float(), grid, padding_mode="border", align_corners=False)
    return some, masks.flatten(1)[:, None, chosen]


def _log_probabilities(logits: Tensor, known: Tensor) -> Tensor:
    """(pixels, classes)."""
    by_pixel = logits.permute(0, 2, 3, 1).flatten(1, 2)
    return fold_unknown(by_pixel.log_softmax(-1), known).flatten(0, 1)


def _objective(
    loss: PixelLoss, pixel_share: float, network: nn.Module, batch: Batch
) -> dict[str, Tensor]:
    images, masks, known = batch
    if network.training and pixel_share < 1:
        logits, masks = at_some_pixels(network(images), masks, pixel_share)
    else:
        logits = _enlarged(network(images), images)
    log_probabilities = _log_probabilities(logits, known)
    truth = masks.flatten().long()
    scores = {"loss": loss(log_probabilities, truth)}
    if not network.training:
        right = log_probabilities.argmax(-1) == truth
        scores["accuracy"] = right.sum() / (truth != IGNORE).sum().clamp_min(1)
    return scores
