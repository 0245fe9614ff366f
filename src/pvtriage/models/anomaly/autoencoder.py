"""The plain autoencoder: no skips, and no pseudo defects unless its recipe names some.

Widths: one for each halving.
"""

from itertools import pairwise

from torch import Tensor, nn

from pvtriage.models.anomaly.detector import Reconstructor, centred, uncentred
from pvtriage.models.anomaly.unet import plain_block
from pvtriage.settings.anomaly import AnomalyRecipe


class Autoencoder(Reconstructor):
    def __init__(self, recipe: AnomalyRecipe) -> None:
        super().__init__(recipe)
        widths = recipe.widths
        self.layers = nn.Sequential()
        for upper, lower in pairwise([1, *widths]):
            self.layers.extend([plain_block(upper, lower, 2), plain_block(lower, lower, 1)])
        for lower, upper in pairwise(widths[::-1]):
            self.layers.extend([nn.Upsample(scale_factor=2), plain_block(lower, upper, 1)])
        self.layers.append(nn.ConvTranspose2d(widths[0], 1, 4, 2, 1))

    def reconstruct(self, images: Tensor) -> Tensor:
        return uncentred(self.layers(centred(images)))
