"""Random changes to a training crop and its mask."""

import os

# albumentations asks PyPI for a newer version when it is imported.
os.environ["NO_ALBUMENTATIONS_UPDATE"] = "1"

import albumentations as alb
import cv2

from pvtriage.el.cells import IGNORE
from pvtriage.settings.segmentation import Augmentation


def build_augmentation(settings: Augmentation, crop: int) -> alb.Compose:
    """Changes a window somewhat larger than `crop`, then cuts its middle out."""
    outside = {"border_mode": cv2.BORDER_CONSTANT, "fill_mask": IGNORE}
    warp = alb.Affine(
        scale=(1 - settings.zoom, 1 + settings.zoom),
        rotate=(-settings.degrees, settings.degrees),
        keep_ratio=True,
        p=settings.warp if settings.zoom or settings.degrees else 0,
        **outside,
    )
    return alb.Compose(
        [
            warp,
            alb.Affine(scale={"x": (0.5, 0.8), "y": (1, 1)}, p=settings.squeeze, **outside),
            alb.CenterCrop(crop, crop),
            alb.ElasticTransform(alpha=60, sigma=8, p=settings.elastic, **outside),
            alb.HorizontalFlip(),
            alb.VerticalFlip(),
            alb.Transpose(p=settings.transpose),
            alb.RandomGamma((70, 150), p=settings.camera),
            alb.RandomBrightnessContrast(0.05, (-0.3, 0.25), p=settings.camera),
            alb.GaussianBlur(sigma_limit=(0.4, 1.1), p=settings.camera / 4),
            alb.GaussNoise((0.004, 0.03), p=settings.camera / 4),
        ]
    )
