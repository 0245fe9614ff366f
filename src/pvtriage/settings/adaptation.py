"""How a trained model is adapted to a user's own cells."""

from pathlib import Path

from pydantic import NonNegativeFloat, NonNegativeInt, PositiveFloat, PositiveInt

from pvtriage.settings.base import Settings, Share


class Adaptation(Settings):
    start: Path  # a folder with a model.onnx and its weights.safetensors
    crops: PositiveInt = 4800
    replay: NonNegativeInt = 200  # rendered cells; as many crops again are drawn from them
    hold: NonNegativeFloat = 3  # the weight of the start's own answers on those cells
    learning_rate: PositiveFloat = 0.0006
    # The result lies this share of the way from the start to the fine-tuned weights.
    blend: Share = 1
