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


def _layer(settings: Network, inputs: int, outputs: int) -> nn.Sequential:
    if settings.separable:
        # One filter on the one grey channel would be all that the network sees.
        filtered = settings.grey_filters if inputs == 1 else inputs
        depthwise = nn.Conv2d(inputs, filtered, 3, padding=1, groups=inputs, bias=False)
        layer = nn.Sequential(depthwise, conv(filtered, outputs, kernel=1))
    else:
        layer = conv(inputs, outputs)
    return layer.append(EfficientChannelAttention(outputs)) if settings.eca else layer


def build(settings: Network, classes: int) -> nn.Module:
    def light_block(inputs: int, outputs: int) -> nn.Sequential:
        return nn.Sequential(_layer(settings, inputs, outputs), _layer(settings, outputs, outputs))

    return UNet(settings.widths, classes, light_block)
