"""The light U-Net's twin with ordinary convolutions."""

from torch import nn

from pvtriage.models.networks.blocks import double_conv
from pvtriage.models.networks.unet import UNet
from pvtriage.settings.segmentation import Network


def build(settings: Network, classes: int) -> nn.Module:
    return UNet(settings.widths, classes, double_conv)
