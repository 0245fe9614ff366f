"""Random changes to a training crop and its mask."""

import os

# albumentations asks PyPI for a newer version when it is imported.
os.environ["NO_ALBUMENTATIONS_UPDATE"] = "1"

import albumentations as alb
import cv2
import numpy as np

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.settings.segmentation import Augmentation

_WHITE = 255


class Augmenter:
    """Changes a window larger than `crop`, and cuts its middle out."""

    def __init__(self, settings: Augmentation, crop: int) -> None:
        outside = {"border_mode": cv2.BORDER_CONSTANT, "fill_mask": IGNORE}
        warp = alb.Affine(
            scale=(1 - settings.zoom, 1 + settings.zoom),
            rotate=(-settings.degrees, settings.degrees),
            keep_ratio=True,
            p=settings.warp if settings.zoom or settings.degrees else 0,
            **outside,
        )
        stretch = alb.Affine(
            scale={"x": (0.5, 1.8), "y": (1, 1)}, keep_ratio=False, p=settings.stretch, **outside
        )
        self._geometry = alb.Compose(
            [
                warp,
                stretch,
                alb.CenterCrop(crop, crop),
                alb.ElasticTransform(alpha=60, sigma=8, p=settings.elastic, **outside),
                alb.HorizontalFlip(),
                alb.VerticalFlip(),
                alb.Transpose(p=settings.transpose),
            ]
        )
        self._camera = alb.Compose(
            [
                alb.RandomGamma((70, 150), p=settings.camera),
                alb.RandomBrightnessContrast(0.05, (-0.3, 0.25), p=settings.camera),
                alb.GaussianBlur(sigma_limit=(0.4, 1.1), p=settings.camera / 4),
                alb.GaussNoise((0.004, 0.03), p=settings.camera / 4),
            ]
        )

    def seed(self, rng: np.random.Generator) -> None:
        """albumentations ignores global seeds."""
        for changes in (self._geometry, self._camera):
            changes.set_random_seed(int(rng.integers(2**32)))

    def __call__(self, image: np.ndarray, mask: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        moved = self._geometry(image=image, mask=mask)
        retaken = self._camera(image=moved["image"])["image"]
        # Padding stays white, or a network learns to call every even surface padding.
        return np.where(moved["image"] == _WHITE, moved["image"], retaken), moved["mask"]
