"""Parts that the segmentation networks share."""

from collections.abc import Sequence

from torch import nn

from pvtriage.errors import PvtriageError


def conv(inputs: int, outputs: int, kernel: int = 3, dilation: int = 1) -> nn.Sequential:
    """Convolution, batch norm and ReLU, keeping the size."""
    padding = dilation * (kernel // 2)
    return nn.Sequential(
        nn.Conv2d(inputs, outputs, kernel, padding=padding, dilation=dilation, bias=False),
        nn.BatchNorm2d(outputs),
        nn.ReLU(inplace=True),
    )


def double_conv(inputs: int, outputs: int, dilation: int = 1) -> nn.Sequential:
    return nn.Sequential(conv(inputs, outputs, 3, dilation), conv(outputs, outputs, 3, dilation))


def require_widths(widths: Sequence[int], count: int, meaning: str) -> None:
    if len(widths) != count:
        raise PvtriageError(f"network.widths needs {count} numbers ({meaning}), not {len(widths)}")
