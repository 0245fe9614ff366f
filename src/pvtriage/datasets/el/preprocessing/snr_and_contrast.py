"""Figures of image quality. What cannot be computed is NaN."""

import math

import cv2
import numpy as np

_WINDOW = (15, 15)
_TAIL_PERCENT = 5


def signal_to_noise(first: np.ndarray, second: np.ndarray, background: np.ndarray) -> float:
    """The SNR of IEC TS 60904-13, from two consecutive frames and one with no current.

    A flat signal S with Gaussian noise σ gives S/σ. Laboratory work needs 45.
    """
    one, two = first.astype(np.float64), second.astype(np.float64)
    signal = (0.5 * (one + two) - background).sum()
    noise = np.abs(one - two).sum() * math.sqrt(0.5) * (2 / math.pi) ** -0.5
    return _ratio(signal, noise)


def contrast_improvement(before: np.ndarray, after: np.ndarray) -> float:
    """The ratio of mean local contrast, |I − m| / (I + m) with m the mean of 15×15 pixels."""
    return _ratio(_local_contrast(after), _local_contrast(before))


def peak_to_low(image: np.ndarray) -> float:
    """The 95th percentile of an 8-bit image's grey values over the 5th."""
    shares = np.bincount(image.ravel()).cumsum() * 100 / image.size
    low, peak = np.searchsorted(shares, [_TAIL_PERCENT, 100 - _TAIL_PERCENT])
    return _ratio(peak, low)


def _local_contrast(image: np.ndarray) -> float:
    pixels = image.astype(np.float32)
    mean = cv2.blur(pixels, _WINDOW)
    return float((np.abs(pixels - mean) / np.maximum(pixels + mean, 1)).mean())


def _ratio(numerator: float, denominator: float) -> float:
    return float(numerator / denominator) if denominator > 0 else math.nan
