"""DeepLabv3+, a rival."""

from segmentation_models_pytorch import DeepLabV3Plus
from torch import nn

from pvtriage.models.networks.blocks import require_widths
from pvtriage.models.networks.smp_model import smp_model
from pvtriage.settings.segmentation import Network


def build(settings: Network, classes: int) -> nn.Module:
    require_widths(settings.widths, 1, "the decoder's")
    return smp_model(DeepLabV3Plus, settings, classes, decoder_channels=settings.widths[0])
