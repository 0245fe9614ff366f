"""The two ways to even out contrast before a network sees an image."""

import cv2
import numpy as np

from pvtriage.settings.clahe import Clahe

_LIT_QUANTILE = 0.85
_LIT_LEVEL = 180
_MAX_GAIN = 5


def enhance(image: np.ndarray, clahe: Clahe) -> np.ndarray:
    """Contrast-limited adaptive histogram equalisation of an 8-bit grey image."""
    return cv2.createCLAHE(clahe.clip_limit, (clahe.tiles, clahe.tiles)).apply(image)


def level_exposure(image: np.ndarray) -> np.ndarray:
    """Brighten a dim 8-bit image until its lit cells stand at a common level.

    Unlike CLAHE this keeps a dark zone as dark as it is beside its cell. White is padding and
    does not count, and the gain is capped so that a dead cell stays dark.
    """
    counts = cv2.calcHist([image], [0], None, [255], [0, 255]).ravel().cumsum()
    lit = max(int(np.searchsorted(counts, _LIT_QUANTILE * counts[-1])), 1)
    return cv2.convertScaleAbs(image, alpha=min(max(_LIT_LEVEL / lit, 1), _MAX_GAIN))
