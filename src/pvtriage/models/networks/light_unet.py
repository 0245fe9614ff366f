"""The light U-Net of Wang and Li: depthwise-separable encoder convolutions, each with ECA."""

import math

from torch import Tensor, nn

from pvtriage.models.networks.blocks import conv
from pvtriage.models.networks.unet import UNet
from pvtriage.settings.segmentation import Network


class EfficientChannelAttention(nn.Module):
    def __init__(self, channels: int) -> None:
        super().__init__()
        kernel = int((math.log2(channels) + 1) / 2) | 1  # ECA's rule, made odd
        self.across_channels = nn.Conv1d(1, 1, kernel, padding=kernel // 2, bias=False)

    def forward(self, features: Tensor) -> Tensor:
        gate = self.across_channels(features.mean((2, 3))[:, None]).sigmoid()
        return features * gate[:, 0, :, None, None]


def _separable(inputs: int, outputs: int) -> nn.Sequential:
    # The paper feeds three channels. One filter on one grey channel would be all the net sees.
    filtered = 3 if inputs == 1 else inputs
    return nn.Sequential(
        nn.Conv2d(inputs, filtered, 3, padding=1, groups=inputs, bias=False),
        conv(filtered, outputs, kernel=1),
        EfficientChannelAttention(outputs),
    )


def _light_block(inputs: int, outputs: int) -> nn.Sequential:
    return nn.Sequential(_separable(inputs, outputs), _separable(outputs, outputs))


def build(settings: Network, classes: int) -> nn.Module:
    return UNet(settings.widths, classes, _light_block)
