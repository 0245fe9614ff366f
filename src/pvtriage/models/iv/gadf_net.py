"""The multi-label network: from the GADF images of a curve's series to one logit a condition."""

import torch
from torch import Tensor, nn
from torch.nn import functional


class GadfNet(nn.Module):
    """Takes series in [−1, 1], of shape (curves, series, length), and makes their images itself.

    A column of a GADF sets one point against all the others. So the first filters span whole
    columns, and the later ones slide along the curve. That costs far less than square filters.
    """

    def __init__(self, series: int, length: int, width: int, conditions: int) -> None:
        super().__init__()
        self.columns = nn.Linear(series * (length + 1), width, bias=False)
        self.along = nn.Sequential(
            nn.BatchNorm1d(width),
            nn.ReLU(),
            *_block(width, width, stride=1),
            *_block(width, 2 * width, stride=2),
            *_block(2 * width, 2 * width, stride=2),
        )
        places = (length + 3) // 4
        self.head = nn.Sequential(
            nn.Linear(2 * width * (places + 1), 4 * width),
            nn.ReLU(),
            nn.Linear(4 * width, conditions),
        )

    def forward(self, series: Tensor) -> Tensor:
        columns = difference_fields(series).permute(0, 3, 1, 2).flatten(2)
        features = self.along(self.columns(columns).transpose(1, 2))
        # A step or a jump may lie anywhere; a slope matters by where it lies.
        return self.head(torch.cat([features.amax(dim=2), features.flatten(1)], dim=1))


def difference_fields(series: Tensor) -> Tensor:
    """The GADF of each series, under one more row for a point at zero.

    A GADF holds only differences of angles. That row keeps the level, which is what F1 and F2 are.
    """
    rows = functional.pad(series, (1, 0))
    sine = (1 - rows * rows).clamp(min=0).sqrt()
    return torch.stack([sine, -rows], dim=3) @ torch.stack([series, sine[:, :, 1:]], dim=2)


def _block(inputs: int, outputs: int, stride: int) -> list[nn.Module]:
    convolution = nn.Conv1d(inputs, outputs, 5, stride, padding=2, bias=False)
    return [convolution, nn.BatchNorm1d(outputs), nn.ReLU()]
