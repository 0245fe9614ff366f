"""What a saved segmentation model says about itself. It travels inside the ONNX file."""

from typing import Any

from pydantic import BaseModel

from pvtriage.settings.clahe import Clahe

FORMAT_VERSION = 1
METADATA_KEY = "pvtriage"
MODEL_FILE = "model.onnx"
SIZE_STEP = 32  # the networks halve an image up to five times
COUNTED_SIZE = 512


class Card(BaseModel):
    format_version: int = FORMAT_VERSION
    network: str
    scheme: str
    classes: tuple[str, ...]
    clahe: Clahe | None  # without it, the exposure is levelled
    parameters: int
    multiply_adds: int  # for one image of COUNTED_SIZE a side
    recipe: dict[str, Any]
    trained_on: dict[str, int]  # images by "source, label origin"
    modules: list[str]  # of the training and validation images
    history: list[dict[str, float]]  # the logged scores of each epoch
    kept_epoch: int
    device: str
    precision: str
