"""The attention SegNet of Mazen et al.: VGG16, skips from blocks 3, 2 and 1, then one CBAM."""

import torch
from torch import Tensor, nn
from torch.nn.functional import interpolate

from pvtriage.models.networks.blocks import double_conv
from pvtriage.models.networks.cbam import Cbam
from pvtriage.models.networks.vgg16 import Vgg16
from pvtriage.settings.segmentation import Network

_ENLARGEMENTS = (4.0, 2.0, 2.0)  # block 4 has no skip


class AttentionSegNet(nn.Module):
    def __init__(self, settings: Network, classes: int, attention: bool = True) -> None:
        super().__init__()
        self.encoder = Vgg16(settings)
        first, second, third, _, fifth = settings.widths
        self.decoder = nn.ModuleList(
            double_conv(deep + skip, skip)
            for deep, skip in ((fifth, third), (third, second), (second, first))
        )
        self.attention = Cbam(first) if attention else nn.Identity()
        self.head = nn.Conv2d(first, classes, 1)

    def forward(self, image: Tensor) -> Tensor:
        *skips, _, features = self.encoder(image)
        for factor, block, skip in zip(_ENLARGEMENTS, self.decoder, reversed(skips), strict=True):
            features = block(torch.cat([interpolate(features, scale_factor=factor), skip], 1))
        return self.head(self.attention(features))


def build(settings: Network, classes: int) -> nn.Module:
    return AttentionSegNet(settings, classes)
