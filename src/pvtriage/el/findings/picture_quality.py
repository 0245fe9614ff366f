"""Whether a photograph is good enough to show a crack."""

from dataclasses import dataclass
from enum import StrEnum

import cv2
import numpy as np

_LEAST_CELL_PIXELS = 60
_LEAST_SNR = 12
_MOST_BLUR = 0.018  # of the cell's side
_MOST_SATURATED = 0.25
_SATURATED = 250
_PROBE_BLUR = 3  # px
_MAD_TO_SIGMA = 1.4826


class Flaw(StrEnum):
    SMALL = "too_small"
    NOISY = "noisy"
    BLURRED = "blurred"
    OVEREXPOSED = "overexposed"


@dataclass(frozen=True)
class Quality:
    cell_pixels: float  # along a cell's longer side, in the photograph
    snr: float  # the lit cells' brightness over their noise
    blur: float  # the σ of the sharpest lines, as a share of the cell's longer side
    saturated_share: float  # of the lit cells' pixels

    @property
    def flaws(self) -> tuple[Flaw, ...]:
        found = {
            Flaw.SMALL: self.cell_pixels < _LEAST_CELL_PIXELS,
            Flaw.NOISY: self.snr < _LEAST_SNR,
            Flaw.BLURRED: self.blur > _MOST_BLUR,
            Flaw.OVEREXPOSED: self.saturated_share > _MOST_SATURATED,
        }
        return tuple(flaw for flaw, holds in found.items() if holds)


def noise_of(patch: np.ndarray) -> float:
    """The σ of the pixels' noise, by Immerkær's mask, which straight lines do not excite.

    JPEG and colour sensors smooth noise between neighbours, so it is also taken from 2×2 means.
    """
    second, sigmas = np.array([1, -2, 1], np.float32), []
    for binning in (1, 2):
        binned = cv2.blur(patch.astype(np.float32), (binning, binning))[::binning, ::binning]
        residual = cv2.sepFilter2D(np.ascontiguousarray(binned), -1, second, second)[1:, 1:]
        sigmas.append(binning * _MAD_TO_SIGMA * float(np.median(np.abs(residual))) / 6)
    return max(sigmas)


def blur_of(cell: np.ndarray) -> float:
    """From how little more blur it takes to flatten the steepest line or edge across the cell."""
    sigmas = []
    for axis in (0, 1):
        profile = cell.mean(axis, dtype=np.float32)[None]
        sharp, soft = (
            np.abs(np.diff(cv2.GaussianBlur(profile, (25, 1), sigma))).max() + 1e-6
            for sigma in (1, np.hypot(1, _PROBE_BLUR))
        )
        # A thin line's steepest slope falls with the square of its σ.
        sigmas.append((soft, np.sqrt(max(_PROBE_BLUR**2 / max(sharp / soft - 1, 0.01) - 1, 0))))
    return float(max(sigmas)[1] / max(cell.shape))


def saturated_share(cell: np.ndarray) -> float:
    """Of a cell whose full scale is 255."""
    return float((cell >= _SATURATED).mean())
