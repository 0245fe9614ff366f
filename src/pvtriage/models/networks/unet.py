"""The U-Net frame that the light U-Net, its plain twin and MAU-Net fill with their own blocks."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import torch
from torch import Tensor, nn
from torch.nn.functional import max_pool2d

from pvtriage.models.networks.blocks import double_conv, require_widths

Block = Callable[[int, int], nn.Module]


class UNet(nn.Module):
    def __init__(
        self, widths: Sequence[int], classes: int, down: Block, up: Block = double_conv
    ) -> None:
        super().__init__()
        require_widths(widths, 5, "one a level, full size first")
        self.encoder = nn.ModuleList(down(*pair) for pair in pairwise([1, *widths]))
        steps = list(pairwise(reversed(widths)))
        # Kernel 4 leaves no checkerboard, and gives the parameter counts of Wang and Li.
        self.enlarge = nn.ModuleList(nn.ConvTranspose2d(*pair, 4, 2, 1) for pair in steps)
        self.decoder = nn.ModuleList(up(2 * width, width) for _, width in steps)
        self.head = nn.Conv2d(widths[0], classes, 1)

    def forward(self, features: Tensor) -> Tensor:
        skips: list[Tensor] = []
        for block in self.encoder:
            features = block(max_pool2d(features, 2) if skips else features)
            skips.append(features)
        for enlarge, block, skip in zip(self.enlarge, self.decoder, skips[-2::-1], strict=True):
            features = block(torch.cat([enlarge(features), skip], 1))
        return self.head(features)
