"""The enhanced iterative autoencoder of Lin et al. (Energy Environ. Sci. 2026, 19, 513).

One encoder halves an image and one decoder doubles it. Reconstruction k applies each k times.
Widths: the levels of both U-Nets.
"""

import math
from collections.abc import Sequence

import torch
from torch import Tensor, nn
from torch.nn.functional import pad

from pvtriage.models.anomaly.detector import Reconstructor, centred, uncentred
from pvtriage.models.anomaly.unet import SmallUNet, plain_block
from pvtriage.settings.anomaly import AnomalyRecipe

# The mean of four pixels and its three differences: across, down and diagonal.
_HAAR = torch.tensor([[1, 1, 1, 1], [1, -1, 1, -1], [1, 1, -1, -1], [1, -1, -1, 1]]).view(4, 2, 2)


class _Step(nn.Module):
    """A U-Net whose output layer changes the size. That layer also sees the step's input.

    It starts as a step of the Haar transform: applied 2N times, a random one leaves nothing of
    the image to learn from.
    """

    def __init__(
        self,
        widths: Sequence[int],
        channels: int,
        layer: type[nn.Conv2d | nn.ConvTranspose2d],
        gain: float,
    ) -> None:
        super().__init__()
        self.unet = nn.Sequential(plain_block(channels, widths[0], 1), SmallUNet(widths))
        self.from_features = layer(widths[0], channels, 2, 2, bias=False)
        self.from_input = layer(channels, channels, 2, 2, bias=False)
        nn.init.zeros_(self.from_features.weight)
        nn.init.zeros_(self.from_input.weight)
        for channel in range(math.ceil(channels / 4)):
            parts = self.from_input.weight.data[4 * channel : 4 * channel + 4, channel]
            parts[:] = gain * _HAAR[: len(parts)]

    def forward(self, images: Tensor) -> Tensor:
        return self.from_features(self.unet(images)) + self.from_input(images)


class IterativeAutoencoder(Reconstructor):
    """One encoder and decoder, applied again and again.

    The first of the `channels` that pass from step to step is the grey image.
    """

    def __init__(self, recipe: AnomalyRecipe) -> None:
        super().__init__(recipe)
        self.channels, self.iterations = recipe.channels, recipe.iterations
        self.encoder = _Step(recipe.widths, recipe.channels, nn.Conv2d, 1 / 4)
        self.decoder = _Step(recipe.widths, recipe.channels, nn.ConvTranspose2d, 1)

    def reconstruct(self, images: Tensor) -> Tensor:
        code, reconstructions = pad(centred(images), [0, 0, 0, 0, 0, self.channels - 1]), []
        for depth in range(1, self.iterations + 1):
            code = expanded = self.encoder(code)
            for _ in range(depth):
                expanded = self.decoder(expanded)
            reconstructions.append(expanded[:, :1])
        return uncentred(torch.cat(reconstructions, 1).float())
