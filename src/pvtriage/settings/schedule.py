"""How any network is optimised."""

from typing import Literal

from pydantic import NonNegativeFloat, PositiveFloat, PositiveInt

from pvtriage.settings.base import Settings, Share

Optimizer = Literal["adam", "muon"]


class Schedule(Settings):
    epochs: PositiveInt
    batch_size: PositiveInt
    learning_rate: PositiveFloat
    optimizer: Optimizer = "adam"
    # "step" multiplies the rate by `step_factor` every `step_epochs`; "cosine" warms up first.
    decay: Literal["none", "step", "cosine"] = "none"
    step_epochs: PositiveInt = 8
    step_factor: Share = 0.05
    momentum: Share = 0.9  # Adam's first beta
    weight_decay: NonNegativeFloat = 0  # decoupled; 0 is plain Adam
    patience: PositiveInt | None = None  # epochs without a lower validation loss before a stop
    keep: Literal["best", "last"] = "best"  # best: the epoch of the lowest validation loss
    average: Share = 0  # keep the mean weights of this last share of the steps instead
    encoder_rate: Share = 1  # the share of the rate at which a pretrained encoder learns
