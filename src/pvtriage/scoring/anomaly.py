"""Pixel and region scores of anomaly maps, accumulated image by image."""

import math
from collections import Counter
from typing import Any, Self

import cv2
import numpy as np

from pvtriage.scoring.regions import RegionOverlap
from pvtriage.scoring.segmentation import ratio

THRESHOLD = 0.5  # a model's own threshold lies at this probability
_LEAST_IOU = 0.3
_BITS = 11  # average precision needs finer bins than the areas do


class AnomalyTally:
    """Memory does not grow with the number of images."""

    def __init__(self) -> None:
        self.overlap = RegionOverlap(_BITS)
        self._counts: Counter[str] = Counter()

    def add(self, defective: np.ndarray, probabilities: np.ndarray, counted: np.ndarray) -> None:
        """Takes one image's truth, its map from 0 to 1, and the pixels that count."""
        if not 0 <= probabilities.min() <= probabilities.max() <= 1:
            raise ValueError("probabilities must lie from 0 to 1")
        self.overlap.add(defective, probabilities, counted)
        defective, flagged = defective & counted, (probabilities > THRESHOLD) & counted
        regions, found = _found_regions(defective, flagged)
        self._counts.update(
            images=1,
            regions=regions,
            found=found,
            flagged=int(flagged.sum()),
            hits=int(flagged[defective].sum()),
        )

    def merge(self, other: Self) -> None:
        self.overlap.merge(other.overlap)
        self._counts.update(other._counts)

    def scores(self) -> dict[str, Any]:
        """`p_f1` is at the best threshold; `f1`, `a_pro` and the false alarms at THRESHOLD."""
        counts, defective, normal = self._counts, self.overlap.defective, self.overlap.normal
        has_defects = defective.any()
        f1 = 2 * counts["hits"] / (counts["flagged"] + defective.sum()) if has_defects else math.nan
        return {
            "images": counts["images"],
            "regions": counts["regions"],
            **_ranking_scores(defective[::-1], normal[::-1]),
            "f1": float(f1),
            "aupro": self.overlap.area(),
            "a_pro": float(ratio(counts["found"], counts["regions"])),
            "false_alarm_rate": float(ratio(counts["flagged"] - counts["hits"], normal.sum())),
        }


def _ranking_scores(defective: np.ndarray, normal: np.ndarray) -> dict[str, float]:
    """The scores from counts of pixels by bin, the highest first. Those of one bin are tied."""
    if not defective.any() or not normal.any():
        return dict.fromkeys(("p_auroc", "p_ap", "p_f1"), math.nan)
    hits, alarms = defective.cumsum(), normal.cumsum()
    shares, flagged = defective / hits[-1], np.maximum(hits + alarms, 1)
    return {
        "p_auroc": float(1 - shares @ (alarms - normal / 2) / alarms[-1]),
        "p_ap": float(shares @ (hits / flagged)),
        "p_f1": float((2 * hits / (flagged + hits[-1])).max()),
    }


def _found_regions(defective: np.ndarray, flagged: np.ndarray) -> tuple[int, int]:
    """The count of true regions, and of those that one flagged region overlaps well enough."""
    if not defective.any():
        return 0, 0
    (count, true, true_stats, _), (_, predicted, predicted_stats, _) = (
        cv2.connectedComponentsWithStats(each.astype(np.uint8), connectivity=8)
        for each in (defective, flagged)
    )
    both = defective & flagged
    (ours, theirs), shared = np.unique([true[both], predicted[both]], axis=1, return_counts=True)
    union = true_stats[ours, cv2.CC_STAT_AREA] + predicted_stats[theirs, cv2.CC_STAT_AREA] - shared
    return count - 1, len(np.unique(ours[shared / union > _LEAST_IOU]))
