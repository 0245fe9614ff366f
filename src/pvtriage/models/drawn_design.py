"""The design map of a training crop, which has no siblings: it is taken from the crop's mask."""

from collections.abc import Sequence

import cv2
import numpy as np

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.datasets.el.rendering.marks import stroke
from pvtriage.datasets.el.synthetic.shading import dimmed, smooth_noise
from pvtriage.el.design_map import line_depths, shared_lines
from pvtriage.models.hard_cases import Crop

Generator = np.random.Generator
_OF_THE_DESIGN = ("sp_", "ribbons", "design_mark", "busbar")
_MAY_BE_SHARED = ("corrosion_rbn", "gridline")
_RECURRING_MARKS = 0.4  # the chance of some
_RECURRING_CRACK = 0.3  # the chance of each
_JOINED = np.ones((5, 5), np.uint8)


class DrawnDesign:
    def __init__(self, classes: Sequence[str]) -> None:
        self._design, self._shared, self._cracks = np.zeros((3, 256), bool)
        self._design[: len(classes)] = [name.startswith(_OF_THE_DESIGN) for name in classes]
        self._shared[: len(classes)] = [name in _MAY_BE_SHARED for name in classes]
        self._cracks[: len(classes)] = [name in ("crack", "star") for name in classes]
        self._mark = classes.index("design_mark") if "design_mark" in classes else IGNORE

    def with_marks(self, image: np.ndarray, mask: np.ndarray, rng: Generator) -> Crop:
        """Some of its cracks become marks of the design: only the map can tell the two apart.

        Straight marks are added too.
        """
        is_crack = self._cracks[mask]
        count, cracks = cv2.connectedComponents(cv2.dilate(is_crack.view(np.uint8), _JOINED))
        recurs = is_crack & (rng.random(count) < _RECURRING_CRACK)[cracks.astype(int)]
        mask = np.where(recurs, np.uint8(self._mark), mask)
        for _ in range(rng.integers(1, 5) * (rng.random() < _RECURRING_MARKS)):
            start, heading = (
                rng.uniform(0, mask.shape[::-1]),
                rng.integers(4) * np.pi / 4 + rng.normal(0, 0.15),
            )
            end = start + np.exp(rng.uniform(2, 5)) * np.array([np.cos(heading), np.sin(heading)])
            drawn = stroke(np.array([start, end]), mask.shape, rng) * (mask == 0)
            depth = rng.uniform(0.15, 0.8) * cv2.GaussianBlur(drawn, (0, 0), rng.uniform(0.6, 1.6))
            image, mask = (
                dimmed(image, 1 - depth, rng),
                np.where(drawn > 0.3, np.uint8(self._mark), mask),
            )
        return image, mask

    def __call__(self, image: np.ndarray, mask: np.ndarray, rng: Generator) -> np.ndarray:
        """A real one is a median: fainter here and there, a little off, and with some clutter."""
        kept = (self._design | (self._shared & (rng.random() < 0.15)))[mask]
        near = cv2.pyrDown(cv2.dilate(kept.astype(np.float32), np.ones((7, 7))))
        depths = line_depths(image)
        design = (
            depths * near * (rng.uniform(0.5, 1.1) + 0.12 * smooth_noise(depths.shape, (4, 4), rng))
        )
        design += rng.uniform(0, 2) * np.median(depths)
        shift = np.column_stack([np.eye(2), rng.normal(0, 0.5, 2)])
        design = cv2.warpAffine(design, shift, design.shape[::-1], borderMode=cv2.BORDER_REPLICATE)
        return shared_lines(depths, design.clip(0, 255).astype(np.uint8), image.shape)
