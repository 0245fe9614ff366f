"""Running a saved segmentation model on images, with ONNX Runtime and without torch."""

import json
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Self

import cv2
import numpy as np

from pvtriage.el.card import FORMAT_VERSION, METADATA_KEY, MODEL_FILE, SIZE_STEP, Card
from pvtriage.el.contrast import enhance, level_exposure
from pvtriage.el.sessions import cpu_session, gpu_session
from pvtriage.errors import InputError
from pvtriage.settings.base import validate

SHIPPED = Path(__file__).parents[1] / "shipped" / "el" / MODEL_FILE
_TILE = 1408  # larger images are run in tiles, so that memory stays bounded
_OVERLAP = 32
_BAND = 32  # rows of scores that are decided together: they fit in the processor's cache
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
        return self.segment(image, ())[0]

    def segment(
        self, image: np.ndarray, defects: Collection[str], design: np.ndarray | None = None
    ) -> tuple[np.ndarray, np.ndarray]:
        """The labels, and each pixel's probability of being any of the classes `defects`.

        `design` is the image's design map, for a model that takes one.
        """
        is_defect = np.array([name in defects for name in self.card.classes])
        labels, probability = np.empty(image.shape, np.uint8), np.zeros(image.shape, np.float32)
        for window, kept, logits in self._tile_logits(image, design):
            height, width = image[window].shape
            scale = (height + -height % SIZE_STEP) // logits.shape[1]
            best, share = _decided(logits, scale, is_defect)
            labels[window][kept] = best[:height, :width][kept]
            if is_defect.any():
                probability[window][kept] = _enlarge(share, image[window])[kept]
        return labels, probability

    def prepare(self, image: np.ndarray) -> np.ndarray:
        """The image with the contrast that the network was trained on."""
        return enhance(image, self.card.clahe) if self.card.clahe else level_exposure(image)

    def _tile_logits(
        self, image: np.ndarray, design: np.ndarray | None = None
    ) -> Iterator[tuple[_Window, _Window, np.ndarray]]:
        prepared = self.prepare(image)
        for rows, kept_rows in _tiles(image.shape[0]):
            for columns, kept_columns in _tiles(image.shape[1]):
                logits = self._logits(
                    prepared[rows, columns], None if design is None else design[rows, columns]
                )
                yield (rows, columns), (kept_rows, kept_columns), logits

    def _logits(self, image: np.ndarray, design: np.ndarray | None = None) -> np.ndarray:
        """The scores at the network's own resolution, for the padded image."""
        return self._session.run(None, {"input": self.card.input_of(image, design)})[0][0]


def defect_score(defect_probability: np.ndarray, share: float) -> float:
    """The mean probability of a defect over the most suspect `share` of the pixels."""
    count = max(round(share * defect_probability.size), 1)
    return min(float(np.partition(defect_probability.ravel(), -count)[-count:].mean()), 1)


def _softmax(logits: np.ndarray) -> np.ndarray:
    """Over the first axis, in place."""
    odds = np.exp(np.subtract(logits, logits.max(0), out=logits), out=logits)
    return np.divide(odds, odds.sum(0), out=odds)


def _decided(
    logits: np.ndarray, scale: int, is_defect: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The best class at `scale` times their size, and the defects' probability at their own.

    A band of rows has only a few classes that come near winning, and only those are enlarged.
    """
    _, height, width = logits.shape
    labels = np.empty((scale * height, scale * width), np.uint8)
    share = np.empty((height, width), np.float32)
    for top in range(0, height, _BAND):
        above = min(top, 1)  # enlarging needs the neighbours
        band = logits[:, top - above : top + _BAND + 1]
        highest = band.max(0)
        best = _best_class(band, np.flatnonzero((band >= highest - 1).any((1, 2))), scale)
        labels[scale * top :][: scale * _BAND] = best[scale * above :][: scale * _BAND]
        if is_defect.any():
            odds = band[:, above : above + _BAND] - highest[above : above + _BAND]
            np.exp(odds, out=odds)
            share[top : top + _BAND] = odds[is_defect].sum(0) / odds.sum(0)
    return labels, share


def _best_class(logits: np.ndarray, contenders: np.ndarray, scale: int) -> np.ndarray:
    """`contenders` are class indices, in rising order."""
    scores = (cv2.resize(logits[index], None, fx=scale, fy=scale) for index in contenders)
    best = next(scores)
    labels = np.full(best.shape, contenders[0], np.uint8)
    for index, score in zip(contenders[1:].astype(np.uint8), scores, strict=True):
        np.maximum(labels, (score > best) * index, out=labels)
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
