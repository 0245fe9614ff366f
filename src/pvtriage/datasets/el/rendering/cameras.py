"""What a camera makes of a module's light, once the picture is straightened and scaled back."""

from dataclasses import dataclass
from typing import Self

import cv2
import numpy as np

from pvtriage.datasets.el.synthetic.shading import smooth_noise
from pvtriage.settings.base import CELL_WIDTH

Generator = np.random.Generator


@dataclass(frozen=True)
class Camera:
    """Lengths are in its own pixels, and light is a share of a sound cell's."""

    cell_pixels: float = CELL_WIDTH
    blur: float = 0.7
    glare: float = 0  # the light where none is made
    gamma: float = 1
    noise: float = 0.01
    sharpening: float = 0
    jpeg_quality: int | None = None
    hot_pixels: float = 0  # their share
    level: float = 170  # of 255

    @classmethod
    def random(cls, rng: Generator) -> Self:
        def some(chance: float, low: float, high: float, otherwise: float = 0) -> float:
            return rng.uniform(low, high) if rng.random() < chance else otherwise

        return cls(
            cell_pixels=float(np.exp(rng.triangular(*np.log([50, 260, 400])))),
            blur=some(0.3, 0.9, 1.8, rng.uniform(0.4, 0.9)),
            glare=some(0.5, 0.1, 0.6, rng.uniform(0, 0.1)),
            gamma=some(0.5, 0.45, 1.2, 1),
            noise=float(np.exp(rng.uniform(np.log(0.003), np.log(0.06)))),
            sharpening=some(0.2, 0.3, 1.5),
            jpeg_quality=int(some(0.5, 35, 95)) or None,
            hot_pixels=some(0.2, 0, 2e-4),
            level=rng.uniform(110, 215),
        )

    @property
    def scale(self) -> float:
        return self.cell_pixels / CELL_WIDTH

    def focused(self, light: np.ndarray) -> np.ndarray:
        """All that it does to the light, but for noise. It keeps the size."""
        spread = np.hypot(self.blur, 0.4) / self.scale
        return (self.glare + (1 - self.glare) * cv2.GaussianBlur(light, (0, 0), spread)).clip(
            1e-4
        ) ** self.gamma

    def picture(self, light: np.ndarray, rng: Generator) -> np.ndarray:
        """What this camera makes of the light, as uint8 and of the same size."""
        size = [max(round(side * self.scale), 8) for side in light.shape[::-1]]
        seen: np.ndarray = cv2.resize(self.focused(light), size, interpolation=cv2.INTER_LINEAR)
        seen *= np.exp(rng.uniform(0, 0.08) * smooth_noise(seen.shape, (2, 2), rng))
        seen += self.noise * np.sqrt(0.3 + 0.7 * seen) * rng.standard_normal(seen.shape, np.float32)
        seen[rng.random(seen.shape, np.float32) < self.hot_pixels] += rng.uniform(0.2, 1)
        seen += self.sharpening * (seen - cv2.GaussianBlur(seen, (0, 0), 1.2))
        pixels = (self.level * seen).round().clip(0, 254).astype(np.uint8)
        if self.jpeg_quality:
            saved = cv2.imencode(".jpg", pixels, [cv2.IMWRITE_JPEG_QUALITY, self.jpeg_quality])[1]
            pixels = np.asarray(cv2.imdecode(saved, cv2.IMREAD_GRAYSCALE))
        how = (
            cv2.INTER_AREA
            if self.scale > 1
            else int(rng.choice([cv2.INTER_LINEAR, cv2.INTER_CUBIC]))
        )
        return cv2.resize(pixels, light.shape[::-1], interpolation=how).clip(0, 254)
