"""Random changes to a training crop and its mask."""

import os
from collections.abc import Sequence

# albumentations asks PyPI for a newer version when it is imported.
os.environ["NO_ALBUMENTATIONS_UPDATE"] = "1"

import albumentations as alb
import cv2
import numpy as np

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.models.drawn_design import DrawnDesign
from pvtriage.models.hard_cases import Crop, HardCaseDrawer, with_grain
from pvtriage.settings.segmentation import Augmentation

_WHITE = 255


class Augmenter:
    """Changes a window larger than `crop`, and cuts its middle out."""

    def __init__(
        self,
        settings: Augmentation,
        crop: int,
        classes: Sequence[str] = (),
        registered: bool = False,
        siblings: bool = False,
    ) -> None:
        """A `registered` mask lies half a pixel right of and below its image, and stays there."""
        self._hard, self._registered = HardCaseDrawer(settings.hard, classes), registered
        self._transpose, self._rng = settings.transpose, np.random.default_rng(0)
        self._flip, self._lone = settings.flip, settings.lone
        self._design = DrawnDesign(classes) if siblings else None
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
        self._rng = rng
        for changes in (self._geometry, self._camera):
            changes.set_random_seed(int(rng.integers(2**32)))

    def __call__(
        self,
        image: np.ndarray,
        mask: np.ndarray,
        grain: Crop | None = None,
        damage: Crop | None = None,
    ) -> Crop:
        """Two other crops can lend their wafer texture and their damage.

        For a network of siblings, the image comes with its design map as a second channel.
        """
        moved = self._geometry(image=image, mask=mask)
        image, mask = moved["image"], moved["mask"]
        if grain:
            image = with_grain(image, grain, self._rng)
        if damage:
            image, mask = self._hard.transplant(image, mask, self._mirrored(*damage), self._rng)
        image, mask = self._hard(*self._mirrored(image, mask), self._rng)
        design = self._design if self._design and self._rng.random() >= self._lone else None
        if design:
            image, mask = design.with_marks(image, mask, self._rng)
        # Padding stays white, or a network learns to call every even surface padding.
        image = np.where(image == _WHITE, image, self._camera(image=image)["image"])
        if self._design:
            image = np.stack([image, design(image, mask, self._rng) if design else 0 * image])
        return image, mask

    def _mirrored(self, image: np.ndarray, mask: np.ndarray) -> Crop:
        for axis in np.flatnonzero(self._rng.random(2) < self._flip).tolist():
            mirrored = np.arange(mask.shape[axis])[::-1]
            image = image.take(mirrored, axis)
            mask = mask.take(mirrored + self._registered, axis, mode="clip")
        if self._rng.random() < self._transpose:
            return image.T.copy(), mask.T.copy()
        return image, mask
