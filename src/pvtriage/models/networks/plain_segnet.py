"""The attention SegNet's twin without attention."""

from torch import nn

from pvtriage.models.networks.attention_segnet import AttentionSegNet
from pvtriage.settings.segmentation import Network


def build(settings: Network, classes: int) -> nn.Module:
    return AttentionSegNet(settings, classes, attention=False)
