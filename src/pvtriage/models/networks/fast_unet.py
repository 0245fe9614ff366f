"""The shipped network: three ResNet-18 stages and a thin decoder that stops at half size.

Full-size feature maps cost a U-Net most of its time. Here only the scores are enlarged, and
bilinear scores still place an edge to the pixel. Widths: the decoder at 1/8, 1/4 and 1/2.
Dropout skips whole blocks of the encoder.
"""

from typing import cast

from timm import create_model
from torch import Tensor, nn
from torch.nn.functional import interpolate

from pvtriage.models.networks.blocks import conv, require_widths
from pvtriage.models.networks.pretrained import imagenet_weights
from pvtriage.settings.segmentation import Network

_ENCODER_WIDTHS = (256, 128, 64, 64)  # deepest first


class _Merge(nn.Module):
    """Adds the deeper map to a skip, narrowing both first, at their own sizes."""

    def __init__(self, deep: int, skip: int, width: int) -> None:
        super().__init__()
        self.deep = nn.Conv2d(deep, width, 1, bias=False)
        self.skip = nn.Conv2d(skip, width, 1)
        self.blend = conv(width, width)

    def forward(self, deep: Tensor, skip: Tensor) -> Tensor:
        enlarged = interpolate(self.deep(deep), scale_factor=2.0)
        return self.blend((enlarged + self.skip(skip)).relu_())


class FastUNet(nn.Module):
    def __init__(self, settings: Network, classes: int) -> None:
        super().__init__()
        with imagenet_weights("resnet18.a1_in1k") as name:
            self.encoder = create_model(
                name,
                settings.pretrained,
                in_chans=1,
                features_only=True,
                out_indices=(0, 1, 2, 3),
                drop_path_rate=settings.dropout,
            )
        if settings.dilated:
            for dilation, name in ((2, "conv1"), (3, "conv2")):
                layer = cast(nn.Conv2d, self.encoder.get_submodule(f"layer3.1.{name}"))
                layer.dilation = layer.padding = (dilation, dilation)
        deep = [_ENCODER_WIDTHS[0], *settings.widths[:-1]]
        self.decoder = nn.ModuleList(map(_Merge, deep, _ENCODER_WIDTHS[1:], settings.widths))
        self.head = nn.Conv2d(settings.widths[-1], classes, 1)

    def forward(self, image: Tensor) -> Tensor:
        *skips, features = self.encoder(image)
        for merge, skip in zip(self.decoder, reversed(skips), strict=True):
            features = merge(features, skip)
        return self.head(features)


def build(settings: Network, classes: int) -> nn.Module:
    require_widths(settings.widths, 3, "the decoder at 1/8, 1/4 and 1/2 size")
    return FastUNet(settings, classes)
