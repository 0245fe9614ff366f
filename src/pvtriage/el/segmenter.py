"""Running a saved segmentation model on images, with ONNX Runtime and without torch."""

import json
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Self

import cv2
import numpy as np

from pvtriage.el.card import FORMAT_VERSION, METADATA_KEY, MODEL_FILE, SIZE_STEP, Card, padded
from pvtriage.el.contrast import enhance, level_exposure
from pvtriage.el.sessions import cpu_session, gpu_session
from pvtriage.errors import InputError
from pvtriage.settings.base import validate

SHIPPED = Path(__file__).parents[1] / "shipped" / "el" / MODEL_FILE
_TILE = 1760  # larger images are run in tiles, so that memory stays bounded
_OVERLAP = 64
_Window = tuple[slice, slice]


class Segmenter:
    """Takes 8-bit grey images of any size in which a cell is about 256 px wide."""

    def __init__(self, path: Path) -> None:
        """`path` is an ONNX file from the pipeline, or the folder that holds it."""
        path = path / MODEL_FILE if path.is_dir() else path
        self._session = cpu_session(path)
        metadata = self._session.get_modelmeta().custom_metadata_map
        if METADATA_KEY not in metadata:
            raise InputError(path, "an ONNX file, but no segmentation model of pvtriage.")
        card = json.loads(metadata[METADATA_KEY])
        if card["format_version"] > FORMAT_VERSION:
            raise InputError(path, "saved by a newer pvtriage. Upgrade to use it.")
        self.card = validate(Card, card, path)
        self._session = gpu_session(path, self.card) or self._session

    @classmethod
    def shipped(cls) -> Self:
        return cls(SHIPPED)

    def probabilities(self, image: np.ndarray) -> np.ndarray:
        """(classes, height, width), summing to 1 over the classes."""
        logits = self._logits(self.prepare(image))
        return _softmax(np.stack([_enlarge(each, image) for each in logits]))

    def labels(self, image: np.ndarray) -> np.ndarray:
        """The most probable class of each pixel, as uint8."""
        labels = np.empty(image.shape, np.uint8)
        for window, kept, logits in self._tile_logits(image):
            labels[window][kept] = _best_class(logits, image[window])[kept]
        return labels

    def segment(self, image: np.ndarray, defects: Collection[str]) -> tuple[np.ndarray, np.ndarray]:
        """The labels, and each pixel's probability of being any of the classes `defects`."""
        is_defect = np.array([name in defects for name in self.card.classes])
        labels, probability = np.empty(image.shape, np.uint8), np.empty(image.shape, np.float32)
        for window, kept, logits in self._tile_logits(image):
            labels[window][kept] = _best_class(logits, image[window])[kept]
            share = _softmax(logits)[is_defect].sum(0)
            probability[window][kept] = _enlarge(share, image[window])[kept]
        return labels, probability

    def prepare(self, image: np.ndarray) -> np.ndarray:
        """The image with the contrast that the network was trained on."""
        return enhance(image, self.card.clahe) if self.card.clahe else level_exposure(image)

    def _tile_logits(self, image: np.ndarray) -> Iterator[tuple[_Window, _Window, np.ndarray]]:
        prepared = self.prepare(image)
        for rows, kept_rows in _tiles(image.shape[0]):
            for columns, kept_columns in _tiles(image.shape[1]):
                logits = self._logits(prepared[rows, columns])
                yield (rows, columns), (kept_rows, kept_columns), logits

    def _logits(self, image: np.ndarray) -> np.ndarray:
        """At the network's own resolution, for the image padded to a size it can halve."""
        return self._session.run(None, {"input": padded(image)[None, None]})[0][0]


def defect_score(defect_probability: np.ndarray, share: float) -> float:
    """From 0 to 1: the mean probability of a defect over the most suspect `share` of pixels."""
    count = max(round(share * defect_probability.size), 1)
    return min(float(np.partition(defect_probability.ravel(), -count)[-count:].mean()), 1)


def _softmax(logits: np.ndarray) -> np.ndarray:
    """Over the first axis, in place."""
    odds = np.exp(np.subtract(logits, logits.max(0), out=logits), out=logits)
    return np.divide(odds, odds.sum(0), out=odds)


def _best_class(logits: np.ndarray, image: np.ndarray) -> np.ndarray:
    # Most classes are nowhere near winning in a given image; enlarging them is wasted.
    contenders = np.flatnonzero((logits >= logits.max(0) - 1).any((1, 2)))
    best = np.full(image.shape, -np.inf, np.float32)
    labels = np.zeros(image.shape, np.uint8)
    for index in contenders:
        score = _enlarge(logits[index], image)
        np.copyto(labels, np.uint8(index), where=score > best)
        np.maximum(best, score, out=best)
    return labels


def _enlarge(logits: np.ndarray, image: np.ndarray) -> np.ndarray:
    height, width = image.shape
    size = (width + -width % SIZE_STEP, height + -height % SIZE_STEP)
    return cv2.resize(logits, size, interpolation=cv2.INTER_LINEAR)[:height, :width]


def _tiles(length: int) -> list[tuple[slice, slice]]:
    """Along one axis: each tile with its context, and the part of that which is kept."""
    count = -(-length // _TILE)
    size = -(-length // (count * SIZE_STEP)) * SIZE_STEP
    tiles = []
    for start in range(0, length, size):
        first = max(start - _OVERLAP, 0)
        kept = slice(start - first, start - first + size)
        tiles.append((slice(first, start + size + _OVERLAP), kept))
    return tiles
