"""What a saved segmentation model says about itself. It travels inside the ONNX file."""

from typing import Any

import numpy as np
from pydantic import BaseModel

from pvtriage.settings.clahe import Clahe

FORMAT_VERSION = 2  # 1 had no `siblings`
METADATA_KEY = "pvtriage"
MODEL_FILE = "model.onnx"
WEIGHTS_FILE = "weights.safetensors"  # beside it, to train on from
SIZE_STEP = 32  # the networks halve an image up to five times
COUNTED_SIZE = 512
INT8_SUFFIX = "_int8"  # ends the network's name in the card of an 8-bit copy


class Card(BaseModel):
    format_version: int = FORMAT_VERSION
    network: str
    scheme: str
    classes: tuple[str, ...]
    clahe: Clahe | None  # without it, the exposure is levelled
    siblings: bool = False  # its second input channel is the design map
    parameters: int
    multiply_adds: int  # for one image of COUNTED_SIZE a side
    recipe: dict[str, Any]
    trained_on: dict[str, int]  # images by "source, label origin"
    modules: list[str]  # of the training and validation images
    history: list[dict[str, float]]  # the logged scores of each epoch
    kept_epoch: int
    device: str
    precision: str

    def input_of(self, image: np.ndarray, design: np.ndarray | None = None) -> np.ndarray:
        """A batch of one, for the network."""
        second = np.zeros_like(image) if design is None else design
        return np.stack([padded(each) for each in (image, second)[: 1 + self.siblings]])[None]


def padded(pixels: np.ndarray, fill: int | None = None) -> np.ndarray:
    """Grown to the right and down to a size that a network can halve: by its edge, or `fill`."""
    growth = [(0, -side % SIZE_STEP) for side in pixels.shape]
    if fill is None:
        return np.pad(pixels, growth, "edge")
    return np.pad(pixels, growth, constant_values=fill)
