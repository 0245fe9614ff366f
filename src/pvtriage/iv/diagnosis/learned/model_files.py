"""Opening the classifiers' files: ONNX networks that carry their own settings."""

import json
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import onnxruntime

from pvtriage.errors import InputError

SHIPPED = Path(__file__).parents[3] / "shipped" / "iv"
NETWORK, EM1_CNN, F3_CNN, THESIS_RULES = "network.onnx", "em1.onnx", "f3.onnx", "thesis.json"
FORMAT_VERSION = 1  # of the networks
RULES_VERSION = 2  # of THESIS_RULES. In version 1, images were sampled evenly along the curve.
METADATA_KEY = "pvtriage"
_BATCH = 64  # keeps the images in the processor's cache
_WAY_OUT = "Name a folder that the pipeline's training wrote, such as models/iv."


class Model(NamedTuple):
    session: onnxruntime.InferenceSession
    card: dict[str, Any]

    def __call__(self, inputs: np.ndarray) -> np.ndarray:
        batches = np.split(inputs.astype(np.float32), range(_BATCH, len(inputs), _BATCH))
        return np.concatenate([self.session.run(None, {"input": batch})[0] for batch in batches])


def open_model(folder: Path | None, name: str) -> Model:
    path = (folder or SHIPPED) / name
    return _model_of(_read(path), path)


def open_card(folder: Path | None, name: str) -> dict[str, Any]:
    path = (folder or SHIPPED) / name
    return _card_of(_read(path), path, RULES_VERSION)


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(path, f"cannot be read: {error.strerror}. {_WAY_OUT}") from None


@lru_cache(maxsize=8)  # by content, so that a model trained anew is read anew
def _model_of(content: bytes, path: Path) -> Model:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1  # the networks are too small to gain from more
    try:
        session = onnxruntime.InferenceSession(content, options, ["CPUExecutionProvider"])
    except Exception:  # ONNX Runtime's errors share no base class
        raise InputError(path, f"is no ONNX model. {_WAY_OUT}") from None
    metadata = session.get_modelmeta().custom_metadata_map
    return Model(session, _card_of(metadata.get(METADATA_KEY, ""), path, FORMAT_VERSION))


def _card_of(text: str | bytes, path: Path, newest: int) -> dict[str, Any]:
    try:
        card = json.loads(text)
    except ValueError:
        card = None
    if not isinstance(card, dict) or card.get("format_version") not in range(1, newest + 1):
        raise InputError(path, f"is no I-V classifier of this version of pvtriage. {_WAY_OUT}")
    return card
