"""The U-Net of Gómez-López et al.: VGG16, a dilated bottleneck, a skip at all five levels."""

from itertools import pairwise

import torch
from torch import Tensor, nn

from pvtriage.models.networks.blocks import double_conv
from pvtriage.models.networks.vgg16 import Vgg16
from pvtriage.settings.segmentation import Network


class VggUNet(nn.Module):
    def __init__(self, settings: Network, classes: int) -> None:
        super().__init__()
        self.encoder = Vgg16(settings)
        widths, dropout = settings.widths[::-1], settings.dropout
        self.bottleneck = nn.Sequential(
            nn.MaxPool2d(2), double_conv(widths[0], 2 * widths[0], 2), nn.Dropout2d(dropout)
        )
        steps = pairwise([2 * widths[0], *widths])
        self.enlarge = nn.ModuleList(nn.ConvTranspose2d(*pair, 2, 2) for pair in steps)
        self.decoder = nn.ModuleList(
            nn.Sequential(nn.Dropout2d(dropout), double_conv(2 * width, width)) for width in widths
        )
        self.head = nn.Conv2d(widths[-1], classes, 1)

    def forward(self, image: Tensor) -> Tensor:
        skips = self.encoder(image)
        features = self.bottleneck(skips[-1])
        for enlarge, block, skip in zip(self.enlarge, self.decoder, reversed(skips), strict=True):
            features = block(torch.cat([enlarge(features), skip], 1))
        return self.head(features)


def build(settings: Network, classes: int) -> nn.Module:
    return VggUNet(settings, classes)
