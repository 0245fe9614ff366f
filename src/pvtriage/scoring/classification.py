"""Scores of a yes-or-no classifier that may abstain."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Counts:
    """Abstaining earns nothing: it lowers recall and accuracy. What is undefined is NaN."""

    true_positives: int
    false_positives: int
    false_negatives: int
    true_negatives: int
    unclassified_positives: int
    unclassified_negatives: int

    @property
    def positives(self) -> int:
        return self.true_positives + self.false_negatives + self.unclassified_positives

    @property
    def negatives(self) -> int:
        return self.true_negatives + self.false_positives + self.unclassified_negatives

    @property
    def precision(self) -> float:
        return _share(self.true_positives, self.true_positives + self.false_positives)

    @property
    def recall(self) -> float:
        return _share(self.true_positives, self.positives)

    @property
    def f1(self) -> float:
        called = self.true_positives + self.false_positives
        return _share(2 * self.true_positives, called + self.positives)

    @property
    def accuracy(self) -> float:
        return _share(self.true_positives + self.true_negatives, self.positives + self.negatives)

    @property
    def false_alarm_rate(self) -> float:
        return _share(self.false_positives, self.negatives)

    @property
    def unclassified_rate(self) -> float:
        unclassified = self.unclassified_positives + self.unclassified_negatives
        return _share(unclassified, self.positives + self.negatives)


def score(truth: ArrayLike, predicted: ArrayLike) -> Counts:
    """1 is yes and 0 is no. −1 is not scored in `truth`, and abstains in `predicted`."""
    actual, called = np.asarray(truth), np.asarray(predicted)
    if actual.shape != called.shape:
        raise ValueError(f"truth has shape {actual.shape}, but predicted has {called.shape}")
    if not np.isin([actual, called], (1, 0, -1)).all():
        raise ValueError("truth and predicted may hold only 1, 0 and -1")
    cases = ((1, 1), (0, 1), (1, 0), (0, 0), (1, -1), (0, -1))
    return Counts(*(int(np.sum((actual == a) & (called == c))) for a, c in cases))


def best_threshold(truth: np.ndarray, values: np.ndarray) -> float:
    """The t for which `values > t` has the highest F1 against boolean `truth`; the highest such t.

    A value of +inf is a yes whatever the threshold.
    """
    levels = np.unique(values[np.isfinite(values)])
    if not levels.size:
        return math.nan
    cuts = np.r_[levels[0] - 1e-6, (levels[1:] + levels[:-1]) / 2, levels[-1]][::-1]
    called = values.size - np.searchsorted(np.sort(values), cuts, side="right")
    found = truth.sum() - np.searchsorted(np.sort(values[truth]), cuts, side="right")
    return float(cuts[np.argmax(found / np.maximum(called + truth.sum(), 1))])


def _share(part: int, whole: int) -> float:
    return part / whole if whole else math.nan
