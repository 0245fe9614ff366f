"""Pixel scores of class masks, accumulated image by image."""

import copy
import math
from collections.abc import Mapping, Sequence
from typing import Any, Self

import cv2
import numpy as np

from pvtriage.scoring.regions import RegionOverlap


def ratio(part: Any, whole: Any) -> Any:
    """`part / whole`, and NaN where `whole` is 0."""
    return part / np.where(whole > 0, whole, np.nan)


class SegmentationTally:
    """Counts for every class and for every group of classes, which is scored as one class.

    Pixels whose truth is no class index are left out. A class that is not known in an image is
    left out there too: predicting it counts as predicting the background, class 0.
    """

    def __init__(
        self, classes: Sequence[str], groups: Mapping[str, Sequence[str]], tolerance: int
    ) -> None:
        self.classes = list(classes)
        self._members = {name: [index] for index, name in enumerate(classes)}
        for name, members in groups.items():
            if set(members) <= set(classes):
                self._members[name] = [self.classes.index(member) for member in members]
        self._confusions: list[np.ndarray] = []
        self._known: list[np.ndarray] = []
        self._overlap = {name: RegionOverlap() for name in self.classes[1:]}
        self._near = {name: np.zeros(2, np.int64) for name in self.classes[1:]}
        rows, columns = np.ogrid[-tolerance : tolerance + 1, -tolerance : tolerance + 1]
        self._disc = (rows**2 + columns**2 <= tolerance**2).astype(np.uint8)

    def add(
        self,
        truth: np.ndarray,
        probabilities: np.ndarray,
        known: np.ndarray,
        module: str | None = None,
    ) -> np.ndarray:
        """Count one image, with probabilities as (classes, height, width); return its labels."""
        size = len(self.classes)
        labels = np.where(known, np.arange(size), 0).astype(np.uint8)[probabilities.argmax(0)]
        counted = truth < size
        pairs = truth[counted].astype(np.intp) * size + labels[counted]
        confusion = np.bincount(pairs, minlength=size * size).reshape(size, size)
        self._confusions.append(confusion)
        self._known.append(known)
        for index in np.flatnonzero(known[1:]) + 1:
            name, actual = self.classes[index], truth == index
            self._overlap[name].add(actual, probabilities[index], counted, module)
            if confusion[index].any() and confusion[:, index].any():
                predicted = (labels == index) & counted
                self._near[name] += self._within(predicted, actual), self._within(actual, predicted)
        return labels

    def _within(self, pixels: np.ndarray, other: np.ndarray) -> int:
        return int(np.count_nonzero(cv2.dilate(other.view(np.uint8), self._disc)[pixels]))

    def joined(self, other: Self) -> Self:
        """A tally of the images of both."""
        both = copy.deepcopy(self)
        both._confusions += other._confusions
        both._known += other._known
        for name in self.classes[1:]:
            both._overlap[name].merge(other._overlap[name])
            both._near[name] += other._near[name]
        return both

    def confusion(self) -> np.ndarray:
        """Pixels by true class (rows) and predicted class (columns)."""
        return np.sum(self._confusions, axis=0)

    def last_counts(self, name: str) -> np.ndarray:
        """The hits, false alarms and misses of a class or group in the image added last."""
        members, confusion = self._members[name], self._confusions[-1]
        hits = confusion[np.ix_(members, members)].sum()
        counts = [hits, confusion[:, members].sum() - hits, confusion[members].sum() - hits]
        return np.array(counts) * self._known[-1][members].all()

    def overlap_by_module(self, name: str) -> dict[str, np.ndarray]:
        """A class's `RegionOverlap.by_module`. A group of classes has no AUPRO."""
        return self._overlap[name].by_module() if name in self._overlap else {}

    def scored(self, names: Sequence[str]) -> list[str]:
        """Those of `names` that are classes or groups here."""
        return [name for name in names if name in self._members]

    def scores(self) -> dict[str, Any]:
        confusion = self.confusion()
        return {
            "images": len(self._confusions),
            "pixel_accuracy": float(ratio(confusion.trace(), confusion.sum())),
            "classes": {name: self._class_scores(name) for name in self._members},
        }

    def _class_scores(self, name: str) -> dict[str, float]:
        members = self._members[name]
        confusions = np.array(self._confusions)[np.array(self._known)[:, members].all(1)]
        hits = confusions[:, members][:, :, members].sum((1, 2))
        actual = confusions[:, members].sum((1, 2))
        predicted = confusions[:, :, members].sum((1, 2))
        union = actual + predicted - hits
        pixels, held, either = confusions.sum(), actual > 0, union > 0
        scores = {
            "precision": ratio(hits.sum(), predicted.sum()),
            "recall": ratio(hits.sum(), actual.sum()),
            "f1": ratio(2 * hits.sum(), actual.sum() + predicted.sum()),
            "iou": ratio(hits.sum(), union.sum()),
            "specificity": ratio(pixels - union.sum(), pixels - actual.sum()),
            "accuracy": ratio(pixels - union.sum() + hits.sum(), pixels),
            "mean_image_f1": mean(ratio(2 * hits, actual + predicted)),
            "median_iou": _median(hits[held] / union[held]),
            "median_recall": _median(hits[held] / actual[held]),
            "median_iou_either": _median(hits[either] / union[either]),
        }
        if name in self._overlap:
            near = ratio(self._near[name], np.array([predicted.sum(), actual.sum()]))
            harmonic = 2 * near.prod() / near.sum() if near.sum() > 0 else scores["f1"]
            scores |= {"tolerant_f1": harmonic, "aupro": self._overlap[name].area()}
        counts = {"images": int(held.sum()), "images_either": int(either.sum())}
        counts["images_without"] = int((~held).sum())
        return {key: float(value) for key, value in scores.items()} | counts


def mean(values: Any) -> float:
    """The mean of the values that are defined."""
    defined = [value for value in values if not math.isnan(value)]
    return float(np.mean(defined)) if defined else math.nan


def _median(values: np.ndarray) -> float:
    return float(np.median(values)) if len(values) else math.nan
