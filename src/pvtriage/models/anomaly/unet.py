"""A small U-Net of any depth, for images or volumes of any size."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from torch import Tensor, nn
from torch.nn.functional import interpolate

Block = Callable[[int, int, int], nn.Module]  # inputs, outputs, stride


def plain_block(inputs: int, outputs: int, stride: int) -> nn.Module:
    """A block without batch norm, whose statistics cannot serve several sizes of image."""
    conv = nn.Conv2d(inputs, outputs, 3, stride, 1)
    nn.init.kaiming_normal_(conv.weight)
    return nn.Sequential(conv, nn.ReLU(inplace=True))


class SmallUNet(nn.Module):
    """A U-Net that takes and gives `widths[0]` channels.

    Its skips are added, which costs half as much as joining them.
    """

    def __init__(
        self,
        widths: Sequence[int],
        block: Block = plain_block,
        conv: type[nn.Conv2d | nn.Conv3d] = nn.Conv2d,
    ) -> None:
        super().__init__()
        steps = list(pairwise(widths))
        self.down = nn.ModuleList(
            nn.Sequential(block(upper, lower, 2), block(lower, lower, 1)) for upper, lower in steps
        )
        self.narrow = nn.ModuleList(conv(lower, upper, 1) for upper, lower in steps[::-1])
        self.up = nn.ModuleList(block(upper, upper, 1) for upper, _ in steps[::-1])

    def forward(self, features: Tensor) -> Tensor:
        skips = []
        for down in self.down:
            skips.append(features)
            features = down(features)
        for narrow, up, skip in zip(self.narrow, self.up, skips[::-1], strict=True):
            features = up(skip + interpolate(narrow(features), skip.shape[2:]))
        return features
