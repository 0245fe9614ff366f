"""The area under the per-region overlap curve, in which a small defect counts like a large one."""

import math
from typing import Self

import cv2
import numpy as np
from numpy.typing import ArrayLike

FALSE_POSITIVE_LIMIT = 0.3
_MANTISSA_BITS = 23
_HIGHEST_ODDS = np.float32(2**25)  # above those of any float32 below 1


def aupro(masks: ArrayLike, scores: ArrayLike) -> float:
    """Exact AUPRO of two arrays of shape (images, height, width); a mask is non-zero on defects.

    At each threshold, the flagged share of each 8-connected region is averaged over all regions
    and set against the false-positive rate. The area up to a rate of 0.3 is divided by 0.3.
    NaN if there is no region or no normal pixel.
    """
    defective, scores = np.asarray(masks) != 0, np.asarray(scores)
    if defective.ndim != 3 or defective.shape != scores.shape:
        raise ValueError(
            "masks and scores must share a shape (images, height, width), "
            f"but have {defective.shape} and {scores.shape}"
        )
    if np.isnan(scores).any():
        raise ValueError("scores hold NaN")
    if not defective.any():
        return math.nan
    normal, at_defects = np.sort(scores[~defective]), scores[defective]
    above = len(normal) - np.searchsorted(normal, at_defects, "right")
    tied_or_above = len(normal) - np.searchsorted(normal, at_defects, "left")
    weights = np.concatenate([_region_weights(mask) for mask in defective])
    return _area(weights, above, tied_or_above, len(normal))


class RegionOverlap:
    """AUPRO of probabilities, image by image, in memory that does not grow.

    Pixels are counted in bins of their odds, 2^`bits` to each doubling, which are as fine near a
    probability of 1 as near 0.
    """

    def __init__(self, bits: int = 9) -> None:
        self._dropped_bits = _MANTISSA_BITS - bits
        size = int(self._bins(np.ones(1))[0]) + 1
        self.normal = np.zeros(size, np.int64)  # pixels by bin, lowest first
        self.defective = np.zeros(size, np.int64)
        self._weights = np.zeros(size)
        self._images: list[tuple[str, np.ndarray, np.ndarray]] = []  # module, bins, their weights

    def add(
        self,
        defective: np.ndarray,
        probabilities: np.ndarray,
        counted: np.ndarray,
        module: str | None = None,
    ) -> None:
        """Naming the `module` keeps a little of each image, for `by_module`."""
        bins, defective = self._bins(probabilities), defective & counted
        self.normal += np.bincount(bins[counted & ~defective], minlength=len(self.normal))
        if defective.any():
            np.add.at(self.defective, bins[defective], 1)
            held, places = np.unique(bins[defective], return_inverse=True)
            weights = np.bincount(places, _region_weights(defective))
            self._weights[held] += weights
            if module is not None:
                self._images.append((module, held, weights.astype(np.float32)))

    def merge(self, other: Self) -> None:
        self.normal += other.normal
        self.defective += other.defective
        self._weights += other._weights
        self._images += other._images

    def area(self) -> float:
        tied_or_above = self.normal[::-1].cumsum()[::-1]
        return _area(self._weights, tied_or_above - self.normal, tied_or_above, tied_or_above[0])

    def by_module(self) -> dict[str, np.ndarray]:
        """Each module's sum of its regions' areas, and their number. AUPRO is the sums' ratio."""
        sums: dict[str, np.ndarray] = {}
        tied_or_above = self.normal[::-1].cumsum()[::-1]
        for module, bins, weights in self._images:
            ranks = (tied_or_above[bins] - self.normal[bins], tied_or_above[bins])
            area = _area(weights, *ranks, tied_or_above[0])
            sums[module] = sums.get(module, 0) + weights.sum() * np.array([area, 1])
        return sums

    def curve(self, rates: np.ndarray) -> np.ndarray:
        """The mean flagged share of a region at each of the false-positive `rates`."""
        if not self.normal.any() or not self._weights.any():
            return np.full(len(rates), np.nan)
        flagged, overlap = (np.r_[0, each[::-1].cumsum()] for each in (self.normal, self._weights))
        return np.interp(rates, flagged / flagged[-1], overlap / overlap[-1])

    def _bins(self, probabilities: np.ndarray) -> np.ndarray:
        probabilities = np.asarray(probabilities, np.float32)
        odds = probabilities / np.maximum(1 - probabilities, 1 / _HIGHEST_ODDS)
        return odds.view(np.int32) >> self._dropped_bits  # such floats sort like their bits


def _region_weights(defective: np.ndarray) -> np.ndarray:
    """For each defective pixel, one over the size of its region."""
    _, regions = cv2.connectedComponents(defective.astype(np.uint8), connectivity=8)
    members = regions[defective]
    return 1 / np.bincount(members)[members]


def _area(weights: np.ndarray, above: np.ndarray, tied_or_above: np.ndarray, normal: int) -> float:
    """A defective pixel adds its weight to the curve from the rate at which it is flagged on.

    Among normal pixels of the same score, it does so gradually over their stretch of the rate.
    """
    if not normal or not weights.any():
        return math.nan
    start, end = above / normal, tied_or_above / normal
    rising = np.clip(FALSE_POSITIVE_LIMIT, start, end) - start
    ramp = np.divide(rising**2, 2 * (end - start), out=np.zeros(len(end)), where=end > start)
    plateau = np.maximum(FALSE_POSITIVE_LIMIT - end, 0)
    return float(weights @ (ramp + plateau) / weights.sum() / FALSE_POSITIVE_LIMIT)
