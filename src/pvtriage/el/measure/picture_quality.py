"""Whether a photograph is good enough to show a crack."""

import cv2
import numpy as np

from pvtriage.el.grid.geometry import Grid
from pvtriage.el.grid.view import Box
from pvtriage.el.images import gain_to_8_bits
from pvtriage.el.measure.measures import Quality
from pvtriage.el.measure.survey import Survey
from pvtriage.settings.base import CELL_WIDTH

_SATURATED = 250
_PROBE_BLUR = 3  # px
_MAD_TO_SIGMA = 1.4826


def quality_of(image: np.ndarray, grid: Grid, surveyed: Survey) -> Quality:
    """The median over some lit cells. Noise is taken from the photograph's own pixels."""
    side, flat, gain = max(grid.cell_size), surveyed.flat, gain_to_8_bits(image)
    binning, figures = max(round(side / CELL_WIDTH), 1), []
    for index in surveyed.probed.tolist():
        row, column = divmod(index, grid.shape[1])
        (top, bottom), (left, right) = grid.rows[row], grid.columns[column]
        middle = grid.view.to_picture(Box(left, top, right, bottom).corners).mean()
        reach = binning * max(round(0.35 * min(grid.cell_size) / binning), 2)
        x, y = (max(round(at) - reach, 0) for at in (middle.real, middle.imag))
        patch: np.ndarray = image[y : y + 2 * reach, x : x + 2 * reach].astype(np.float32)
        if min(patch.shape) < 3 * binning:
            continue
        patch = cv2.resize(
            patch, None, fx=1 / binning, fy=1 / binning, interpolation=cv2.INTER_AREA
        )
        # Whole numbers have noise of their own, however clean the sensor.
        snr = (patch.mean() - surveyed.black) / max(noise_of(patch), 0.5)
        window = surveyed.windows[index]
        with_gaps = flat[tuple(slice(max(at.start - 8, 0), at.stop + 8) for at in window)]
        figures.append((snr, blur_of(with_gaps), saturated_share(gain * flat[window])))
    return Quality(side, *np.median(figures or [(0, 0, 0)], axis=0).tolist())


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
    """The blur's σ, as a share of the cell's side.

    A sharp line flattens more than a blurred one when some further blur is added, and that tells
    how much it had.
    """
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
    """The share of a cell's pixels that are white, where full scale is 255."""
    return float((cell >= _SATURATED).mean())
