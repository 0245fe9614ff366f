"""U-Net++, a rival."""

from segmentation_models_pytorch import UnetPlusPlus
from torch import nn

from pvtriage.models.networks.blocks import require_widths
from pvtriage.models.networks.smp_model import smp_model
from pvtriage.settings.segmentation import Network


def build(settings: Network, classes: int) -> nn.Module:
    require_widths(settings.widths, 5, "one a decoder level, full size first")
    return smp_model(UnetPlusPlus, settings, classes, decoder_channels=settings.widths[::-1])
