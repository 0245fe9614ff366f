"""MAU-Net, a rival: a U-Net with channel and spatial attention after each decoder block."""

from torch import nn

from pvtriage.models.networks.blocks import double_conv
from pvtriage.models.networks.cbam import Cbam
from pvtriage.models.networks.unet import UNet
from pvtriage.settings.segmentation import Network


def _attentive_block(inputs: int, outputs: int) -> nn.Sequential:
    return nn.Sequential(double_conv(inputs, outputs), Cbam(outputs))


def build(settings: Network, classes: int) -> nn.Module:
    return UNet(settings.widths, classes, double_conv, _attentive_block)
