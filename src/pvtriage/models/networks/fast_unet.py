"""The shipped network: three ResNet-18 stages and a thin decoder that stops at half size.

Full-size feature maps cost a U-Net most of its time. Here only the scores are enlarged, and
bilinear scores still place an edge to the pixel. Widths: the decoder at 1/8, 1/4 and 1/2.
Dropout skips whole blocks of the encoder. The design map joins the decoder's last step.
"""

from typing import cast

import torch
from timm import create_model
from torch import Tensor, nn
from torch.nn.functional import pad, pixel_unshuffle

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
        self.enlarge: nn.Module = nn.Upsample(scale_factor=2.0)

    def forward(self, deep: Tensor, skip: Tensor, hint: Tensor | None = None) -> Tensor:
        merged = self.enlarge(self.deep(deep)) + self.skip(skip)
        return self.blend((merged if hint is None else merged + hint).relu_())

    def prepare_export(self) -> None:
        self.enlarge = _Doubled()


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
        self.design: nn.Module | None = None
        if settings.siblings:
            self.design = nn.Conv2d(1, settings.widths[-1], 4, stride=2, padding=1, bias=False)

    def forward(self, image: Tensor) -> Tensor:
        hint = None if self.design is None else self.design(image[:, 1:])
        *skips, features = self.encoder(image if hint is None else image[:, :1])
        for merge, skip in zip(self.decoder, reversed(skips), strict=True):
            features = merge(features, skip, hint if skip is skips[0] else None)
        return self.head(features)

    def prepare_export(self) -> None:
        self.encoder.conv1 = _on_blocks(cast(nn.Conv2d, self.encoder.conv1))
        if isinstance(self.design, nn.Conv2d):
            self.design = _on_blocks(self.design)


class _Doubled(nn.Module):
    """Each row and column twice, ten times as fast as ONNX Runtime's 8-bit Resize."""

    def forward(self, features: Tensor) -> Tensor:
        pixels = features.permute(0, 2, 3, 1)
        rows, columns = (torch.arange(side).repeat_interleave(2) for side in pixels.shape[1:3])
        return pixels.index_select(2, columns).index_select(1, rows).permute(0, 3, 1, 2)


class _Blocks(nn.Module):
    """pixel_unshuffle of one channel. It moves a single axis, which ONNX Runtime does fast."""

    def forward(self, image: Tensor) -> Tensor:
        images, _, height, width = image.shape
        blocks = image.reshape(-1, 2, width // 2, 2).transpose(1, 2)
        return blocks.reshape(images, height // 2, width // 2, 4).permute(0, 3, 1, 2)


def _on_blocks(layer: nn.Conv2d) -> nn.Module:
    """The same convolution of stride 2, on blocks of 2 by 2 pixels as four channels.

    ONNX Runtime's 8-bit kernels take more than twice as long over a single channel.
    """
    padding, side = int(layer.padding[0]), layer.kernel_size[0]
    weights = pixel_unshuffle(pad(layer.weight, (padding % 2, (side + padding) % 2) * 2), 2)
    blocked = nn.Conv2d(4, len(weights), weights.shape[-1], bias=False)
    blocked.weight = nn.Parameter(weights.detach())
    before = (padding + 1) // 2
    after = weights.shape[-1] - 1 - before
    return nn.Sequential(_Blocks(), nn.ZeroPad2d((before, after, before, after)), blocked)


def build(settings: Network, classes: int) -> nn.Module:
    require_widths(settings.widths, 3, "the decoder at 1/8, 1/4 and 1/2 size")
    return FastUNet(settings, classes)
