"""Running a saved segmentation model on images, with ONNX Runtime and without torch."""

import json
from pathlib import Path
from typing import Self

import cv2
import numpy as np
import onnxruntime

from pvtriage.el.contrast import enhance, level_exposure
from pvtriage.errors import InputError
from pvtriage.models.card import FORMAT_VERSION, METADATA_KEY, MODEL_FILE, SIZE_STEP, Card
from pvtriage.settings.base import validate

SHIPPED = Path(__file__).parents[1] / "shipped" / "el" / MODEL_FILE
_TILE = 1024  # larger images are run in tiles, so that memory stays bounded
_OVERLAP = 128


class Segmenter:
    """Takes 8-bit grey images of any size in which a cell is about 256 px wide."""

    def __init__(self, path: Path) -> None:
        """`path` is an ONNX file from the pipeline, or the folder that holds it."""
        path = path / MODEL_FILE if path.is_dir() else path
        self._session = _open_session(path)
        metadata = self._session.get_modelmeta().custom_metadata_map
        if METADATA_KEY not in metadata:
            raise InputError(path, "an ONNX file, but no segmentation model of pvtriage.")
        card = json.loads(metadata[METADATA_KEY])
        if card["format_version"] > FORMAT_VERSION:
            raise InputError(path, "saved by a newer pvtriage. Upgrade to use it.")
        self.card = validate(Card, card, path)

    @classmethod
    def shipped(cls) -> Self:
        return cls(SHIPPED)

    def probabilities(self, image: np.ndarray) -> np.ndarray:
        """(classes, height, width), summing to 1 over the classes."""
        logits = np.stack([_enlarge(each, image) for each in self._logits(self._prepare(image))])
        odds = np.exp(logits - logits.max(0), out=logits)
        return np.divide(odds, odds.sum(0), out=odds)

    def labels(self, image: np.ndarray) -> np.ndarray:
        """The most probable class of each pixel, as uint8."""
        prepared = self._prepare(image)
        labels = np.empty(image.shape, np.uint8)
        for rows, kept_rows in _tiles(image.shape[0]):
            for columns, kept_columns in _tiles(image.shape[1]):
                tile = self._best_class(prepared[rows, columns])
                labels[rows, columns][kept_rows, kept_columns] = tile[kept_rows, kept_columns]
        return labels

    def _prepare(self, image: np.ndarray) -> np.ndarray:
        return enhance(image, self.card.clahe) if self.card.clahe else level_exposure(image)

    def _logits(self, image: np.ndarray) -> np.ndarray:
        """At the network's own resolution, for the image padded to a size it can halve."""
        bottom, right = (-side % SIZE_STEP for side in image.shape)
        padded = cv2.copyMakeBorder(image, 0, bottom, 0, right, cv2.BORDER_REPLICATE)
        return self._session.run(None, {"input": padded[None, None]})[0][0]

    def _best_class(self, image: np.ndarray) -> np.ndarray:
        logits = self._logits(image)
        # Most classes are nowhere near winning in a given image; enlarging them is wasted.
        contenders = np.flatnonzero((logits >= logits.max(0) - 1).any((1, 2)))
        best = np.full(image.shape, -np.inf, np.float32)
        labels = np.zeros(image.shape, np.uint8)
        for index in contenders:
            score = _enlarge(logits[index], image)
            labels[score > best] = index
            np.maximum(best, score, out=best)
        return labels


def _open_session(path: Path) -> onnxruntime.InferenceSession:
    if not path.is_file():
        raise InputError(path, "no such model. Name a folder under models/el/ or its model.onnx.")
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    # Spinning threads would take the cores from decoding and scoring between two runs.
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    try:
        return onnxruntime.InferenceSession(path.read_bytes(), options, ["CPUExecutionProvider"])
    except Exception as error:  # ONNX Runtime's errors share no narrower base
        raise InputError(path, f"not an ONNX model that can be run ({error}).") from None


def _enlarge(logits: np.ndarray, image: np.ndarray) -> np.ndarray:
    height, width = image.shape
    padded = (width + -width % SIZE_STEP, height + -height % SIZE_STEP)
    return cv2.resize(logits, padded, interpolation=cv2.INTER_LINEAR)[:height, :width]


def _tiles(length: int) -> list[tuple[slice, slice]]:
    """Along one axis: each tile with its context, and the part of that which is kept."""
    tiles = []
    for start in range(0, length, _TILE):
        first = max(start - _OVERLAP, 0)
        kept = slice(start - first, start - first + _TILE)
        tiles.append((slice(first, start + _TILE + _OVERLAP), kept))
    return tiles
