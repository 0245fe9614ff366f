"""The convolutional block attention module: a gate on channels, then one on positions."""

import torch
from torch import Tensor, nn


class Cbam(nn.Module):
    def __init__(self, channels: int, reduction: int = 8) -> None:
        super().__init__()
        hidden = max(channels // reduction, 2)
        self.mlp = nn.Sequential(
            nn.Linear(channels, hidden), nn.ReLU(), nn.Linear(hidden, channels)
        )
        self.spatial = nn.Conv2d(2, 1, 7, padding=3)

    def forward(self, features: Tensor) -> Tensor:
        gate = self.mlp(features.mean((2, 3))) + self.mlp(features.amax((2, 3)))
        features = features * gate.sigmoid()[..., None, None]
        pooled = torch.cat([features.mean(1, True), features.amax(1, True)], 1)
        return features * self.spatial(pooled).sigmoid()
