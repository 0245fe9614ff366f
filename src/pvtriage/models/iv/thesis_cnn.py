"""The small CNN of Smith Romero (2026), which is trained once for EM1 and once for F3."""

from torch import nn


def thesis_cnn(size: int) -> nn.Module:
    """The thesis's network, which turns RGB images of `size` pixels a side into one logit."""
    pooled = (size - 4) // 2
    return nn.Sequential(
        nn.Conv2d(3, 32, 3),
        nn.ReLU(),
        nn.Conv2d(32, 64, 3),
        nn.ReLU(),
        nn.MaxPool2d(2),
        nn.Flatten(),
        nn.Linear(64 * pooled**2, 64),
        nn.ReLU(),
        nn.Linear(64, 1),
    )
