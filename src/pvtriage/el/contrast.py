"""Local contrast enhancement."""

import cv2
import numpy as np

from pvtriage.settings.clahe import Clahe


def enhance(image: np.ndarray, clahe: Clahe) -> np.ndarray:
    """Contrast-limited adaptive histogram equalisation of an 8-bit grey image."""
    return cv2.createCLAHE(clahe.clip_limit, (clahe.tiles, clahe.tiles)).apply(image)
