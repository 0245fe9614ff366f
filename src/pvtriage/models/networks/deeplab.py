"""DeepLabv3+, a rival. Its decoder has one width, the last of `widths`."""

from segmentation_models_pytorch import DeepLabV3Plus
from torch import nn

from pvtriage.models.networks.smp_model import smp_model
from pvtriage.settings.segmentation import Network


def build(settings: Network, classes: int) -> nn.Module:
    return smp_model(DeepLabV3Plus, settings, classes, decoder_channels=settings.widths[-1])
